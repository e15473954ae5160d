"""The joint yield of many plants, in weather that is coherent between them."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from dask.system import CPU_COUNT
from scipy.special import ndtri

from siamsun.climate.model import MapError
from siamsun.core.cells import Cells
from siamsun.core.period import Period
from siamsun.core.variables import LEVELS, UNITS, scale_of
from siamsun.engine.blocks import block
from siamsun.engine.layers import long_term, pvout_se
from siamsun.engine.request import Request
from siamsun.engine.simulation import Plane, Simulation
from siamsun.engine.sites import simulation_at, time_index
from siamsun.engine.tile import Tile
from siamsun.readers.tables.plants import Plants, read_plants

FEWEST_YEARS = 30
SPELLS = (1, 3, 7)
_NAMES = ("pvout",)


@dataclass(frozen=True)
class Fleet:
    plants: Plants
    simulation: Simulation
    groups: list[tuple[np.ndarray, Tile]]
    """The plants of each mount, and their tile."""

    @classmethod
    def of(cls, request: Request, plants: Plants) -> "Fleet":
        sites, options = plants.sites, request.options
        simulation = replace(simulation_at(request, sites, random=True), unit=UNITS["kWh"])
        tilt = np.where(np.isnan(plants.tilt), np.inf if options["tilt"] == "optimal" else options["tilt"], plants.tilt)
        azimuth, mount = (
            np.nan_to_num(plants.azimuth, nan=options["azimuth"]),
            np.where(plants.mount == "", options["mount"], plants.mount),
        )
        groups = []
        for name in np.unique(mount):
            own = np.flatnonzero(mount == name)
            plane = Plane(np.where(np.isinf(tilt[own]), np.nan, tilt[own]), azimuth[own], options["albedo"])
            mounted = replace(simulation, plane=plane, system=replace(simulation.system, mount=str(name)))
            groups.append((own, Tile.prepared(mounted, _NAMES, False, Cells.at(sites.lat[own], sites.lon[own]))))
        return cls(replace(plants, azimuth=azimuth, mount=mount), simulation, groups)

    def output(self, period: Period, member: int) -> np.ndarray:
        """(step, plant) kWh for each kWp a day."""
        out = np.empty((period.size, self.plants.megawatts.size), np.float32)
        for own, tile in self.groups:
            out[:, own] = block(tile, _NAMES, period, [member])["pvout"][:, 0, 0]
        return out

    @property
    def shares(self) -> np.ndarray:
        return self.plants.megawatts / self.plants.megawatts.sum()


def _years(period: Period) -> Iterator[Period]:
    edges = replace(period, step="year").edges.tolist()
    return (Period(first, after - 1, period.step) for first, after in pairwise(edges))


def _each_year(function: Callable[[Period], np.ndarray], period: Period) -> list[np.ndarray]:
    """A year at a time keeps the memory small."""
    with ThreadPoolExecutor(CPU_COUNT) as pool:
        return list(pool.map(function, _years(period)))


def _mean_and_worst(fleet: Fleet, year: Period) -> np.ndarray:
    """A year's mean and the lowest means of each of `SPELLS` days: for each plant, and last for them all."""
    days = fleet.output(year, 0).astype(float)
    sums = np.cumsum(np.vstack([np.zeros(days.shape[1] + 1), np.column_stack([days, days @ fleet.shares])]), axis=0)
    return np.array([sums[-1] / len(days), *((sums[n:] - sums[:-n]).min(axis=0) / n for n in SPELLS)])


def report(request: Request, source: Any) -> pd.DataFrame:
    fleet = Fleet.of(request, read_plants(source, request.options["skip_invalid"]))
    plants, shares, sites = fleet.plants, fleet.shares, fleet.plants.sites
    error, (mean, map_se, tilt) = MapError.of(fleet.simulation.climate), np.empty((3, shares.size))
    for own, tile in fleet.groups:
        layers = long_term(replace(tile.simulation, seed=None), error, tile.cells)
        mean[own], map_se[own] = layers["pvout_annual"], pvout_se(layers)
        tilt[own] = np.nan if tile.tilt is None else tile.tilt
    count = max(request.options["years"], FEWEST_YEARS)
    years = np.array(_each_year(partial(_mean_and_worst, fleet), Period.between(None, None, "day", count)))
    # Each has a value for every plant, and last one for them all.
    joint_se = np.sqrt(
        shares * map_se @ error.correlation(sites.lat, sites.lon, sites.lat, sites.lon) @ (shares * map_se)
    )
    mean, map_se, year_sd = np.append(mean, mean @ shares), np.append(map_se, joint_se), years[:, 0].std(axis=0, ddof=1)
    per = 365 if request.options["totals"] else 1
    figures = {"pvout": mean * per, "pvout_se": map_se * per, "pvout_year_sd": year_sd * per}
    levels = {level: np.maximum(mean - ndtri(share) * np.hypot(year_sd, map_se), 0) for level, share in LEVELS.items()}
    figures |= {f"pvout_{level}": values * per for level, values in levels.items()}
    for i, days in enumerate(SPELLS, 1):
        figures[f"worst_{days}_typical"], figures[f"worst_{days}_one_in_ten"] = np.quantile(
            years[:, i], [0.5, 0.1], axis=0
        )
    table = pd.DataFrame(
        {
            "plant": sites.names,
            "lat": sites.lat,
            "lon": sites.lon,
            "capacity_mw": plants.megawatts,
            "mount": plants.mount,
            "tilt": tilt.round(2),
            "azimuth": np.where(np.isnan(tilt), np.nan, plants.azimuth),
            "energy_mwh": (mean[:-1] * 365 * plants.megawatts).astype(np.float32),
            **{name: values[:-1].astype(np.float32) for name, values in figures.items()},
        }
    )
    capacity = float(plants.megawatts.sum())

    def summary(pick: Any) -> dict[str, float]:
        energy = {f"energy_{level}_mwh": float(pick(values)) * 365 * capacity for level, values in levels.items()}
        return energy | {name: float(pick(values)) for name, values in figures.items()}

    facts = {"plants": len(table), "capacity_mw": capacity, "years": count, "stations": error.climate.table.source}
    units = {"pvout_units": f"kWh/kWp a {'year' if per > 1 else 'day'}", "worst_units": "kWh/kWp a day"}
    table.attrs = {
        "overall": facts | units | summary(lambda values: values[-1]),
        "each_alone": summary(lambda values: values[:-1] @ shares),
        "system": {key: value for key, value in fleet.simulation.system.described.items() if key != "mount"},
        "siamsun_product": "portfolio",
        "siamsun_inputs": request.inputs,
    }
    return table


def series(request: Request, source: Any) -> pd.DataFrame:
    fleet, period = Fleet.of(request, read_plants(source, request.options["skip_invalid"])), request.period
    joint = np.concatenate(
        _each_year(lambda year: fleet.output(year, request.options["member"] or 0) @ fleet.shares, period)
    )
    capacity, days = fleet.plants.megawatts.sum(), period.lengths
    unit = Simulation.unit_of(request.options)
    columns = {
        "pvout": joint * scale_of("pvout", unit, days),
        "power_mw": joint * capacity / 24,
        "energy_mwh": joint * capacity * days,
    }
    rows = pd.DataFrame(columns, time_index(period), dtype=np.float32)
    rows.attrs = {"pvout_units": unit.pvout.cf, "siamsun_inputs": request.inputs}
    return rows
