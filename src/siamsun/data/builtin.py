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


@dataclass(frozen=True)
class Listing:
    summary: str
    source: str
    warning: str = ""


TABLES = {
    "thailand": Listing(
        "C0–C4 and calibrated a, b, from two networks of 2020–2023, carried to the long term",
        "Department of Alternative Energy Development and Efficiency (DEDE), Thailand; sensors at PV sites, collected "
        "at Chulalongkorn University; NASA POWER; ERA5 (ECMWF, Copernicus) and PVGIS (EC JRC); "
        "sunshine normals of the Thai Meteorological Department",
    ),
    "dede2023": Listing(
        "C0–C4 and calibrated a, b, fitted to a single year of pyranometer records, 2023",
        "Department of Alternative Energy Development and Efficiency (DEDE), Thailand; "
        "sunshine normals of the Thai Meteorological Department",
    ),
    "exell1984": Listing(
        "C0–C4 as printed; Songkhla's C3 is inferred", "Exell (1984), J. Sci. Soc. Thailand 10, 53–56"
    ),
    "keawsang": Listing(
        "a, b as printed; they run high",
        "Keawsang-in, Ratjiranukool and Ratjiranukool, Estimation of solar radiation using Angstrom-Prescott model "
        "and interpolation of empirical coefficients in Thailand",
        "keawsang's a and b are as printed, and have a bias: "
        "they run well above pyranometers (see docs/accuracy.md), and "
        "14–46% above that paper's own means at nine of its eleven stations. Leave out --stations for calibrated ones.",
    ),
    "temperature": Listing(
        "the temperature-range model, as far as it is legible; weak in the south",
        "Models for the estimation of global solar radiation from ambient air "
        "temperature for Thailand (no author named)",
    ),
}
DEFAULT_TABLES = {"exell": "thailand", "angstrom": "thailand", "temperature": "temperature"}
NORMALS = {"angstrom": "sunshine_normals", "temperature": "range_normals"}


def _json(name: str) -> Any:
    return json.loads((DATA / name).read_text(encoding="utf-8"))


def columns_of(name: str) -> dict[str, np.ndarray]:
    with (DATA / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return {
        key: np.array([row[key] for row in rows], object)
        if key in _TEXT_COLUMNS
        else np.array([float(row[key] or "nan") for row in rows])
        for key in rows[0]
    }


def table(name: str) -> StationTable:
    """One of `TABLES` or `NORMALS`, or air_normals."""
    columns = columns_of(name)
    numbers = {key: column for key, column in columns.items() if key not in (*_TEXT_COLUMNS, "lat", "lon")}
    error = _json("known_errors.json").get(name, 0.0)
    return StationTable(name, columns["station"], columns["lat"], columns["lon"], numbers, error)


def background_weights() -> dict[str, Any]:
    return _json("background.json")


def weather(distribution: str = "skewed", hourly: str = "shaped") -> Weather:
    """The fitted parameters. The other laws and generators keep their own, which rest on DEDE's 2023 alone."""
    stored: dict[str, Any] = {}
    for key, value in _json("weather.json").items():
        is_current = hourly == "shaped" if key.startswith("hour") else distribution == "skewed"
        value = value if is_current else _json("weather_dede2023.json")[key]
        stored[key] = tuple(value) if isinstance(value, list) else value
    return Weather(**stored)


@cache
def huq_tables() -> np.ndarray:
    """Percentages by (station, period, class of daily total from the lowest, class of clearness)."""
    return np.loadtxt(DATA / "huq1978.csv", delimiter=",", skiprows=1, usecols=range(3, 13)).reshape(2, 8, 6, 10)


@cache
def provinces() -> list[dict[str, Any]]:
    """GeoJSON features with the properties `name` and `name_th`."""
    return _json("provinces.geojson")["features"]


@cache
def elevation() -> "Elevation":
    """Heights at 5′ from 26°S to 26°N."""
    from siamsun.interpolation.elevation import Elevation

    with np.load(DATA / "elevation.npz") as stored:
        return Elevation(stored["steps"].astype(np.int16) * np.int16(28), 12, 26 * 12, -180 * 12)
