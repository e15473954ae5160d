"""EnergyPlus weather files, as pvlib reads them. Each month keeps the year that it was taken from."""

import io

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading, listed_rows

_HEADING = 8


def layout(reading: Reading) -> Layout | None:
    first = reading.head[0]
    if first[:1] != ["LOCATION"] or len(first) < 10 or not any(row[:1] == ["DATA PERIODS"] for row in reading.head):
        return None
    from pvlib.iotools import read_epw

    with reading.open() as rows:
        text = "\n".join(",".join(cell.replace(",", " ").replace('"', "") for cell in row) for row in rows)
    frame, meta = read_epw(io.StringIO(text))
    if frame.index.has_duplicates:
        raise ValueError("it has more than one row an hour")
    frame = frame[["ghi", "temp_air"]].astype(str).assign(time=frame.index.strftime("%Y-%m-%d %H:%M"))
    return Layout(
        _HEADING,
        list(frame.columns),
        {"date": "time", "ghi": "ghi"},
        {"ghi": "Wh/m2", "temp_air": "C"},
        place=(str(meta["latitude"]), str(meta["longitude"])),
        station=meta["city"].strip("- "),
        zone=meta["TZ"],
        stamps="start",
        gaps=(9999,),
        source=listed_rows(reading.label, [[]] * _HEADING + frame.fillna("").to_numpy().tolist()),
    )
