"""Making the records of the user's sensors fit to join a map: what each kind of fault does to them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siamsun.calibration.yardstick import built_in_maps
from siamsun.core.records import Records
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import distance_km
from siamsun.quality.diagnosis import Mapped, faults_of
from siamsun.quality.faults import Fault, on_days
from siamsun.quality.series import Totals
from siamsun.quality.shade import light_lost_to_shade
from siamsun.quality.unusable import FaultsByStation, longest_first, unusable_entries

# What is done about each kind of fault whose days are kept. A tilt is not among them, since it bends the seasons.
_KEPT = {
    "shade": "the light that it took was put back",
    "drift": "the record counts for less",
    "gain": "it was kept, since the site may truly differ so much from the map",
}
# A whole record that seems to have a wrong gain is kept while its mean is within this share of the map's.
_CREDIBLE_DEPARTURE = 0.125
# The light that shade took is known to within this share of it.
_SHADE_DOUBT = 0.4
# Sound sensors within this distance differ by no more than this share, over so many days or more.
_SIDE_BY_SIDE_KM = 2.0
_MOST_DIFFERENCE = 0.045
_FEWEST_COMMON_DAYS = 20
_MOST_SHOWN = 5


class Checked(NamedTuple):
    """Records of radiation after their checks."""

    records: Records
    """The sound days or months, with shade made good. The list of stations is whole."""
    fault_sd: np.ndarray
    """The (station,) relative error that the faults which stay in a record leave in its mean."""


def checked_sensors(records: Records) -> Checked:
    """Check records that have radiation in every entry, and give notice of what was done about each fault."""
    maps = built_in_maps(records)
    faults = {station: faults_of(records, station, maps[station]) for station in np.unique(records.station).tolist()}
    spoiling = {station: _spoiling(records, station, own, maps[station]) for station, own in faults.items()}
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
        _report(records, faults, spoiling, is_sound)
    sound = replace(records, values={"ghi": ghi}, intervals=None).take(is_sound)
    return Checked(sound, np.hypot(fault_sd, _disagreement(sound)))


def _spoiling(records: Records, station: int, faults: list[Fault], mapped: Mapped | None) -> list[Fault]:
    """Return those of a station's faults whose days are to be left out."""
    spoiling = [fault for fault in faults if fault.kind not in ("shade", "drift")]
    if mapped is None:
        return spoiling
    totals = Totals.of(records, station)
    for gain in [fault for fault in spoiling if fault.kind == "gain"]:
        others = [fault for fault in spoiling if fault is not gain]
        rest = totals.take(~on_days(others, totals.day))
        if rest.day.size and on_days([gain], rest.day).all():
            departure = (rest.ghi @ rest.lengths) / (mapped(rest) @ rest.lengths) - 1
            return others if abs(departure) < _CREDIBLE_DEPARTURE else spoiling
    return spoiling


def _disagreement(records: Records) -> np.ndarray:
    """Return the (station,) relative error that shows where sensors side by side disagree, with a notice of them."""
    error = np.zeros(records.lat.size)
    accounts = []
    km = distance_km(records.lat, records.lon, records.lat, records.lon)
    for pair in np.argwhere(np.triu(km <= _SIDE_BY_SIDE_KM, 1)):
        first, second = (records.of_station(station) for station in pair)
        _, in_first, in_second = np.intersect1d(first.day, second.day, return_indices=True)
        if first.lengths[in_first].sum() < _FEWEST_COMMON_DAYS:
            continue
        difference = first.values["ghi"][in_first].sum() / second.values["ghi"][in_second].sum() - 1
        if abs(difference) > _MOST_DIFFERENCE:
            error[pair] = np.maximum(error[pair], abs(difference) / 2)
            accounts.append(f"{records.names[pair[0]]} reads {difference:+.1%} on {records.names[pair[1]]}")
    if accounts:
        notify(
            f"--measured: sensors that stand together disagree on the same days, and so count for less: "
            f"{some(accounts, 3)}. Find out which is right, and give only that one."
        )
    return error


def _lost_to_shade(records: Records, station: int, other_faults: list[Fault]) -> np.ndarray:
    """Return the MJ/m² that shade took from each of a station's days. Those without intervals lost none."""
    assert records.intervals is not None
    grid = records.intervals.of_station(station).grid()
    sound = grid._replace(ghi=np.where(on_days(other_faults, grid.day)[:, None], np.nan, grid.ghi))
    lost = light_lost_to_shade(sound, records.lat[station], records.lon[station])
    return np.interp(records.of_station(station).day, grid.day, np.nan_to_num(lost), left=0, right=0)


def _report(records: Records, faults: FaultsByStation, spoiling: FaultsByStation, is_sound: np.ndarray) -> None:
    """Give notice of the longest faults, or refuse the records if those leave nothing."""
    every = longest_first(faults)
    lines = []
    for station, fault in every[:_MOST_SHOWN]:
        outcome = "" if fault in spoiling[station] else f"; {_KEPT[fault.kind]}"
        lines.append(f"\n  {records.label_of(station)}: {fault.account}{outcome}")
    if len(every) > _MOST_SHOWN:
        lines.append(f"\n  and {len(every) - _MOST_SHOWN:,} more")
    listing = f"--measured: {records.source} has {counted(len(every), 'sensor fault')}:{''.join(lines)}\n"
    if not is_sound.any():
        raise InputError(f"{listing}No sound value is left. Run siamsun check to see the faults, and correct them.")
    left_out = counted(int((~is_sound).sum()), "month" if records.monthly else "day")
    outcome = "No total had to be left out" if is_sound.all() else f"Left out {left_out}"
    notify(f"{listing}{outcome}. Run siamsun check to see the faults.")
