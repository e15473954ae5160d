"""Formats that people download, each recognised by its signature. A format says what its columns are; the reader of
tables then checks them like any other's."""

from collections.abc import Callable, Mapping

from siamsun.errors import InputError
from siamsun.readers.formats import (
    cams,
    dssat,
    epw,
    meteostat,
    noaa,
    open_meteo,
    power,
    pvgis,
    sam,
    solcast,
    thai_met,
    toa5,
    wmo,
)  # fmt: skip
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
    "Meteostat": meteostat.layout,
    "GHCN-Daily": noaa.ghcn_layout,
    "GSOD": noaa.gsod_layout,
    "Campbell TOA5": toa5.layout,
    "DSSAT": dssat.layout,
    "WMO normals": wmo.layout,
    "Thai Meteorological Department": thai_met.layout,
}


def known_header(readings: list[Reading], chosen: Mapping[str, str]) -> Header | None:
    """The header of a file in one of these formats, with the columns that the user has `chosen`."""
    found = [header for reading in readings if reading.head and (header := _header(reading, chosen))]
    if len(found) > 1 and not readings[0].delimiter:
        raise InputError(f"Several sheets hold a table. Name one, as in {found[0].reading.label!r}.")
    return found[0] if found else None


def _header(reading: Reading, chosen: Mapping[str, str]) -> Header | None:
    for name, recognise in FORMATS.items():
        try:
            layout = recognise(reading)
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, OverflowError) as error:
            raise InputError(
                f"{reading.label} looks like a file of {name}, but cannot be read as one ({str(error)[:120]}). "
                "Download it again, and give it as it comes."
            ) from None
        if layout:
            return layout.header(name, reading, chosen)
    return None
