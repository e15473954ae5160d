"""The built-in station tables."""

import pandas as pd

from siamsun.core.station_table import MODELS
from siamsun.data import builtin
from siamsun.errors import choose
from siamsun.options.declared import TableName
from siamsun.options.signature import public
from siamsun.version import FORMAT_VERSION


@public
def stations(name: TableName = None) -> pd.DataFrame:
    """The list of built-in tables and their sources or, given a name, that table.

    In a table, `source` credits each row, and `inferred` names any value that is not as published or fitted.

    Examples
    --------
    >>> table = siamsun.stations("exell1984")
    """
    if name is not None:
        table = pd.DataFrame(builtin.columns_of(choose("stations", name, builtin.TABLES)))
        counts = {
            str(column): int
            for column in table
            if column in ("months", "network_number") or str(column).endswith("_count")
        }
        return table.astype(counts).assign(siamsun_format=FORMAT_VERSION)
    rows = []
    for key, listing in builtin.TABLES.items():
        found = builtin.table(key)
        models = " ".join(model for model in MODELS if found.serves(model).any())
        rows.append((key, len(found), models, listing.summary, listing.source))
    return pd.DataFrame(rows, columns=["name", "stations", "models", "summary", "source"])
