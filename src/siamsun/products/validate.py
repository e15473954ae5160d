"""Scores against measurements."""

from typing import Unpack

import pandas as pd

from siamsun.engine.request import Request
from siamsun.engine.scoring import score
from siamsun.options.declared import Records
from siamsun.options.products import ValidateOptions
from siamsun.options.signature import public


@public
def validate(records: Records, **options: Unpack[ValidateOptions]) -> pd.DataFrame:
    """Scores of a model's monthly means against measured radiation: a row for each station, with the overall scores
    in `.attrs["overall"]`. `siamsun.plot` draws them.

    With `leave_one_out`, each station is predicted by a table fitted to the other stations' records or, if
    `stations` is given, by that table without its row there. If the records hold the sunshine or temperatures that
    the model runs on, they drive it. With `daily`, the estimate is that of `siamsun.estimate`: each station's days
    are kriged from the other stations' radiation on those days, and are scored by the day as well.

    Examples
    --------
    >>> scores = siamsun.validate("measured.csv", leave_one_out=True)
    >>> rmsd = scores.attrs["overall"]["annual_rmsd_pct"]
    """
    return score(Request("validate", options, records=records))
