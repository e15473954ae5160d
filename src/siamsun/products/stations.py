"""The built-in station tables."""

import pandas as pd

from siamsun.core.station_table import MODELS
from siamsun.data import builtin
from siamsun.errors import choose
from siamsun.options.positional import TableNameArgument
from siamsun.options.signature import public
from siamsun.products.parts.tables import with_facts
from siamsun.version import FORMAT_VERSION


@public
def stations(name: TableNameArgument = None) -> pd.DataFrame:
    """List the built-in station tables or, given a name, show that table.

    Returns
    -------
    pandas.DataFrame
        Without a name, a row for each table with its `models`, `summary` and `source`. With one, a row for each
        station with its coefficients; `source` credits the row, and `inferred` names any value that is not as
        published or fitted.

    Examples
    --------
    >>> table = siamsun.stations("exell1984")
    """
    table = _listing() if name is None else _table(choose("stations", name, builtin.TABLES))
    return with_facts(table, input_files=[], facts={})


def _listing() -> pd.DataFrame:
    rows = []
    for name, listing in builtin.TABLES.items():
        table = builtin.table(name)
        models = " ".join(model for model in MODELS if table.serves(model).any())
        rows.append((name, len(table), models, listing.summary, listing.source))
    return pd.DataFrame(rows, columns=["name", "stations", "models", "summary", "source"])


def _table(name: str) -> pd.DataFrame:
    columns = builtin.columns_of(name)
    counts = [column for column in columns if column in ("months", "network_number") or column.endswith("_count")]
    return pd.DataFrame(columns).astype(dict.fromkeys(counts, int)).assign(siamsun_format=FORMAT_VERSION)
