"""Which variable of a NetCDF file is sunshine, which Tmax and which Tmin."""

import re
from collections.abc import Mapping, Sequence

import xarray as xr

from siamsun.errors import InputError, some
from siamsun.readers.netcdf.space import grid_names
from siamsun.readers.tables.column_titles import role_of

_ROLES = ("sunshine", "tmax", "tmin")
# The names and standard names that only grids use. Those that a table's column could have are understood too.
_ROLE_OF_NAME = {
    **dict.fromkeys(("sund", "sdu", "duration_of_sunshine", "sunshine_duration"), "sunshine"),
    **dict.fromkeys(("mx2t", "mx2t24", "tmx", "temperature_2m_max"), "tmax"),
    **dict.fromkeys(("mn2t", "mn2t24", "tmn", "temperature_2m_min"), "tmin"),
}
_AIR_TEMPERATURE_NAMES = ("t2m", "tas", "2t")


def check_chosen(chosen: Mapping[str, str], names: Sequence[str], source: str) -> None:
    """Refuse a --column unless it gives each of its roles a different one of these variables."""
    for role, name in chosen.items():
        if role not in _ROLES or name not in names:
            raise InputError(
                f"--column {role}={name}: name sunshine, tmax or tmin among {some(names, 20)} of {source}."
            )
    if len(set(chosen.values())) < len(chosen):
        raise InputError(
            "--column gives one variable two roles. Name it tmax in one file and tmin in the other, as with "
            "cdo chname,t2m,tmax."
        )


def names_by_role(data: xr.Dataset, source: str, chosen: Mapping[str, str]) -> dict[str, str]:
    """Return the name of a file's variable for each role that it has. Those `chosen` with --column come first."""
    names: dict[str, str] = {}
    for name in grid_names(data):
        role = _guessed_role(name, data[name])
        if role not in _ROLES or role in chosen or name in chosen.values():
            continue
        if role in names:
            raise InputError(f"{source}: both {names[role]} and {name} are {role}. Choose with --column {role}=NAME.")
        names[role] = name
    return names | {role: name for role, name in chosen.items() if name in data.data_vars}


def _guessed_role(name: str, variable: xr.DataArray) -> str:
    """Return what a variable holds, by its name, its standard name or its cell methods, or "" if they do not tell."""
    standard_name = str(variable.attrs.get("standard_name", ""))
    for key in (name.lower(), standard_name):
        if key in _ROLE_OF_NAME:
            return _ROLE_OF_NAME[key]
    as_column = role_of(name)
    if as_column is not None:
        role, _ = as_column
        return role
    is_air_temperature = standard_name == "air_temperature" or name.lower() in _AIR_TEMPERATURE_NAMES
    extreme = re.search(r"time: (max|min)imum", str(variable.attrs.get("cell_methods", "")))
    if is_air_temperature and extreme:
        return "tmax" if extreme[1] == "max" else "tmin"
    return ""


def needed_roles(model: str | None, available: set[str], names: Sequence[str], source: str) -> list[str]:
    """Return the roles that a model needs, and refuse files that lack one. Without a model, sunshine comes first."""
    uses_sunshine = model == "angstrom" or (model is None and "sunshine" in available)
    needed = ["sunshine"] if uses_sunshine else ["tmax", "tmin"]
    if not available.issuperset(needed):
        needs = "sunshine, or tmax and tmin" if model is None else " and ".join(needed)
        raise InputError(
            f"{source} has the variables {some(dict.fromkeys(names), 10)}, but estimate needs {needs}. "
            "Add the file that has the other, or say which is which with --column ROLE=NAME."
        )
    return needed
