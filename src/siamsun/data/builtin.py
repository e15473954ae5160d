"""The tables and geography that ship with the package. data/SOURCES.md credits each."""

import csv
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from siamsun.core.station_table import StationTable
from siamsun.weather.parameters import Weather

if TYPE_CHECKING:
    from siamsun.interpolation.elevation import Elevation

DATA = Path(__file__).parent
_TEXT_COLUMNS = ("station", "source", "inferred")
# elevation.npz counts heights in steps of this many metres.
_HEIGHT_STEP_M = 28
# Its grid has this many cells to a degree, and these edges in degrees.
_HEIGHTS_PER_DEGREE = 12
_HEIGHTS_NORTH = 26
_HEIGHTS_WEST = -180


@dataclass(frozen=True)
class Listing:
    """What the user is told of a built-in station table."""

    summary: str
    """The coefficients that it holds."""
    source: str
    """The credit for them."""
    warning: str = ""
    """The notice that is given whenever it is used."""


_TWO_NETWORKS = (
    "Department of Alternative Energy Development and Efficiency (DEDE), Thailand; sensors at PV sites, "
    "collected at Chulalongkorn University; NASA POWER; ERA5 (ECMWF, Copernicus) and PVGIS (EC JRC); "
    "sunshine normals of the Thai Meteorological Department"
)
TABLES = {
    "thailand2": Listing(
        summary="C0–C4 and calibrated a, b, from two networks of 2020–2023, checked, corrected for shade, and carried "
        "to the long term",
        source=_TWO_NETWORKS,
    ),
    "thailand": Listing(
        summary="C0–C4 and calibrated a, b, from two networks of 2020–2023, carried to the long term",
        source=_TWO_NETWORKS,
    ),
    "dede2023": Listing(
        summary="C0–C4 and calibrated a, b, fitted to a single year of pyranometer records, 2023",
        source="Department of Alternative Energy Development and Efficiency (DEDE), Thailand; "
        "sunshine normals of the Thai Meteorological Department",
    ),
    "exell1984": Listing(
        summary="C0–C4 as printed; Songkhla's C3 is inferred",
        source="Exell (1984), J. Sci. Soc. Thailand 10, 53–56",
    ),
    "keawsang": Listing(
        summary="a, b as printed; they run high",
        source="Keawsang-in, Ratjiranukool and Ratjiranukool, Estimation of solar radiation using Angstrom-Prescott "
        "model and interpolation of empirical coefficients in Thailand",
        warning="keawsang's a and b are as printed, and have a bias: "
        "they run well above pyranometers (see docs/accuracy.md), and "
        "14–46% above that paper's own means at nine of its eleven stations. Leave out --stations for calibrated ones.",
    ),
    "temperature": Listing(
        summary="the temperature-range model, as far as it is legible; weak in the south",
        source="Models for the estimation of global solar radiation from ambient air "
        "temperature for Thailand (no author named)",
    ),
}
# The tables that were fitted to records, which a user may well score them against. The others come from papers.
FITTED_TABLES = ("thailand2", "thailand", "dede2023")
# The tables that go with the built-in background, which a file or a DataFrame of them cannot hold.
WITH_BACKGROUND = ("thailand2", "thailand")
# The table that each model uses unless it is given another.
DEFAULT_TABLES = {"exell": "thailand2", "angstrom": "thailand2", "temperature": "temperature"}
# The file that holds the hours' parameters of each fit of the shaped generator.
SHAPED_HOURS = {"shaped": "weather.json", "shaped2": "weather_shaped2.json"}
# The table of the seasonal curves that drive each model that needs them.
NORMALS = {"angstrom": "sunshine_normals", "temperature": "range_normals"}


def _read_json(file_name: str) -> Any:
    return json.loads((DATA / file_name).read_text(encoding="utf-8"))


def columns_of(name: str) -> dict[str, np.ndarray]:
    """Return every column of a built-in table, by its title. An empty cell among numbers is NaN."""
    with (DATA / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {}
    for title in rows[0]:
        cells = [row[title] for row in rows]
        if title in _TEXT_COLUMNS:
            columns[title] = np.array(cells, object)
        else:
            columns[title] = np.array([float(cell or "nan") for cell in cells])
    return columns


def table(name: str) -> StationTable:
    """Return one of `TABLES`, one of the tables that `NORMALS` names, or air_normals."""
    columns = columns_of(name)
    lat, lon = columns.pop("lat"), columns.pop("lon")
    numbers = {title: column for title, column in columns.items() if title not in _TEXT_COLUMNS}
    known_error = _read_json("known_errors.json").get(name, 0.0)
    return StationTable(name, columns["station"], lat, lon, numbers, known_error)


@cache
def fitted_parameters() -> dict[str, dict[str, Any]]:
    """Return the stored parameters of the built-in tables' surfaces, by the key of each `FieldGroup`."""
    return _read_json("fitted_parameters.json")


def background_weights() -> dict[str, Any]:
    """Return the weights of the built-in background: its `constant`, its `terrain` terms and its `bumps`.

    Each bump is its latitude, its longitude and its width in degrees, and then its weight.
    """
    return _read_json("background.json")


def default_hourly(table_name: str) -> str:
    """Return the choice of --hourly that goes with a station table.

    Stored commands name their table but not their hours, so the choice for a table must never change.
    """
    return "shaped2" if table_name == "thailand2" else "shaped"


def weather(distribution: str = "skewed", hourly: str = "shaped") -> Weather:
    """Return the fitted parameters of random weather, for a law of the days and a generator of the hours.

    Any but the skewed law and the shaped generator keep parameters of their own, which rest on DEDE's 2023 alone.
    """
    of_defaults = _read_json("weather.json")
    of_others = _read_json("weather_dede2023.json")
    of_days = of_defaults if distribution == "skewed" else of_others
    of_hours = _read_json(SHAPED_HOURS[hourly]) if hourly in SHAPED_HOURS else of_others
    parameters: dict[str, Any] = {}
    for name in of_defaults:
        value = of_hours[name] if name.startswith("hour") else of_days[name]
        parameters[name] = tuple(value) if isinstance(value, list) else value
    return Weather(**parameters)


@cache
def huq_tables() -> np.ndarray:
    """Return Exell and Huq's percentages of hourly clearness.

    The axes are (station, period, class of daily total from the lowest, class of clearness).
    """
    # The first three columns name the station, the period and the class of daily total.
    percentages = np.loadtxt(DATA / "huq1978.csv", delimiter=",", skiprows=1, usecols=range(3, 13))
    return percentages.reshape(2, 8, 6, 10)


@cache
def provinces() -> list[dict[str, Any]]:
    """Return Thailand's provinces, as GeoJSON features with the properties `name` and `name_th`."""
    return _read_json("provinces.geojson")["features"]


@cache
def elevation() -> "Elevation":
    """Return heights in metres at 5′, all round the world from 26°S to 26°N."""
    # The import is late because it brings in numba, which a request that is refused should not wait for.
    from siamsun.interpolation.elevation import Elevation

    with np.load(DATA / "elevation.npz") as stored:
        heights = stored["steps"].astype(np.int16) * np.int16(_HEIGHT_STEP_M)
    return Elevation(
        heights,
        per_degree=_HEIGHTS_PER_DEGREE,
        north=_HEIGHTS_NORTH * _HEIGHTS_PER_DEGREE,
        west=_HEIGHTS_WEST * _HEIGHTS_PER_DEGREE,
    )
