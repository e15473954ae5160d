"""What a user has asked for. Nothing heavy is imported here, so that a request too large is refused at once."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from siamsun.climate.tables import load_table
from siamsun.core.cached import cached
from siamsun.core.grid import Box
from siamsun.core.limits import MAX_VALUES, Size
from siamsun.core.period import BUDDHIST_OFFSET, BUDDHIST_YEARS, Period, dates_of
from siamsun.core.station_table import StationTable
from siamsun.core.variables import (
    COEFFICIENT_LAYERS,
    CUBE_VARIABLES,
    GROUND_LAYERS,
    MONTHLY_LAYERS,
    SINGLE_LAYERS,
    STEP_ERROR,
    TERRAIN_MONTHLY,
    pick,
)
from siamsun.engine.area import Area
from siamsun.errors import InputError, notify
from siamsun.options.products import input_files, with_defaults
from siamsun.readers.vectors import Zones, find_zones

if TYPE_CHECKING:
    from siamsun.readers.ground import Ground

_USUAL_VARIABLES = {
    "expected": ("ghi", "dni", "dhi", "ghi_clear", "ghi_toa", "clearness"),
    "ensemble": ("ghi",),
    "estimate": ("ghi", "ghi_clear", "ghi_toa", "clearness"),
    "site": ("ghi", "dni", "dhi", "gti", "pvout", "temp_air", "temp_dew", "wind_speed"),
}
# Setting one of these options adds gti, or pvout.
_PLANE, _SYSTEM = ("tilt", "azimuth", "mount"), ("mount", "losses", "dc_ac", "temp_coefficient")


class Request:
    """A product and its checked options. Each thing that follows from them is worked out once, when it is needed."""

    def __init__(self, product: str, given: Mapping[str, Any], **positional: Any) -> None:
        self.product, self.options = product, with_defaults({**given, **positional}, product)
        self.inputs = input_files(self.options)

    @cached
    def table(self) -> StationTable:
        return load_table(self.options["stations"], self.options["model"], self.options["skip_invalid"])

    @cached
    def background(self) -> str:
        """The name or the path of the background in use."""
        options = self.options
        if options["background"] is None:
            # The atlas maps C0–C4 whatever its model.
            exell = self.product == "atlas" or options["model"] in (None, "exell")
            follows = exell and options["drift"] and options["method"] == "kriging"
            return "thailand" if follows and self.table.source == "thailand" else "none"
        name = os.fspath(options["background"])
        return name.strip().lower() if name.strip().lower() in ("thailand", "none") else name

    @cached
    def zones(self) -> Zones:
        return find_zones(self.options["region"], self.options["name_field"])

    @cached
    def ground(self) -> "Ground":
        from siamsun.readers.ground import open_ground

        return open_ground("DEM", self.options["terrain"], self.options["height_units"])

    @cached
    def area(self) -> Area:
        if self.product == "terrain":
            file, zones = self.ground.file, None if self.options["region"] is None else self.zones
            return Area.on_raster(file, cast(Box | None, self.options["bbox"]), zones, self.options["mask"])
        return Area.of(self.options, self.zones, *([] if self.options["stations"] is None else [self.table]))

    @cached
    def period(self) -> Period:
        options = self.options
        if options["years"] > 1 and options["end"] is not None:
            raise InputError("--years and --end both say when the period ends: give one of them.")
        period = Period.between(options["start"], options["end"], options["step"], options["years"])
        for verb, day in (("starts", period.first), ("ends", period.last))[: 1 + (options["end"] is not None)]:
            if BUDDHIST_YEARS[0] <= (year := dates_of(day).item().year) <= BUDDHIST_YEARS[1]:
                western = year - BUDDHIST_OFFSET
                notify(f"The period {verb} in {year} of the Western calendar. Buddhist {year} would be {western}.")
                break
        if period.is_ragged:
            notify(
                f"The period cuts a {period.step} short: that step is the {'sum' if options['totals'] else 'mean'} of "
                f"only the days within it, as its bounds show."
            )
        return period

    @cached
    def variables(self) -> tuple[str, ...]:
        """Of a cube or a series."""
        options, usual = self.options, _USUAL_VARIABLES[self.product]
        if self.product == "ensemble" and options["step"] == "hour":
            usual = (*usual, "dni", "dhi")
        changed = {
            name
            for name, default in with_defaults({}).items()
            if name in _PLANE + _SYSTEM and dict(options)[name] != default
        }
        usual = (*usual, *["gti"] * bool(changed & {*_PLANE}), *["pvout"] * bool(changed & {*_SYSTEM}))
        usual = tuple(dict.fromkeys(usual))
        error = [STEP_ERROR] if self.product == "estimate" and options["model"] == "exell" else []
        return pick(options["vars"], (*CUBE_VARIABLES, *error), (*usual, *error))

    @property
    def members(self) -> int:
        return self.options["members"] if self.product == "ensemble" else 1

    def size(self) -> Size:
        """Of a gridded product, which is refused if it is past the limit."""
        if self.product == "atlas":
            variables, steps = 13 * len(MONTHLY_LAYERS) + len(SINGLE_LAYERS) + len(COEFFICIENT_LAYERS), 1
        elif self.product == "terrain":
            variables, steps = 13 * len(TERRAIN_MONTHLY) + len(GROUND_LAYERS), 1
        elif self.product == "coefficients":
            variables, steps = len(pick(self.options["vars"], COEFFICIENT_LAYERS, COEFFICIENT_LAYERS)), 1
        else:
            variables, steps = len(self.variables), self.period.size
        size = Size(variables, steps, self.members, *self.area.grid.shape, self.area.kept)
        if size.values > MAX_VALUES:
            raise InputError(
                f"The request is {size}, past the limit of {MAX_VALUES:,}. "
                "Use a coarser --res or --step, or split it by --bbox or period: the pieces will agree."
            )
        return size
