"""The verdicts of `siamsun check`, as text for a terminal."""

import textwrap
from typing import Any

import pandas as pd

from siamsun.errors import counted

_LINE_CHARACTERS = 100
_MOST_ROWS = 12
# Faults that together move the mean by less than this percentage hardly matter to it.
_SMALL_EFFECT_PCT = 1.0
_ADVICE = {
    "zeros": "Look at the cable and the logger's power. --skip-invalid leaves these days out.",
    "stuck": "Look at the logger, and at any software that fills gaps. --skip-invalid leaves these days out.",
    "clock": (
        "Correct the times, or name their zone in the header: light that comes 7 h early means UTC. The totals of "
        "complete days are still right."
    ),
    "shade": "Move or raise the sensor. The record understates the light of open ground nearby.",
    "tilt": (
        "Level the sensor. If it lies in the plane of modules, its record is not of horizontal radiation. Within one "
        "season, a wrong gain can look like a tilt to the south or the north."
    ),
    "gain": "Check the calibration factor, the unit and the dome. Correct these days, or take them out.",
    "drift": "Clean the sensor and have it calibrated. The effect assumes that one end of the record is right.",
}


def check_text(faults: pd.DataFrame) -> str:
    """Return a verdict on each sensor with its faults, and then what to do about each kind of fault."""
    sensors = faults.attrs["sensors"]
    paragraphs = [_sensor_text(sensor, faults[faults["station"] == sensor["station"]]) for sensor in sensors]
    if len(sensors) > 1:
        faulty = faults["station"].nunique()
        paragraphs.append(f"Faults were found at {faulty:,} of {counted(len(sensors), 'sensor')}.")
    advice = [_wrapped(f"{kind}: {text}") for kind, text in _ADVICE.items() if (faults["fault"] == kind).any()]
    if advice:
        paragraphs.append("\n".join(["What to do", *advice]))
    return "\n\n".join(paragraphs)


def _sensor_text(sensor: dict[str, Any], faults: pd.DataFrame) -> str:
    label = sensor["label"]
    period = f"{sensor['start']} to {sensor['end']}"
    mean = "" if sensor["ghi_mj_m2"] is None else f", with a mean of {sensor['ghi_mj_m2']:.2f} MJ/m²/day"
    length = counted(sensor["months"], "month") if sensor["months"] else counted(sensor["days"], "complete day")
    lines = [f"{label}: {_verdict(sensor, faults)}", f"  {length} from {period}{mean}"]
    largest = faults.loc[faults["effect_pct"].abs().fillna(0).nlargest(_MOST_ROWS).index].sort_index()
    for fault, start, end, effect, detail in largest[["fault", "start", "end", "effect_pct", "detail"]].to_numpy():
        percent = "" if pd.isna(effect) else f"{effect:+.1f}%"
        lines.append(f"  {fault:<5}  {start:%Y-%m-%d} to {end:%Y-%m-%d}  {percent:>7}  {detail}")
    if len(faults) > len(largest):
        lines.append(f"  and {len(faults) - len(largest):,} smaller ones, which -o FILE.csv lists")
    lines += [f"  Slight shade, too little to be a fault: {shade}." for shade in sensor["slight_shade"]]

    kinds_by_reason: dict[str, list[str]] = {}
    for kind, reason in sensor["unchecked"].items():
        kinds_by_reason.setdefault(reason, []).append(kind)
    lines += [f"  Not checked for {', '.join(kinds)}: {reason}." for reason, kinds in kinds_by_reason.items()]
    return "\n".join(lines)


def _verdict(sensor: dict[str, Any], faults: pd.DataFrame) -> str:
    """Return the words that say whether a record can be used as it is."""
    if faults.empty and "gain" in sensor["unchecked"]:
        return "no fault found, but there is too little to call it sound."
    if faults.empty:
        return "sound, as far as it could be checked." if sensor["unchecked"] else "sound."
    found = f"{counted(len(faults), 'fault')} ({', '.join(faults['fault'].unique())})"
    effects = faults["effect_pct"]
    if effects.isna().all():
        return f"{found}."
    if effects.abs().sum() < _SMALL_EFFECT_PCT:
        return f"{found}. Its mean is usable, and off by under {_SMALL_EFFECT_PCT:g}%."
    direction = "high" if effects.sum() > 0 else "low"
    return f"{found}. Its mean is about {abs(effects.sum()):.1f}% too {direction}: correct it before use."


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _LINE_CHARACTERS, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
