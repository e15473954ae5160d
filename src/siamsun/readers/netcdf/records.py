"""The user's NetCDF grids of sunshine or temperature, in one file or several."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import xarray as xr

from siamsun.core.cached import cached
from siamsun.core.grid import Box
from siamsun.core.period import dates_of, day_number, month_lengths, months_of
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.options.declared import RecordOptions
from siamsun.physics.angstrom import day_length
from siamsun.readers.netcdf.files import open_netcdf, values_of
from siamsun.readers.netcdf.space import placed
from siamsun.readers.netcdf.steps import Steps, days_of_keys, steps_of
from siamsun.readers.plausibility import AIR_LIMITS_C, SUNSHINE_SLACK_H
from siamsun.readers.tables.header import role_of
from siamsun.readers.tables.units import Unit, given_units, in_celsius, settle_unit, unit_in
from siamsun.readers.tables.words import GAP_NUMBERS

_NAMES = {
    **dict.fromkeys(("sund", "sdu", "duration_of_sunshine", "sunshine_duration"), "sunshine"),
    **dict.fromkeys(("mx2t", "mx2t24", "tmx", "temperature_2m_max"), "tmax"),
    **dict.fromkeys(("mn2t", "mn2t24", "tmn", "temperature_2m_min"), "tmin"),
}
_QUANTITIES = ("sunshine", "tmax", "tmin")


@dataclass(frozen=True)
class Piece:
    """One quantity in one file."""

    quantity: str
    variable: xr.DataArray
    unit: Unit
    steps: Steps

    def read(self, index: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
        """(step, row, column) in hours or °C."""
        part = self.variable.isel({"y": rows, "x": columns} | ({self.steps.dim: index} if self.steps.dim else {}))
        values = values_of(part.transpose(..., *filter(None, [self.steps.dim]), "y", "x"))
        values[np.isin(values, np.array(GAP_NUMBERS, np.float32))] = np.nan
        # ERA5 parts its final values and its early ones by `expver`; each step has one or the other.
        values = np.fmax.reduce(values.reshape(-1, index.size, *values.shape[-2:]), axis=0)
        return values * self.unit.factor if self.quantity == "sunshine" else in_celsius(values, self.unit.name)


@dataclass(frozen=True)
class GriddedRecords:
    """Values stay in the files until they are asked for, so every worker must see the same paths."""

    source: str
    pieces: list[Piece]
    cells: Axes | Mesh
    key: np.ndarray
    """Of every step, in order, as in `Steps`."""
    monthly: bool

    @cached
    def day(self) -> np.ndarray:
        return days_of_keys(self.key)

    @cached
    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        return self.cells.centres()

    @property
    def has_sunshine(self) -> bool:
        return self.pieces[0].quantity == "sunshine"

    def read(
        self, steps: np.ndarray, rows: slice, columns: slice
    ) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """(step, row, column) relative sunshine or temperature range, with NaN for gaps and impossible values;
        where the impossible ones are; and the values in hours a day or °C."""
        lat, day = self.centres[0][rows, columns], self.day[steps][:, None, None]
        values = {piece.quantity: np.full((steps.size, *lat.shape), np.nan, np.float32) for piece in self.pieces}
        for piece in self.pieces:
            _, ours, theirs = np.intersect1d(self.key[steps], piece.steps.key, return_indices=True)
            if ours.size:
                values[piece.quantity][ours] = piece.read(theirs, rows, columns)
                if piece.unit.per == "month":
                    values[piece.quantity][ours] /= month_lengths(months_of(day[ours]))
        if self.has_sunshine:
            by_row = (lat == lat[:, :1]).all()
            length = day_length(lat[:, :1] if by_row else lat, day_number(day + 14 * self.monthly))
            wrong = (values["sunshine"] < 0) | (values["sunshine"] > length + SUNSHINE_SLACK_H)
            driver = np.minimum(values["sunshine"] / length, 1)
        else:
            driver = values["tmax"] - values["tmin"]
            wrong = (driver < 0) | (values["tmin"] < AIR_LIMITS_C[0]) | (values["tmax"] > AIR_LIMITS_C[1])
        return np.where(wrong, np.nan, driver), wrong, values


def read_gridded(paths: Sequence[Path], model: str | None, box: Box, options: RecordOptions) -> GriddedRecords:
    """Open the part of the files around `box`."""
    source, chosen = some(paths, 3), options["column"] or {}
    files = [(path, *placed(open_netcdf(path, decode_times=False), path)) for path in paths]
    names = [str(name) for _, data, _ in files for name, v in data.data_vars.items() if {"y", "x"} <= set(v.dims)]
    for role, name in chosen.items():
        if role not in _QUANTITIES or name not in names:
            raise InputError(
                f"--column {role}={name}: name sunshine, tmax or tmin among {some(names, 20)} of {source}."
            )
    if len(set(chosen.values())) < len(chosen):
        raise InputError(
            "--column gives one variable two roles. Name it tmax in one file and tmin in the other, as with "
            "cdo chname,t2m,tmax."
        )
    roles = [_roles(data, path, chosen) for path, data, _ in files]
    found = {role for each in roles for role in each}
    wanted = ["sunshine"] if model == "angstrom" or (model is None and "sunshine" in found) else ["tmax", "tmin"]
    if not found >= set(wanted):
        raise InputError(
            f"{source} has the variables {some(dict.fromkeys(names), 10)}, but estimate needs "
            f"{'sunshine, or tmax and tmin' if model is None else ' and '.join(wanted)}. Add the file that has the "
            "other, or say which is which with --column ROLE=NAME."
        )
    pieces, grids = [], []
    for (path, data, cells), own in zip(files, roles, strict=True):
        rows, columns = _window(cells, box, path)
        if not (taken := [role for role in wanted if role in own]):
            notify(f"{path} has no {' or '.join(wanted)}, and was not used.")
            continue
        pieces += [
            _piece(role, data.isel(y=rows, x=columns), own[role], path, options["input_units"]) for role in taken
        ]
        grids.append(cells.part(rows, columns))
        first, last = np.array(grids[0].centres()), np.array(grids[-1].centres())
        if first.shape != last.shape or not np.allclose(first, last, rtol=0, atol=1e-4):
            raise InputError(f"{path} is on another grid than {paths[0]}. Regrid one to the other.")
    keys = np.unique(np.concatenate([piece.steps.key for piece in pieces]))
    if all(piece.steps.key.size == 1 for piece in pieces) and keys.size > 2 and np.diff(days_of_keys(keys)).min() >= 28:
        # A file a month.
        pieces = [replace(p, steps=replace(p.steps, key=p.steps.key // 32 * 32, monthly=True)) for p in pieces]
    return GriddedRecords(source, pieces, grids[0], _keys(source, pieces), pieces[0].steps.monthly)


def _roles(data: xr.Dataset, path: Path, chosen: Mapping[str, str]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for name, variable in ((str(name), v) for name, v in data.data_vars.items() if {"y", "x"} <= set(v.dims)):
        standard = str(variable.attrs.get("standard_name", ""))
        extreme = re.search(r"time: (max|min)imum", str(variable.attrs.get("cell_methods", "")))
        role = _NAMES.get(name.lower()) or _NAMES.get(standard) or (role_of(name) or ("",))[0]
        is_air = standard == "air_temperature" or name.lower() in ("t2m", "tas", "2t")
        role = role or (f"t{extreme[1]}" if extreme and is_air else "")
        if (
            role in _QUANTITIES
            and role not in chosen
            and name not in chosen.values()
            and roles.setdefault(role, name) != name
        ):
            raise InputError(f"{path}: both {roles[role]} and {name} are {role}. Choose with --column {role}=NAME.")
    return roles | {role: name for role, name in chosen.items() if name in data.data_vars}


def _window(cells: Axes | Mesh, box: Box, path: Path) -> tuple[slice, slice]:
    rows, columns = cells.window(box)
    lat, lon = cells.part(rows, columns).centres()
    if min(lat.shape) >= 2:
        # Some centre is in the box, or the box lies within the cells.
        inside = (box[0] <= lon) & (lon <= box[2]) & (box[1] <= lat) & (lat <= box[3])
        if inside.any() or covered(cells.part(rows, columns), box).any():
            return rows, columns
    raise InputError(
        "{} covers {:g},{:g},{:g},{:g} (W,S,E,N), none of the map. Set --bbox or --region.".format(path, *cells.box)
    )


def covered(cells: Axes | Mesh, box: Box) -> np.ndarray:
    """Whether the grid reaches each of some places spread over a box."""
    share = np.linspace(0.01, 0.99, 15)
    lat, lon = np.meshgrid(box[1] + share * (box[3] - box[1]), box[0] + share * (box[2] - box[0]))
    _, down, _, across = cells.locate(lat.ravel(), lon.ravel())
    return np.isfinite(down + across)


def _piece(quantity: str, data: xr.Dataset, name: str, path: Path, input_units: str | None) -> Piece:
    variable, where = data[name], f"{path}, variable {name}"
    steps = steps_of(data, variable, path)
    if extra := [dim for dim in variable.dims if dim not in (steps.dim, "y", "x", "expver") and data.sizes[dim] > 1]:
        raise InputError(f"{where} has the dimension {some(extra)} besides time and space. Select one of its values.")
    stated = unit_in(str(variable.attrs.get("units", "")), quantity) or unit_in(name, quantity)
    unit = settle_unit(where, quantity, stated, given_units(input_units))
    summed = re.search(r"time: sum(?! within days)", str(variable.attrs.get("cell_methods", "")))
    if quantity == "sunshine" and summed and steps.monthly and unit.per is None:
        # Tools that average days into months leave the days' "sum" standing, so values that fit in a day are a day's.
        sample = Piece(quantity, variable, unit, steps).read(
            np.arange(min(steps.key.size, 12)), slice(None), slice(None)
        )
        unit = replace(unit, per="month" if (sample > 24).any() else "day")
    if unit.per == "month" and steps.key.size == 1:
        steps = replace(steps, key=steps.key // 32 * 32, monthly=True)
    if unit.per == "month" and not steps.monthly:
        raise InputError(f"{path} has a step for each day, so its sunshine cannot be a total for the month.")
    return Piece(quantity, variable, unit, steps)


def _keys(source: str, pieces: list[Piece]) -> np.ndarray:
    if len({piece.steps.monthly for piece in pieces}) > 1:
        raise InputError(f"{source}: some files have days, and others months. Give files of one kind.")
    for quantity in {piece.quantity for piece in pieces}:
        keys, counts = np.unique(
            np.concatenate([p.steps.key for p in pieces if p.quantity == quantity]), return_counts=True
        )
        if (counts > 1).any():
            raise InputError(
                f"{source} has several steps of {quantity} on {dates_of(days_of_keys(keys[counts > 1])[0])}: make it "
                "daily or monthly first, and give each step once."
            )
    return np.unique(np.concatenate([piece.steps.key for piece in pieces]))
