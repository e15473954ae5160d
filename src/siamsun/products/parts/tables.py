"""Tables as results: their index of time, and the facts that go with them.

The facts, such as a portfolio's joint figures or a series' place, stand in `DataFrame.attrs`. pandas drops those in a
merge, in a concatenation, and when a frame is built anew. So those of recent results are also remembered, and a table
that still has a result's values gets them back.
"""

import datetime as dt
from collections import deque
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from siamsun.core.period import ZONE_HOURS, Period
from siamsun.products.parts import inputs
from siamsun.request.request import Request

# A table is known again by its length and by the numbers in up to this many rows, spread evenly through it.
_SAMPLED_ROWS = 100


class _Result(NamedTuple):
    """What is remembered of a table."""

    columns: list[str]
    """Its columns of floats."""
    fingerprint: int
    facts: dict[str, Any]


_recent: deque[_Result] = deque(maxlen=256)


def with_facts(table: pd.DataFrame, request: Request, facts: dict[str, Any]) -> pd.DataFrame:
    """Give a product's table its facts and the names of its inputs, and return it."""
    table.attrs = {**facts, inputs.KEY: inputs.note_read(request.inputs)}
    columns = [name for name, dtype in table.dtypes.items() if dtype.kind == "f"]
    _recent.append(_Result(columns, _fingerprint(table, columns), dict(table.attrs)))
    return table


def with_facts_restored(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table as it is or, if it is a recent result that has lost its facts, a copy that has them again."""
    if inputs.KEY in table.attrs:
        return table
    names = set(table.columns)
    for columns, fingerprint, facts in reversed(_recent.copy()):
        if columns and names.issuperset(columns) and _fingerprint(table, columns) == fingerprint:
            restored = table.copy(deep=False)
            restored.attrs = {**facts, **table.attrs}
            return restored
    return table


def time_index(period: Period, repeats: int = 1) -> pd.DatetimeIndex:
    """Return the start of each step in Thai time, with the whole period repeated so many times."""
    starts = np.tile(period.bounds()[:, 0], repeats)
    return pd.DatetimeIndex(starts, name="time", tz="UTC").tz_convert(dt.timezone(dt.timedelta(hours=ZONE_HOURS)))


def _fingerprint(table: pd.DataFrame, columns: list[str]) -> int:
    """Return a number that two tables share only if they have the same length and the same sampled values."""
    # An odd stride does not keep to one hour of the day.
    stride = len(table) // _SAMPLED_ROWS | 1
    sample = table.iloc[::stride][columns]
    return hash((len(table), str(sample.to_numpy().tolist())))
