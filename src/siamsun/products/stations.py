"""The built-in station tables."""

import pandas as pd

from siamsun.errors import choose
from siamsun.io import builtin
from siamsun.station_table import MODELS
from siamsun.version import FORMAT_VERSION


def stations(name: str | None = None) -> pd.DataFrame:
    """The list of built-in tables and their sources or, given a name, that table.

    In a table, `source` credits each row, and `inferred` names any value that is not as published or fitted.
    """
    if name is not None:
        table = pd.DataFrame(builtin.columns_of(choose("stations", name, builtin.TABLES)))
        counts = {str(column): int for column in table if column == "months" or str(column).endswith("_count")}
        return table.astype(counts).assign(siamsun_format=FORMAT_VERSION)
    rows = []
    for key, listing in builtin.TABLES.items():
        found = builtin.table(key)
        models = " ".join(model for model in MODELS if found.serves(model).any())
        rows.append(
            {
                "name": key,
                "stations": len(found),
                "models": models,
                "summary": listing.summary,
                "source": listing.source,
            }
        )
    return pd.DataFrame(rows)
