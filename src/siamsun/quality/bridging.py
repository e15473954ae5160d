"""Daily totals for the days on which a sensor missed only a few intervals."""

from dataclasses import replace

import numpy as np

from siamsun.core.records import Records
from siamsun.quality.series import Hours

# A day is completed if its gaps hold no more than this share of its clear-sky light.
_MOST_MISSING = 0.2


def with_bridged_days(records: Records) -> Records:
    """Return records of radiation with an entry for each day that has short gaps. Those get the day's own clearness."""
    stations = [records.station]
    days = [records.day]
    totals = [records.values["ghi"]]
    for station in range(records.lat.size):
        hours = Hours.of(records, station)
        if hours is None:
            continue
        is_measured = np.isfinite(hours.grid.ghi)
        measured_share = (hours.sun.clear * is_measured).sum(axis=1) / hours.sun.clear.sum(axis=1)
        is_new = ~np.isin(hours.grid.day, records.of_station(station).day)
        bridged = is_new & (measured_share >= 1 - _MOST_MISSING)
        measured_total = np.nansum(hours.grid.ghi[bridged], axis=1, dtype=float) * hours.mj_per_watt
        stations.append(np.full(bridged.sum(), station))
        days.append(hours.grid.day[bridged])
        totals.append(measured_total / measured_share[bridged])
    together = replace(
        records, station=np.concatenate(stations), day=np.concatenate(days), values={"ghi": np.concatenate(totals)}
    )
    return together.take(np.lexsort((together.day, together.station)))
