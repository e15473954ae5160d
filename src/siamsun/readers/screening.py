"""The cheap checks of sensors, which run whenever radiation is read."""

from siamsun.core.records import Records
from siamsun.errors import InputError, counted, notify, some
from siamsun.quality.faults import on_days
from siamsun.quality.sensor import cheap_faults
from siamsun.quality.unusable import FaultsByStation, longest_first, unusable_entries, without_faults

_MOST_SHOWN = 5
# The logarithm of a gain that no weather or model explains, about 0.7 or 1.4. Milder ones are left to siamsun check.
_GROSS_GAIN = 0.33


def screened(records: Records, skip_invalid: bool) -> Records:
    """Give notice of the sensors' faults, and return the records, without the faulty days if `skip_invalid`."""
    found = {station: cheap_faults(records, station, _GROSS_GAIN) for station in range(records.lat.size)}
    faults = {station: own for station, own in found.items() if own}
    if not faults:
        return records
    listing = (
        f"{records.source} has {counted(sum(map(len, faults.values())), 'sensor fault')}:{_lines(records, faults)}"
    )
    is_unusable = unusable_entries(records, faults)
    unusable = counted(int(is_unusable.sum()), "month" if records.monthly else "day")
    if not skip_invalid:
        advice = f", or add --skip-invalid to go on without {unusable}" if is_unusable.any() else ""
        notify(f"{listing}\nThe values were kept. Run siamsun check to see what they do to the mean{advice}.")
        return records

    kept = without_faults(records, faults)
    has_intervals = kept.intervals is not None and kept.intervals.ghi.size > 0
    if not kept.day.size and (records.day.size or not has_intervals):
        raise InputError(f"{listing}\nNo sound value is left. Run siamsun check to see the faults.")
    outcome = f"Left out {unusable}"
    if any(_has_faulty_days(kept, faults, station) for station in faults):
        outcome += ". Where a clock is off for most of a record, its hours were left out, but not its daily totals"
    notify(f"{listing}\n{outcome}. Run siamsun check to see the faults.")
    return kept


def _has_faulty_days(records: Records, faults: FaultsByStation, station: int) -> bool:
    return bool(on_days(faults[station], records.of_station(station).having("ghi").day).any())


def _lines(records: Records, faults: FaultsByStation) -> str:
    """Return a line for each of the longest faults, and one that counts the others and names their stations."""
    every = [(records.label_of(station), fault) for station, fault in longest_first(faults)]
    lines = [f"{name}: {fault.account}" for name, fault in every[:_MOST_SHOWN]]
    if len(every) > _MOST_SHOWN:
        names = dict.fromkeys(name for name, _ in every[_MOST_SHOWN:])
        lines.append(f"and {len(every) - _MOST_SHOWN:,} more, at {some(names)}")
    return "".join(f"\n  {line}" for line in lines)
