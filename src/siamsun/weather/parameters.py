"""The numbers that shape random weather."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from siamsun.errors import InputError, choose, number_between

# The least and the greatest value of each field of `Weather`, by what follows the first word of its name.
_LIMITS = {
    "correlation": (0.0, 0.9),
    "swing": (0.0, 0.9),
    "peak": (0.0, 366.0),
    "share": (0.0, 1.0),
    "scales_km": (1.0, 20_000.0),
    "weights": (0.0, 1e6),
    "spread": (0.01, 0.9),
    "level": (0.1, 0.9),
    "shape": (-0.9, 0.9),
}
# Each list of scales has a list of weights. These lists may have any length, as long as the two agree.
_WEIGHTS_OF_SCALES = {"day_scales_km": "day_weights", "hour_scales_km": "hour_weights"}


@dataclass(frozen=True)
class Weather:
    """The parameters of random days and hours.

    Correlations and shares of the variance are those of the Gaussian field, before it goes through a law of clearness.
    """

    day_correlation: float
    """The correlation between one day and the next, over the year."""
    day_swing: float
    """How far the length of a spell swings about its mean through the year, as a share."""
    day_peak: float
    """The day of the year on which spells are longest."""
    year_share: float
    """The part of the variance that changes only from year to year."""
    day_scales_km: tuple[float, ...]
    """The distances at which each part of a day's field has a correlation of 1/e."""
    day_weights: tuple[float, ...]
    """The relative variance of each part of a day's field."""
    day_spread: tuple[float, ...]
    """The SD of daily clearness, over the largest that its mean allows, at means of 0.4 and 0.8."""
    hour_correlation: float
    """The correlation between one hour and the next."""
    hour_scales_km: tuple[float, ...]
    """The distances at which each part of an hour's field has a correlation of 1/e."""
    hour_weights: tuple[float, ...]
    """The relative variance of each part of an hour's field."""
    hour_spread: tuple[float, ...]
    """The SD of hourly clearness, over the largest that its mean allows, at means of 0.4 and 0.8 of its ceiling."""
    dull_share: tuple[float, ...] = (0.0, 0.0)
    """The share of dull days in the skewed law, at means of 0.4 and 0.8."""
    dull_level: float = 0.6
    """The mean clearness of those dull days, over that of all days."""
    hour_shape: tuple[float, ...] = (0.0, 0.0, 0.0)
    """The share by which clearness is less at the horizon than at the zenith, on days of 0.2, 0.6 and 1."""

    def with_settings(self, settings: Mapping[str, Any]) -> "Weather":
        """Return a checked copy with the user's values, by the names of the fields.

        A list may come as comma-separated text. A single scale needs no weight.
        """
        names = [field.name for field in fields(self)]
        changes: dict[str, Any] = {}
        for key, value in settings.items():
            name = choose("--weather", key, names)
            changes[name] = self._checked(name, value)
        for scales_name, weights_name in _WEIGHTS_OF_SCALES.items():
            if len(changes.get(scales_name, ())) == 1:
                changes.setdefault(weights_name, (1.0,))
        changed = replace(self, **changes)
        changed._check_weights()
        return changed

    def _checked(self, name: str, value: Any) -> float | tuple[float, ...]:
        """Return the user's value of one field as numbers, if they are within its limits and as many as it takes."""
        items = value.split(",") if isinstance(value, str) else np.atleast_1d(value)
        _, quantity = name.split("_", 1)
        low, high = _LIMITS[quantity]
        numbers = tuple(number_between(f"--weather {name}", item, low, high) for item in items)
        if quantity in ("scales_km", "weights"):
            return numbers
        current = getattr(self, name)
        is_list = isinstance(current, tuple)
        wanted_count = len(current) if is_list else 1
        if len(numbers) != wanted_count:
            raise InputError(f"--weather {name} has {len(numbers)} numbers: give {wanted_count}.")
        return numbers if is_list else numbers[0]

    def _check_weights(self) -> None:
        """Refuse weights that do not match their scales, or that are all zero."""
        for scales_name, weights_name in _WEIGHTS_OF_SCALES.items():
            count = len(getattr(self, scales_name))
            weights = getattr(self, weights_name)
            if len(weights) != count or sum(weights) == 0:
                raise InputError(
                    f"--weather: give one of {weights_name} for each of the {count} {scales_name}, not all zero."
                )

    def persistence(self, day: np.ndarray) -> np.ndarray:
        """Return the correlation with the day before, on these days of the year."""
        relative_spell_length = 1 + self.day_swing * np.cos(2 * np.pi * (day - self.day_peak) / 365)
        return self.day_correlation ** (1 / relative_spell_length)

    def without_persistence(self) -> "Weather":
        """Return a copy whose days and years are independent of each other."""
        return replace(self, day_correlation=0.0, year_share=0.0)
