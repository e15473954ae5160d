"""Formats that people download, each recognised by its signature.

A format's `layout` returns what the columns of a file are, or None if the file is of another format. The reader of
tables then checks those columns like any other table's.
"""

from collections.abc import Callable, Mapping

from siamsun.errors import InputError
from siamsun.readers.formats import (
    cams,
    dssat,
    epw,
    era5,
    meteostat,
    noaa,
    open_meteo,
    power,
    pvgis,
    sam,
    solargis,
    solcast,
    thai_met,
    toa5,
    wmo,
)
from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.rows import Reading

FORMATS: dict[str, Callable[[Reading], Layout | None]] = {
    "NASA POWER": power.layout,
    "PVGIS": pvgis.layout,
    "CAMS": cams.layout,
    "EPW": epw.layout,
    "NSRDB or SAM": sam.layout,
    "Open-Meteo": open_meteo.layout,
    "Solcast": solcast.layout,
    "Solargis": solargis.layout,
    "ERA5": era5.layout,
    "Meteostat": meteostat.layout,
    "GHCN-Daily": noaa.ghcn_layout,
    "GSOD": noaa.gsod_layout,
    "Campbell TOA5": toa5.layout,
    "DSSAT": dssat.layout,
    "WMO normals": wmo.layout,
    "Thai Meteorological Department": thai_met.layout,
}
# These are what a format's code raises when a file has its signature but is cut short or garbled.
_SIGNS_OF_DAMAGE = (ValueError, LookupError, TypeError, OverflowError)
_MOST_CHARACTERS_OF_CAUSE = 120


def known_header(readings: list[Reading], chosen: Mapping[str, str]) -> Header | None:
    """Return the header of a file in one of these formats, or None if it is in none of them.

    `readings` are the ways to read the file: one for each delimiter, or for each sheet. `chosen` has the titles of the
    columns that the user has named, by their roles.
    """
    headers = []
    for reading in readings:
        header = _header_of(reading, chosen)
        if header:
            headers.append(header)
    if not headers:
        return None
    is_workbook = not readings[0].delimiter
    if is_workbook and len(headers) > 1:
        raise InputError(f"Several sheets hold a table. Name one, as in {headers[0].reading.label!r}.")
    return headers[0]


def _header_of(reading: Reading, chosen: Mapping[str, str]) -> Header | None:
    """Return the header from the first format that recognises a reading, or None if none does."""
    if not reading.head:
        return None
    for format_name, recognise in FORMATS.items():
        try:
            layout = recognise(reading)
        except InputError:
            # It is a ValueError too, but already names its cause and its fix.
            raise
        except _SIGNS_OF_DAMAGE as error:
            cause = str(error)[:_MOST_CHARACTERS_OF_CAUSE]
            raise InputError(
                f"{reading.label} looks like a file of {format_name}, but cannot be read as one ({cause}). "
                "Download it again, and give it as it comes."
            ) from None
        if layout:
            return layout.header(format_name, reading, chosen)
    return None
