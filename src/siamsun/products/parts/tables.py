"""Tables as results: their index of time, the facts that go with them, and the inputs that they guard.

The facts, such as a portfolio's joint figures or a series' place, stand in `DataFrame.attrs`. pandas drops those in a
merge, in a concatenation, and when a frame is built anew. So those of recent results are also remembered, and a table
that still has all of a result's numbers gets them back.
"""

import datetime as dt
import hashlib
from collections import deque
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from siamsun.core.period import ZONE_HOURS, Period
from siamsun.products.parts import inputs


class _Result(NamedTuple):
    """What is remembered of a product's table."""

    column_count: int
    float_columns: tuple[str, ...]
    fingerprint: bytes
    """A digest of every value in `float_columns`."""
    facts: dict[str, Any]


_recent: deque[_Result] = deque(maxlen=256)


def with_facts(table: pd.DataFrame, input_files: list[str], facts: dict[str, Any]) -> pd.DataFrame:
    """Give a product's table its facts and the names of its inputs, remember it, and return it."""
    table.attrs = {**facts, inputs.KEY: inputs.note_read(input_files)}
    floats = tuple(str(name) for name, dtype in table.dtypes.items() if dtype.kind == "f")
    _recent.append(_Result(table.shape[1], floats, _fingerprint(table, floats), dict(table.attrs)))
    return table


def with_facts_restored(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table as it is or, if it holds a recent result but has lost its facts, a copy that has them again."""
    result = None if inputs.KEY in table.attrs else _result_within(table)
    if result is None:
        return table
    restored = table.copy(deep=False)
    restored.attrs = {**result.facts, **table.attrs}
    return restored


def guarded_by_table(table: pd.DataFrame) -> list[str]:
    """Return the files that a table must not replace.

    A result that is just as its product returned it guards only its own inputs, so a new fit may replace an old table
    that it was compared with. Any other table may hold values from any call, and guards all the user's files too.
    """
    named = list(table.attrs.get(inputs.KEY, ()))
    result = _result_within(table)
    if result is not None and result.column_count == table.shape[1]:
        return named + result.facts[inputs.KEY]
    return named + inputs.users_files()


def time_index(period: Period, repeats: int = 1) -> pd.DatetimeIndex:
    """Return the start of each step in Thai time, with the whole period repeated so many times."""
    starts = np.tile(period.bounds()[:, 0], repeats)
    return pd.DatetimeIndex(starts, name="time", tz="UTC").tz_convert(dt.timezone(dt.timedelta(hours=ZONE_HOURS)))


def _result_within(table: pd.DataFrame) -> _Result | None:
    """Return the latest result whose columns of floats are all in a table, unchanged, or None if there is none."""
    floats = {name for name, dtype in table.dtypes.items() if dtype.kind == "f"}
    fingerprint_of = cache(partial(_fingerprint, table))
    for result in reversed(_recent.copy()):
        columns = result.float_columns
        if columns and floats.issuperset(columns) and fingerprint_of(columns) == result.fingerprint:
            return result
    return None


def _fingerprint(table: pd.DataFrame, columns: tuple[str, ...]) -> bytes:
    """Return a digest of all the values in some columns of floats."""
    digest = hashlib.sha256()
    for name in columns:
        digest.update(np.ascontiguousarray(table[name]).data)
    return digest.digest()
