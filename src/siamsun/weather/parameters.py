"""The numbers that shape random weather."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from siamsun.errors import InputError, choose, number_between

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


@dataclass(frozen=True)
class Weather:
    """Correlations and shares are those of the Gaussian field, before it goes through a law of clearness."""

    day_correlation: float
    """Between one day and the next, over the year."""
    day_swing: float
    """How far the length of a spell swings about its mean through the year, as a share."""
    day_peak: float
    """The day of the year on which spells are longest."""
    year_share: float
    """The part of the variance that changes only from year to year."""
    day_scales_km: tuple[float, ...]
    """Distances at which each part of a day's field has a correlation of 1/e."""
    day_weights: tuple[float, ...]
    """The relative variance of each part."""
    day_spread: tuple[float, ...]
    """The SD of clearness, over the largest that its mean allows, at means of 0.4 and 0.8."""
    hour_correlation: float
    hour_scales_km: tuple[float, ...]
    hour_weights: tuple[float, ...]
    hour_spread: tuple[float, ...]
    dull_share: tuple[float, ...] = (0.0, 0.0)
    """In the skewed law, the share of dull days at means of 0.4 and 0.8."""
    dull_level: float = 0.6
    """Their mean clearness, over that of all days."""
    hour_shape: tuple[float, ...] = (0.0, 0.0, 0.0)
    """The share by which clearness is less at the horizon than at the zenith, on days of 0.2, 0.6 and 1."""

    def with_settings(self, settings: Mapping[str, Any]) -> "Weather":
        """A checked copy with the user's values. A list may come as comma-separated text."""
        changes: dict[str, Any] = {}
        for key, value in settings.items():
            name = choose("--weather", key, [field.name for field in fields(self)])
            items = value.split(",") if isinstance(value, str) else np.atleast_1d(value)
            limits = _LIMITS[name.split("_", 1)[1]]
            numbers = tuple(number_between(f"--weather {name}", item, *limits) for item in items)
            single = not isinstance(getattr(self, name), tuple)
            wanted = 1 if single else None if name.endswith(("km", "weights")) else len(getattr(self, name))
            if wanted and len(numbers) != wanted:
                raise InputError(f"--weather {name} has {len(numbers)} numbers: give {wanted}.")
            changes[name] = numbers[0] if single else numbers
        for step in ("day", "hour"):
            scales, weights = f"{step}_scales_km", f"{step}_weights"
            if len(changes.get(scales, ())) == 1:
                changes.setdefault(weights, (1.0,))
            count, shares = (
                len(changes.get(scales, getattr(self, scales))),
                changes.get(weights, getattr(self, weights)),
            )
            if count != len(shares) or not sum(shares):
                raise InputError(f"--weather: give one of {weights} for each of the {count} {scales}, not all zero.")
        return replace(self, **changes)

    def persistence(self, day: np.ndarray) -> np.ndarray:
        """The correlation with the day before, on these days of the year."""
        return self.day_correlation ** (1 / (1 + self.day_swing * np.cos(2 * np.pi * (day - self.day_peak) / 365)))

    def without_persistence(self) -> "Weather":
        return replace(self, day_correlation=0.0, year_share=0.0)
