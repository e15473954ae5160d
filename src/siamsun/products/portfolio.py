"""The report on the joint yield of many PV plants.

Each array of figures here has a value for every plant, and last one for them all together.
"""

from typing import Unpack

import numpy as np
import pandas as pd
from scipy.special import ndtri

from siamsun.core.limits import FEWEST_YEARS
from siamsun.core.variables import LEVELS
from siamsun.engine.fleet import Fleet
from siamsun.errors import notify
from siamsun.options.positional import PlantsArgument
from siamsun.options.products import PortfolioOptions
from siamsun.options.signature import public
from siamsun.products.parts.sites import PLANE_COLUMNS, in_table_order, own_setting_names, setup_of
from siamsun.products.parts.tables import with_facts
from siamsun.request.plants import fleet_of
from siamsun.request.request import Request

Figures = dict[str, np.ndarray]


@public
def portfolio(plants: PlantsArgument, **options: Unpack[PortfolioOptions]) -> pd.DataFrame:
    """Report the yield of many plants, each alone and all together.

    The weather and the map's error are correlated as they are between the places. The plants' own planes and
    systems come before the arguments.

    Returns
    -------
    pandas.DataFrame
        A row for each plant, with its `energy_mwh` a year, its `pvout` and exceedance values in kWh/kWp a day (a year
        with `totals`), and its worst days in kWh/kWp a day. `attrs["overall"]` has the same for all plants together.
        `attrs["each_alone"]` has what the plants' own figures add up to, so the difference is what spreading them
        gains.

    Examples
    --------
    >>> joint = siamsun.portfolio("plants.csv", years=30).attrs["overall"]["energy_p90_mwh"]
    """
    request = Request.of(PortfolioOptions, options, plants=plants)
    fleet = fleet_of(request)
    years = max(request.options["years"], FEWEST_YEARS)
    if years != request.options["years"]:
        notify(
            f"--years {request.options['years']} is too few to give the spread between years, so {years} are simulated."
        )
    daily_yields, worst_spells = _figures(fleet, years)
    span, days = ("year", 365) if request.options["totals"] else ("day", 1)
    figures = {name: values * days for name, values in daily_yields.items()} | worst_spells

    capacity_mw = float(fleet.megawatts.sum())
    overall = {
        "plants": fleet.shares.size,
        "capacity_mw": capacity_mw,
        "years": years,
        "stations": fleet.simulation.climate.source,
        "pvout_units": f"kWh/kWp a {span}",
        "worst_units": "kWh/kWp a day",
        **_annual_energies(_together(daily_yields), capacity_mw),
        **_together(figures),
    }
    each_alone = _annual_energies(_each_alone(daily_yields, fleet), capacity_mw) | _each_alone(figures, fleet)
    facts = {
        "overall": overall,
        "each_alone": each_alone,
        "system": {name: value for name, value in fleet.simulation.system.described.items() if name != "mount"},
        "siamsun_product": "portfolio",
    }
    return with_facts(_table(fleet, daily_yields["pvout"], figures), request.inputs, facts)


def _figures(fleet: Fleet, years: int) -> tuple[Figures, Figures]:
    """Return the annual mean yields with their spread, and the yields of the worst spells, all in kWh/kWp a day."""
    mean, map_se = fleet.long_term_yield()
    simulated = fleet.simulated_years(years)
    year_sd = simulated.mean.std(axis=0, ddof=1)
    yields = {"pvout": mean, "pvout_se": map_se, "pvout_year_sd": year_sd}
    for level, share_of_years in LEVELS.items():
        yields[f"pvout_{level}"] = np.maximum(mean - ndtri(share_of_years) * np.hypot(year_sd, map_se), 0)
    spells = {}
    for days, worst in simulated.worst.items():
        typical, one_in_ten = np.quantile(worst, [0.5, 0.1], axis=0)
        spells[f"worst_{days}_typical"] = typical
        spells[f"worst_{days}_one_in_ten"] = one_in_ten
    return yields, spells


def _together(figures: Figures) -> dict[str, float]:
    """Return each figure of all the plants together."""
    return {name: float(values[-1]) for name, values in figures.items()}


def _each_alone(figures: Figures, fleet: Fleet) -> dict[str, float]:
    """Return the mean of the plants' own values of each figure, weighted by their capacity."""
    return {name: float(values[:-1] @ fleet.shares) for name, values in figures.items()}


def _annual_energies(daily_yields: dict[str, float], capacity_mw: float) -> dict[str, float]:
    """Return the MWh a year at each level of exceedance, from the yields in kWh/kWp a day."""
    return {f"energy_{level}_mwh": daily_yields[f"pvout_{level}"] * 365 * capacity_mw for level in LEVELS}


def _table(fleet: Fleet, daily_yield: np.ndarray, figures: Figures) -> pd.DataFrame:
    """Return the plants' own rows."""
    sites = fleet.plants.sites
    settings = own_setting_names([*PLANE_COLUMNS, *fleet.plants.settings])
    rows = [group.rows for group in fleet.groups]
    setups = in_table_order(rows, [setup_of(group.tile, settings) for group in fleet.groups])
    columns = {
        "plant": sites.names,
        "lat": sites.lat,
        "lon": sites.lon,
        "capacity_mw": fleet.megawatts,
        **{name: setups.pop(name) for name in PLANE_COLUMNS},
        "energy_mwh": (daily_yield[:-1] * 365 * fleet.megawatts).astype(np.float32),
    }
    columns |= {name: values[:-1].astype(np.float32) for name, values in figures.items()}
    return pd.DataFrame(columns | setups)
