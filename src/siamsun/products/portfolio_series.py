"""The joint output of many PV plants through time."""

from typing import Unpack

import numpy as np
import pandas as pd

from siamsun.core.variables import scale_of
from siamsun.options.positional import PlantsArgument
from siamsun.options.products import PortfolioSeriesOptions
from siamsun.options.signature import public
from siamsun.products.parts.tables import time_index, with_facts
from siamsun.request.cubes import period_of
from siamsun.request.plants import fleet_of
from siamsun.request.request import Request
from siamsun.request.simulation import unit_of


@public
def portfolio_series(plants: PlantsArgument, **options: Unpack[PortfolioSeriesOptions]) -> pd.DataFrame:
    """Simulate the joint output of many plants in one member's weather. It is the sum of their `site_series`.

    `member=None` gives the expected values.

    Returns
    -------
    pandas.DataFrame
        The joint `pvout` in `attrs["pvout_units"]`, the mean `power_mw` and the `energy_mwh` of each step, indexed by
        its start in Thai time.

    Examples
    --------
    >>> hours = siamsun.portfolio_series("plants.csv")
    """
    request = Request.of(PortfolioSeriesOptions, options, plants=plants)
    fleet = fleet_of(request)
    period = period_of(request)
    unit = unit_of(request)
    member = request.options["member"]
    if member is None:
        fleet = fleet.without_weather()
    daily_yield = fleet.joint_output(period, member or 0)
    mwh_a_day = daily_yield * fleet.megawatts.sum()
    columns = {
        "pvout": daily_yield * scale_of("pvout", unit, period.lengths),
        "power_mw": mwh_a_day / 24,
        "energy_mwh": mwh_a_day * period.lengths,
    }
    series = pd.DataFrame(columns, time_index(period), dtype=np.float32)
    return with_facts(series, request.inputs, {"pvout_units": unit.pvout.cf})
