"""The WMO's sheets of climate normals for a single station."""

from siamsun.readers.formats.layout import Layout, Row
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.words import MONTHS

# By the codes of the parameter and of its calculation.
_ELEMENTS = {("3", "1"): "tmax (C)", ("4", "1"): "tmin (C)", ("8", "4"): "sunshine (h/month)"}


def layout(reading: Reading) -> Layout | None:
    head = [[cell.strip() for cell in cells] for cells in reading.head]
    starts = [cells[:2] for cells in head]
    if ["WMO_Number", "Latitude"] not in starts or ["WMO_Number", "Parameter_Code"] not in starts:
        return None
    top = starts.index(["WMO_Number", "Parameter_Code"])
    code, lat, lon = (cell.replace("|", " ") for cell in head[starts.index(["WMO_Number", "Latitude"]) + 1][:3])

    def element(row: Row) -> str:
        return _ELEMENTS.get((row["Parameter_Code"].strip(), row["Calculation_Code"].strip()), "")

    return Layout(
        top + 1,
        head[top],
        {MONTHS[name.lower()]: name for name in head[top] if name.lower() in MONTHS},
        derived={"element": element},
        place=(lat, lon),
        station=next((cells[1] for cells in starts if cells[:1] == ["Station_Name"]), code),
        is_data=lambda row: bool(element(row)),
    )
