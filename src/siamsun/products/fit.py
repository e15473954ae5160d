"""A station table from measurements."""

from typing import Unpack

import pandas as pd

from siamsun.calibration.fitting import fitted_table
from siamsun.calibration.long_term import read_references
from siamsun.options.positional import RecordsArgument
from siamsun.options.products import FitOptions
from siamsun.options.signature import public
from siamsun.products.parts.tables import with_facts
from siamsun.readers.records import read_radiation
from siamsun.request.request import Request


@public
def fit(records: RecordsArgument, **options: Unpack[FitOptions]) -> pd.DataFrame:
    """Fit a station table to daily or monthly records, ready for `stations=`.

    Files that share no station are separate networks.

    Returns
    -------
    pandas.DataFrame
        A row for each station. Radiation gives `c0` … `c4`; with sunshine, `a` and `b` too; with Tmax and Tmin, the
        temperature model. Each fit comes with `MODEL_rmse` (MJ/m²/day), `MODEL_correlation` and `MODEL_count`. With
        several networks or a `reference`, there are also `network_number` and `record_se`, by which maps weigh the
        stations.

    Examples
    --------
    >>> table = siamsun.fit("measured.csv")
    >>> maps = siamsun.atlas(stations=table)
    """
    request = Request.of(FitOptions, options, records=records)
    measured = read_radiation(records, request.options)
    anomalies = read_references(request.options["reference"], request.options, measured)
    return with_facts(fitted_table(measured, anomalies), request.inputs, {})
