"""Making the records of the user's sensors fit to join a map: what each kind of fault does to them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siamsun.core.records import Records
from siamsun.errors import InputError, counted, notify
from siamsun.quality.diagnosis import faults_of
from siamsun.quality.faults import Fault, on_days
from siamsun.quality.shade import light_lost_to_shade
from siamsun.quality.unusable import unusable_entries

# The days of every other kind of fault are left out. A tilt is among those, since it bends the seasons.
_KEPT = {"shade": "the light that it took was put back", "drift": "the record counts for less"}
# The light that shade took is known to within this share of it.
_SHADE_DOUBT = 0.4
_MOST_SHOWN = 5


class Checked(NamedTuple):
    """Records of radiation after their checks."""

    records: Records
    """The sound days or months, with shade made good. The list of stations is whole."""
    fault_sd: np.ndarray
    """The (station,) relative error that the faults which stay in a record leave in its mean."""


def checked_sensors(records: Records) -> Checked:
    """Check records that have radiation in every entry, and give notice of what was done about each fault."""
    faults = {station: faults_of(records, station) for station in np.unique(records.station).tolist()}
    spoiling = {station: [fault for fault in own if fault.kind not in _KEPT] for station, own in faults.items()}
    is_sound = ~unusable_entries(records, spoiling)

    ghi = records.values["ghi"].copy()
    fault_sd = np.zeros(records.lat.size)
    for station, own in faults.items():
        entries = records.station == station
        total = ghi[entries] @ records.lengths[entries]
        drift = sum(fault.error for fault in own if fault.kind == "drift")
        lost = np.zeros(1)
        if any(fault.kind == "shade" for fault in own):
            lost = _lost_to_shade(records, station, spoiling[station])
            ghi[entries] += lost
        if total > 0:
            fault_sd[station] = np.hypot(drift, _SHADE_DOUBT * lost.sum()) / total

    if any(faults.values()):
        _report(records, faults, is_sound)
    return Checked(replace(records, values={"ghi": ghi}, intervals=None).take(is_sound), fault_sd)


def _lost_to_shade(records: Records, station: int, other_faults: list[Fault]) -> np.ndarray:
    """Return the MJ/m² that shade took from each of a station's days. Those without intervals lost none."""
    assert records.intervals is not None
    grid = records.intervals.of_station(station).grid()
    sound = grid._replace(ghi=np.where(on_days(other_faults, grid.day)[:, None], np.nan, grid.ghi))
    lost = light_lost_to_shade(sound, records.lat[station], records.lon[station])
    return np.interp(records.of_station(station).day, grid.day, np.nan_to_num(lost), left=0, right=0)


def _report(records: Records, faults: dict[int, list[Fault]], is_sound: np.ndarray) -> None:
    """Give notice of the longest faults, or refuse the records if those leave nothing."""
    every = [(station, fault) for station, own in faults.items() for fault in own]
    every.sort(key=lambda pair: pair[1].start - pair[1].end)
    lines = []
    for station, fault in every[:_MOST_SHOWN]:
        outcome = f"; {_KEPT[fault.kind]}" if fault.kind in _KEPT else ""
        lines.append(f"\n  {records.label_of(station)}: {fault.kind}, {fault.dates} ({fault.detail}){outcome}")
    if len(every) > _MOST_SHOWN:
        lines.append(f"\n  and {len(every) - _MOST_SHOWN:,} more")
    listing = f"--measured: {records.source} has {counted(len(every), 'sensor fault')}:{''.join(lines)}\n"
    if not is_sound.any():
        raise InputError(f"{listing}No sound value is left. Run siamsun check to see the faults, and correct them.")
    left_out = counted(int((~is_sound).sum()), "month" if records.monthly else "day")
    notify(f"{listing}Left out {left_out}. Run siamsun check to see the faults.")
