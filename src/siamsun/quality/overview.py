"""A sensor's clearness by day and time of day, in a form that can travel with a table."""

import base64
from typing import Any, NamedTuple

import numpy as np

from siamsun.core.records import Records
from siamsun.quality.series import Hours, Totals

# Clearness is kept as bytes, in steps of this size. The highest byte is a gap.
_STEP = 0.01
_GAP = 255
# Finer intervals are averaged to this many minutes.
_FINEST_MINUTES = 15
# Light is divided by at least this many W/m², so that light at night shows and twilight does not dazzle.
_LEAST_CLEAR = 60.0


class Overview(NamedTuple):
    """The clearness of every day from a record's first to its last."""

    first_day: int
    """The first day, since 1970."""
    hours: tuple[float, float]
    """The hours of the clock at which the first slot begins and the last one ends."""
    clearness: np.ndarray
    """The (day, slot) radiation over that of the clear sky. Days and months have one slot, and NaN is a gap."""

    @classmethod
    def of(cls, records: Records, station: int) -> "Overview":
        """Return the overview of a station that has some radiation."""
        totals = Totals.of(records, station)
        hours = Hours.of(records, station)
        if hours is None:
            clearness = np.full((totals.last_day[-1] + 1 - totals.day[0], 1), np.nan)
            for later in range(totals.lengths.max()):
                covers = totals.lengths > later
                clearness[totals.day[covers] + later - totals.day[0], 0] = (totals.ghi / totals.clear)[covers]
            return cls(int(totals.day[0]), (0.0, 24.0), clearness)

        day, minute, length, ghi = hours.grid
        count = max(int(_FINEST_MINUTES // length), 1)
        starts = np.arange(0, minute.size, count)
        light = np.add.reduceat(np.nan_to_num(ghi), starts, axis=1)
        clear = np.add.reduceat(np.maximum(hours.sun.clear, _LEAST_CLEAR) * np.isfinite(ghi), starts, axis=1)
        clearness = np.full((day[-1] + 1 - day[0], starts.size), np.nan, np.float32)
        clearness[day - day[0]] = light / np.where(clear > 0, clear, np.nan)
        first_minute = float(minute[0]) - length / 2
        return cls(int(day[0]), (first_minute / 60, (first_minute + starts.size * count * length) / 60), clearness)

    def packed(self) -> dict[str, Any]:
        """Return the overview as plain values, which pandas can copy, compare and store in a table's `attrs`."""
        steps = np.nan_to_num(np.clip(np.rint(self.clearness / _STEP), 0, _GAP - 1), nan=_GAP)
        text = base64.b64encode(steps.astype(np.uint8).tobytes()).decode()
        return {"first_day": self.first_day, "hours": list(self.hours), "days": len(steps), "clearness": text}

    @classmethod
    def unpacked(cls, packed: dict[str, Any]) -> "Overview":
        """Return the overview that `packed` gave."""
        steps = np.frombuffer(base64.b64decode(packed["clearness"]), np.uint8).reshape(packed["days"], -1)
        first_hour, last_hour = packed["hours"]
        return cls(packed["first_day"], (first_hour, last_hour), np.where(steps == _GAP, np.nan, steps * _STEP))
