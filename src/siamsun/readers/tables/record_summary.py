"""What the user is told about a table of records: where its values come from, and how it was understood."""

import numpy as np

from siamsun.core.period import ZONE_HOURS
from siamsun.core.records import Records
from siamsun.errors import counted, notify
from siamsun.readers.plausibility import STORED_UNITS, describe_period
from siamsun.readers.tables.calendar import zone_of
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.raw import RawRecords
from siamsun.readers.tables.summary import tell_read
from siamsun.readers.tables.words import squashed

# A column of a monitoring portal's report on a plant, as its squashed title begins.
_PLANT_REPORT = "theoreticalyield"


def notify_of_origin(header: Header) -> None:
    """Give the notices of a file's format, and one about the radiation in a report on a plant."""
    label = header.reading.label
    for notice in header.notices:
        notify(f"{label}: {notice}")
    if "ghi" in header.columns and any(squashed(name).startswith(_PLANT_REPORT) for name in header.names):
        notify(
            f"{label} is a report on a plant, whose sensor often lies in the plane of the modules. "
            f"{header.columns['ghi'].title!r} was taken for horizontal: check that it is."
        )


def tell_summary(raw: RawRecords, records: Records) -> None:
    """Tell the user how a table was read: its format, quantities, zone, stations and period."""
    header = raw.header
    parts = []
    for quantity, values in records.values.items():
        column = f" from {header.columns[quantity].title!r}" if quantity in header.columns else ""
        mean = "no complete day"
        if np.isfinite(values).any():
            mean = f"mean {np.nanmean(values):.2f} {STORED_UNITS[quantity]}"
        parts.append(f"{quantity}{column} in {raw.units[quantity].label}, {mean}")
    if header.modelled:
        parts.append("modelled, not measured on the ground")
    parts.append(_describe_times(raw))

    stations = counted(records.lat.size, "station")
    if records.lat.size == 1:
        stations += f" at {records.lat[0]:g}, {records.lon[0]:g}"
    parts.append(stations)
    if records.day.size:
        parts.append(describe_period(records.day, records.monthly, records.normals))
    # A column in which no value is left counts as unused.
    used_keys = [key for key in raw.keys if key not in raw.values or key in records.values]
    tell_read(records.source, header.format, parts, header.unused_besides(used_keys))


def _describe_times(raw: RawRecords) -> str:
    """Return the words that say in which zone the dates or the times were taken to be."""
    header = raw.header
    if header.zone is not None:
        hours = header.zone
    elif "time" in header.columns:
        hours = zone_of(header, "time")
    elif "date" in header.columns:
        hours = zone_of(header, "date")
    else:
        hours = ZONE_HOURS
    zone = f"UTC{hours:+.4g}"
    if not raw.times:
        return f"dates in {zone}"
    if header.zone is None:
        zone += ", or in the zone that they name"
    return f"times in {zone}{raw.times}"
