"""ERA5 and ERA5-Land at a point, as the Climate Data Store's time series come in CSV.

Times are in UTC, and `ssrd` is the J/m² of the hour that ends then.
"""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.dates import parse_when
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading

_TIME = "valid_time"
_RADIATION = "ssrd"
_TEMPERATURES = ("t2m", "mx2t", "mn2t")
# In J/m² and in K, the largest values are above these. A table with smaller ones has been converted by its user.
_LEAST_JOULES = 50_000
_LEAST_KELVINS = 200


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a time series of ERA5, or None for any other file."""
    names = [name.strip() for name in reading.head[0]]
    if _TIME not in names:
        return None
    rows = [dict(zip(names, cells, strict=True)) for cells in reading.head[1:] if len(cells) == len(names)]
    units = {name: "K" for name in _TEMPERATURES if _exceeds(rows, name, _LEAST_KELVINS)}
    if _exceeds(rows, _RADIATION, _LEAST_JOULES):
        # Where only some of the hours were kept, each stands for those between as well.
        times_of_day = {minute for *_, minute, _ in (parse_when(row[_TIME]) for row in rows)}
        hours = sorted(minute // 60 for minute in times_of_day)
        skips_hours = len(hours) > 1 and hours[1] - hours[0] > 1
        units[_RADIATION] = "J/m2/h" if skips_hours else "J/m2"
    elif _RADIATION in names or not units:
        return None

    result = Layout(
        rows_above=1,
        names=names,
        columns={
            "date": _TIME,
            "ghi": _RADIATION,
            "tmax": "mx2t",
            "tmin": "mn2t",
            "lat": "latitude",
            "lon": "longitude",
        },
        units=units,
        zone=0,
        stamps="end",
        modelled=True,
    )
    if "latitude" in names and "longitude" in names and "station" not in names:
        result.derived["station"] = lambda row: f"ERA5 {row['latitude']} {row['longitude']}"
    return result


def _exceeds(rows: list[dict[str, str]], name: str, limit: float) -> bool:
    """Say whether any of the rows has a number above a limit in the column `name`."""
    return any(limit < number(row.get(name, "")) < float("inf") for row in rows)
