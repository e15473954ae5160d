"""The options that all products share, and the shape of what they ask for. Nothing heavy is imported here."""

import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from siamsun.errors import InputError, whole_between
from siamsun.grid import LATITUDE_LIMIT, Grid, parse_box
from siamsun.io import builtin
from siamsun.io.limits import MAX_MEMBERS, Size, check_values
from siamsun.io.paths import PathLike, files_among
from siamsun.io.vectors import find_zones, shore_stations
from siamsun.period import DateLike, Period
from siamsun.region import Region
from siamsun.station_table import StationTable
from siamsun.variables import COEFFICIENTS, CUBE_VARIABLES, FROM_HOURS, MONTHLY_LAYERS, SINGLE_LAYERS, pick

Stations = Any
"""The name of a built-in table, the path of the user's own, or a DataFrame."""
USUAL = ("ghi", "dni", "dhi", "ghi_clear", "ghi_toa", "clearness")
ALL_COEFFICIENTS = (*COEFFICIENTS, *(f"{name}_se" for name in COEFFICIENTS))


@dataclass(frozen=True)
class Options:
    """docs/reference.md describes each."""

    records: Any = None
    res: float = 0.05
    bbox: str | Sequence[float] | None = None
    region: PathLike | None = None
    mask: bool = True
    stations: Stations = None
    method: str = "kriging"
    model: str | None = None
    dem: PathLike | None = None
    drift: bool = True
    start: DateLike | None = None
    end: DateLike | None = None
    years: int = 1
    step: str = "day"
    units: str | None = None
    vars: str | Sequence[str] | None = None
    members: int = 10
    seed: int = 0
    distribution: str = "beta"
    independent: bool = False
    hourly: str = "correlated"
    weather: Mapping[str, Any] | None = None
    tilt: float | str = "optimal"
    azimuth: float = 180.0
    albedo: float = 0.2
    input_units: str | None = None
    positions: Any = None
    date_order: str | None = None
    decimal: str | None = None
    skip_invalid: bool = False

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Options":
        return cls(**{field.name: arguments[field.name] for field in fields(cls) if field.name in arguments})

    @property
    def inputs(self) -> list[str]:
        return files_among([self.records, self.region, self.stations, self.dem, self.positions])

    def command(self, name: str) -> str:
        """The command line that asks for the same."""
        words = ["siamsun", name]
        for field in fields(self):
            value, flag = getattr(self, field.name), f"--{field.name.replace('_', '-')}"
            if value is None or (isinstance(value, str | int | float) and value == field.default):
                continue
            if isinstance(value, bool):
                words.append(flag if value else f"--no-{field.name}")
            elif isinstance(value, Mapping):
                words += [word for key, item in value.items() for word in (flag, f"{key}={_spelled(item)}")]
            else:
                words += [_spelled(value)] if field.name == "records" else [flag, _spelled(value)]
        return shlex.join(words)

    def period(self) -> Period:
        years = whole_between("--years", self.years, 1, 8000)
        if years > 1 and self.end is not None:
            raise InputError("--years and --end both say when the period ends: give one of them.")
        return Period.parse(self.start, self.end, self.step, years)

    def member_count(self) -> int:
        return whole_between("--members", self.members, 1, MAX_MEMBERS, "For more, run again with another --seed.")

    def cube_variables(self, product: str) -> tuple[str, ...]:
        usual: tuple[str, ...] = ("ghi",) if product == "ensemble" else USUAL
        if product == "site" or (self.step == "hour" and product == "ensemble"):
            usual = ("ghi", "dni", "dhi")
        if product == "estimate":
            usual = tuple(name for name in USUAL if name not in FROM_HOURS)
        if product == "site" or self.tilt != "optimal" or self.azimuth != 180:
            usual = (*usual, "gti")
        return pick(self.vars, CUBE_VARIABLES, usual)


def _spelled(value: Any) -> str:
    if hasattr(value, "itertuples"):
        return "TABLE.csv"
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    return ",".join(map(str, value)) if np.ndim(value) else str(value)


@dataclass(frozen=True)
class Area:
    grid: Grid
    region: Region | None
    """None where the whole rectangle is filled."""
    name: str
    kept: float

    @classmethod
    def of(cls, options: Options, table: StationTable | None = None) -> "Area":
        box = None if options.bbox is None else parse_box(options.bbox)
        zones = find_zones(options.region)
        tables = [builtin.table(name) for name in (*builtin.TABLES, *builtin.NORMALS.values())] + (
            [table] if table else []
        )
        shore = shore_stations(zones, *(np.concatenate([getattr(t, axis) for t in tables]) for axis in ("lat", "lon")))
        region = Region(zones.label, zones.region().wkb, shore)
        grid = Grid.covering(box or region.box, options.res)
        if np.abs(grid.lat[[0, -1]]).max() > LATITUDE_LIMIT + 1:
            raise InputError(
                f"--res {grid.res:g} puts cell centres well past latitude 25°, where the models end: use a finer one."
            )
        name = os.path.basename(zones.label)
        if not options.mask:
            return cls(grid, None, name if box is None else "the box " + ",".join(f"{edge:g}" for edge in box), 1.0)
        if not region.overlaps(grid):
            raise InputError(
                f"--bbox {_spelled(box)} lies outside {name}, so every cell would be masked. Add --no-mask to fill it."
            )
        return cls(grid, region, name, region.share_of(grid))

    def size(self, variables: int, steps: int = 1, members: int = 1) -> Size:
        size = Size(variables, steps, members, *self.grid.shape, self.kept)
        check_values(size)
        return size


def size_of(product: str, options: Options) -> Size:
    """The size of a product, from its options alone."""
    area = Area.of(options)
    if product == "atlas":
        return area.size(13 * len(MONTHLY_LAYERS) + len(SINGLE_LAYERS) + len(ALL_COEFFICIENTS))
    if product == "coefficients":
        return area.size(len(pick(options.vars, ALL_COEFFICIENTS, ALL_COEFFICIENTS)))
    members = options.member_count() if product == "ensemble" else 1
    return area.size(len(options.cube_variables(product)), options.period().size, members)
