"""The report on one place, or on each of many.

request/places.py finds the places, their climate and their skylines. The engine then gives the same long-term layers
as it does for the atlas, and this file lays them out as a table. cli/site_reports.py prints that table, and
pictures/site_page.py draws it.
"""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from siamsun.climate.annual import over_year
from siamsun.climate.map_error import MapError
from siamsun.core.cells import Cells
from siamsun.core.exceedance import pvout_spread
from siamsun.core.period import default_year, months_of
from siamsun.core.units import MJ_PER_KWH, UNITS
from siamsun.core.variables import GROUND_LAYERS, MONTH_ERROR, MONTHLY_LAYERS, SINGLE_LAYERS, SITE_ROWS
from siamsun.engine.blocks import block
from siamsun.engine.layers import long_term, months_of_tile
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.interpolation.distance import nearest
from siamsun.options.positional import LatitudeArgument, LongitudeArgument
from siamsun.options.products import SiteOptions
from siamsun.options.signature import public
from siamsun.products.parts.sensor_comparison import sensor_comparison
from siamsun.products.parts.sites import groups_of, in_table_order, own_setting_names, setup_of
from siamsun.products.parts.tables import with_facts
from siamsun.pv.system import STAGES
from siamsun.readers.tables.places import Sites
from siamsun.request.places import PlacedSimulation, simulation_at_sites
from siamsun.request.request import Request

Layers = dict[str, np.ndarray]
_STEEPEST_TRIED = 60
_SEASONS = {"November to February": (11, 12, 1, 2), "March to May": (3, 4, 5), "June to October": (6, 7, 8, 9, 10)}


@public
def site(lat: LatitudeArgument = None, lon: LongitudeArgument = None, **options: Unpack[SiteOptions]) -> pd.DataFrame:
    """Report the long-term light and PV yield of one place, or of each of a table of `sites`.

    The sites' own planes and systems come before the arguments. `lat` may also be a pasted position.

    Returns
    -------
    pandas.DataFrame
        Thirteen rows for each site, whose `month` is "Jan" … "Dec" and "year". The column `units` names the unit of
        radiation, and `attrs["pvout_units"]` that of the yield. The year's row also has `optimal_tilt`, the exceedance
        values and the two uncertainties; among several sites, it says how far `pvout` is behind the best one's.
        Settings that the rows of `sites` have, such as `tilt`, are columns too, and a capacity adds `energy_mwh`.
        `ghi_month_se` is the error of each month. With `measured`, the year's row also has the figures of the map
        alone, such as `map_ghi` and `map_pvout_p90`, and those of the `nearest_sensor` alone, such as `record_ghi`.
        `siamsun.plot` makes a page of the report.

    Examples
    --------
    >>> report = siamsun.site(13.73, 100.56, units="kWh")
    """
    request = Request.of(SiteOptions, options)
    placed = simulation_at_sites(request, lat, lon)
    places = placed.table.sites
    error = MapError.of(placed.simulation.climate)
    layers = _long_term_layers(placed, error)
    if places.lat.size == 1:
        ((_, tile),) = groups_of(placed)
        facts = _facts(tile.simulation) | _details(tile.simulation, tile.cells)
    else:
        facts = _facts(placed.simulation)
        layers |= _behind_the_best(layers, error, places)
    table = _table(layers, placed)
    for name, values in _map_and_record_alone(placed).items():
        table[name] = np.repeat(values, len(SITE_ROWS))
        table[name] = table[name].where(table["month"] == "year")
    return with_facts(table, request.inputs, facts)


def _map_and_record_alone(placed: PlacedSimulation) -> Layers:
    """Return the (site,) figures of the map alone and of the nearest sensor alone, if the user gave sensors."""
    climate = placed.simulation.climate
    if climate.update is None:
        return {}
    map_alone = replace(placed.simulation, climate=replace(climate, update=None))
    error = MapError.of(map_alone.climate)
    layers = _long_term_layers(placed._replace(simulation=map_alone), error)
    return sensor_comparison(layers, error, climate.update.sensors, placed.table.sites)


def _long_term_layers(placed: PlacedSimulation, error: MapError) -> Layers:
    """Return every long-term layer as (month, site) or (site,), and the settings that differ with the table's rows."""
    settings = own_setting_names(placed.table.settings)
    rows = []
    parts = []
    for group_rows, tile in groups_of(placed):
        rows.append(group_rows)
        parts.append(long_term(tile.simulation, error, tile.cells) | setup_of(tile, settings))
    return in_table_order(rows, parts)


