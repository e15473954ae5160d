"""A station table from measurements."""

from typing import Unpack

import pandas as pd

from siamsun.calibration.fitting import fitted_table
from siamsun.calibration.long_term import read_references
from siamsun.options.declared import FitOptions, Records
from siamsun.options.products import input_files
from siamsun.options.signature import public
from siamsun.readers.tables.records import read_radiation


@public
def fit(records: Records, **options: Unpack[FitOptions]) -> pd.DataFrame:
    """A station table fitted to daily or monthly records, ready for `stations=`.

    Radiation gives `c0` … `c4`; with sunshine, `a` and `b` too; with Tmax and Tmin, the temperature model. Each fit
    comes with `MODEL_rmse` (MJ/m²/day), `MODEL_correlation` and `MODEL_count`.

    Files that share no station are separate networks. With several networks or a `reference`, the table also has
    `network_number` and `record_se`, by which maps weigh its stations.

    Examples
    --------
    >>> table = siamsun.fit("measured.csv")
    >>> maps = siamsun.atlas(stations=table)
    """
    measured = read_radiation(records, options)
    table = fitted_table(measured, read_references(options["reference"], options, measured))
    table.attrs["siamsun_inputs"] = input_files({"records": records, **options})
    return table
