"""A station table from measurements."""

from typing import Unpack

import pandas as pd

from siamsun.calibration.fitting import fitted_table
from siamsun.options.declared import RecordOptions, Records
from siamsun.options.products import input_files
from siamsun.options.signature import public
from siamsun.readers.tables.records import read_radiation


@public
def fit(records: Records, **options: Unpack[RecordOptions]) -> pd.DataFrame:
    """A station table fitted to daily or monthly records, ready for `stations=`.

    Radiation gives `c0` … `c4`; with sunshine, `a` and `b` too; with Tmax and Tmin, the temperature model. Each fit
    comes with `MODEL_rmse` (MJ/m²/day), `MODEL_correlation` and `MODEL_count`.

    Examples
    --------
    >>> table = siamsun.fit("measured.csv")
    >>> maps = siamsun.atlas(stations=table)
    """
    table = fitted_table(read_radiation(records, options))
    table.attrs["siamsun_inputs"] = input_files({"records": records, **options})
    return table