def _table(layers: Layers, placed: PlacedSimulation) -> pd.DataFrame:
    """Lay the layers out with a row for each month and one for the year, site after site."""
    places = placed.table.sites
    simulation = placed.simulation
    count = places.lat.size
    columns: dict[str, Any] = {
        "site": np.repeat(places.names, len(SITE_ROWS)),
        "lat": np.repeat(places.lat, len(SITE_ROWS)),
        "lon": np.repeat(places.lon, len(SITE_ROWS)),
        "month": np.tile(SITE_ROWS, count),
    }
    for name in (*MONTHLY_LAYERS, "sun_hours"):
        if name in layers:
            columns[name] = np.vstack([layers[name], layers[f"{name}_annual"]]).T.ravel()
    blank_months = np.full((12, count), np.nan, np.float32)
    for name in (*SINGLE_LAYERS, *GROUND_LAYERS, "behind_best_pct", "behind_best_se_pct"):
        if name in layers:
            columns[name] = np.vstack([blank_months, layers[name]]).T.ravel()
    stations = simulation.climate.all_stations
    closest, _ = nearest(stations.lat, stations.lon, places.lat, places.lon)
    columns["nearest_station"] = np.repeat(stations.names[closest], len(SITE_ROWS))
    columns["units"] = simulation.unit.cf
    for name in own_setting_names(placed.table.settings):
        columns[name] = np.repeat(layers[name], len(SITE_ROWS))
    if placed.table.megawatts is not None:
        days = 1 if simulation.unit.totals else np.tile([*default_year("month").lengths, 365], count)
        columns["capacity_mw"] = np.repeat(placed.table.megawatts, len(SITE_ROWS))
        columns["energy_mwh"] = (columns["pvout"] * days * columns["capacity_mw"]).astype(np.float32)
    columns[MONTH_ERROR] = np.vstack([layers[MONTH_ERROR], blank_months[0]]).T.ravel()
    return pd.DataFrame(columns)


def _facts(simulation: Simulation) -> dict[str, Any]:
    """Return the station table, the yield's unit, and the plane and the PV system of the rows that have none."""
    return {
        **vars(simulation.plane),
        **simulation.system.described,
        "stations": simulation.climate.source,
        "pvout_units": simulation.unit.pvout.cf,
        "siamsun_product": "site",
    }


def _details(simulation: Simulation, cell: Cells) -> dict[str, Any]:
    """Return what is said only of a single site: its height in metres, its losses, its mean days and any skyline."""
    details = {
        "elevation": round(float(simulation.air.heights(cell.lat, cell.lon)[0])),
        "stage_losses": _stage_losses(simulation, cell),
        "mean_days": _mean_days(simulation, cell),
    }
    if simulation.skylines:
        details["skyline"] = simulation.skylines.degrees[0].astype(float).round(2).tolist()
        if not simulation.system.tracks:
            details["best_under_skyline"] = _best_under_skyline(simulation, cell)
    return details


def _best_under_skyline(simulation: Simulation, cell: Cells) -> dict[str, float]:
    """Return the whole degree of tilt that collects most light under the skyline, at the azimuth of the site's plane.

    With it comes its gain over the best tilt of the open site, in percent.
    """
    site = Tile(simulation, cell)
    tilts = np.append(np.arange(_STEEPEST_TRIED + 1.0), site.optimal_tilt)
    plane = replace(simulation.plane, tilt=tilts, azimuth=site.azimuth[0])
    copies = Cells.at(np.repeat(cell.lat, tilts.size), np.repeat(cell.lon, tilts.size))
    gti = over_year(months_of_tile(Tile(replace(simulation, plane=plane), copies), ["gti"])["gti"])
    best = gti.argmax()
    return {"tilt": round(float(tilts[best]), 1), "gain_pct": round(100 * float(gti[best] / gti[-1] - 1), 2)}


def _stage_losses(simulation: Simulation, cell: Cells) -> dict[str, float]:
    """Return the percent that each stage of the PV system takes of the energy that reaches it."""

    def annual_mean(name: str, simulation: Simulation) -> np.ndarray:
        return over_year(months_of_tile(Tile(simulation, cell), [name])[name])

    energies = [annual_mean("gti", simulation) / MJ_PER_KWH]
    for stage in STAGES:
        up_to_stage = replace(simulation.system, last_stage=stage)
        energies.append(annual_mean("pvout", replace(simulation, system=up_to_stage)))
    percent_lost = 100 * (1 - np.ravel(energies[1:]) / np.ravel(energies[:-1]))
    # Adding zero turns −0 into 0.
    return dict(zip(STAGES, (percent_lost.round(2) + 0).tolist(), strict=True))


def _mean_days(simulation: Simulation, cell: Cells) -> dict[str, list[float]]:
    """Return, for each season, the mean power in each of the 24 clock hours, in kW for each kWp."""
    year = default_year("hour")
    tile = Tile(replace(simulation, unit=replace(UNITS["W"], hourly=True)), cell)
    power = block(tile, ["pvout"], year, [0])["pvout"].reshape(-1, 24).astype(float)
    month_of_day = months_of(year.days) % 12 + 1
    return {
        season: power[np.isin(month_of_day, months)].mean(axis=0).round(4).tolist()
        for season, months in _SEASONS.items()
    }


def _behind_the_best(layers: Layers, error: MapError, places: Sites) -> Layers:
    """Return how far each site's pvout is below the best one's, and the map's standard error in that difference.

    Both are in percent of the best. Sites near each other share most of their error.
    """
    pvout = layers["pvout_annual"].astype(float)
    best = [int(pvout.argmax())]
    map_se = pvout_spread(layers, "ghi_se")
    correlation = error.correlation(places.lat, places.lon, places.lat[best], places.lon[best])[:, 0]
    variance = map_se**2 + map_se[best] ** 2 - 2 * correlation * map_se * map_se[best]
    amounts = {"behind_best_pct": pvout[best] - pvout, "behind_best_se_pct": np.sqrt(np.maximum(variance, 0))}
    return {name: (100 * amount / pvout[best]).round(2).astype(np.float32) for name, amount in amounts.items()}
