"""The WMO's sheets of climate normals for a single station."""

from siamsun.readers.formats.layout import Layout, Place, Row, month_columns
from siamsun.readers.tables.rows import Reading

# The first two cells of the header above the station's position, and of the header above each parameter.
_POSITION_HEADER = ["WMO_Number", "Latitude"]
_PARAMETER_HEADER = ["WMO_Number", "Parameter_Code"]
# The quantity and unit of a row, by the codes of its parameter and of its calculation (1 is a mean, and 4 a sum).
_ELEMENTS = {("3", "1"): "tmax (C)", ("4", "1"): "tmin (C)", ("8", "4"): "sunshine (h/month)"}


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a sheet of WMO normals, or None for any other file."""
    head = [[cell.strip() for cell in cells] for cells in reading.head]
    row_starts = [cells[:2] for cells in head]
    if _POSITION_HEADER not in row_starts or _PARAMETER_HEADER not in row_starts:
        return None
    header_row = row_starts.index(_PARAMETER_HEADER)
    names = head[header_row]

    # Bars part the degrees, minutes and seconds, as in 16|24|00|N.
    position_cells = head[row_starts.index(_POSITION_HEADER) + 1]
    wmo_number, lat, lon = [cell.replace("|", " ") for cell in position_cells[:3]]
    station = next((cells[1] for cells in head if cells[:1] == ["Station_Name"]), wmo_number)
    return Layout(
        rows_above=header_row + 1,
        names=names,
        columns=month_columns(names),
        derived={"element": _element},
        place=Place(lat, lon),
        station=station,
        also_read=["Parameter_Code", "Calculation_Code"],
        is_data=lambda row: bool(_element(row)),
    )


def _element(row: Row) -> str:
    """Return the quantity and unit of a row, or no text if it is not Tmax, Tmin or sunshine."""
    codes = (row["Parameter_Code"].strip(), row["Calculation_Code"].strip())
    return _ELEMENTS.get(codes, "")
