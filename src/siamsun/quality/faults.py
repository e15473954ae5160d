"""What a check finds."""

from typing import NamedTuple


class Fault(NamedTuple):
    """One fault of one sensor, over a span of days."""

    kind: str
    """One of "zeros", "stuck", "clock", "shade", "tilt", "gain" and "drift"."""
    start: int
    """The first day, since 1970."""
    end: int
    """The last day, which is included."""
    error: float
    """The MJ/m² that the fault adds to the sum of the record's days. It is negative if light is missed."""
    detail: str
    """What was seen, in words that follow the kind, such as "from 07:00 to 08:30"."""
