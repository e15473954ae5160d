"""The skylines of single places, and the formulas of physics/shade.py over their clock hours."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import formula, kernel
from siamsun.core.period import day_number
from siamsun.physics import shade, sun, transposition
from siamsun.physics.light import Light

f32 = np.float32
# A skyline is kept at each whole degree, clockwise from north.
AZIMUTHS = np.arange(360)
_STEEPEST_DEGREES = 89.9
# The sun is followed through each hour in this many parts.
_HOUR_PARTS = 10


class SunSeen(NamedTuple):
    """How much of the sun a skyline leaves in each clock hour. Arrays are float32 (day, hour, place)."""

    light_share: np.ndarray
    """The share of the hour's sunlight that gets past the skyline."""
    time_share: np.ndarray
    """The share of the hour in which the sun is seen."""


@dataclass(frozen=True)
class Skylines:
    """The skyline of each of some places. If there is only one, it stands for every place."""

    tangents: np.ndarray
    """The float32 (place, azimuth) tangents of the skyline's height, at each of `AZIMUTHS`."""
    ground: np.ndarray | None = None
    """The (3, place) normals of the ground, where a DEM gave them."""

    @classmethod
    def of(cls, azimuths: np.ndarray, heights: np.ndarray, ground: np.ndarray | None = None) -> "Skylines":
        """Make skylines from (place, point) azimuths and heights in degrees, with straight lines between the points."""
        degrees = [
            np.interp(AZIMUTHS, place_azimuths, place_heights, period=360)
            for place_azimuths, place_heights in zip(azimuths, heights, strict=True)
        ]
        radians = np.radians(np.clip(degrees, 0, _STEEPEST_DEGREES))
        return cls(np.tan(radians).astype(f32), ground)

    def take(self, places: np.ndarray) -> "Skylines":
        """Return the skylines of some of the places."""
        tangents = self.tangents[places] if len(self.tangents) > 1 else self.tangents
        ground = None if self.ground is None else self.ground[:, places]
        return Skylines(tangents, ground)

    @property
    def degrees(self) -> np.ndarray:
        """The (place, azimuth) heights in degrees."""
        return np.degrees(np.arctan(self.tangents))

    def view(self, normal: np.ndarray) -> np.ndarray:
        """Return the (place,) sky view of planes with these (3, place) normals."""
        return _sky_view(self.tangents, normal)

    def sun_seen(self, lat: np.ndarray, lon: np.ndarray, days: np.ndarray, hours: np.ndarray) -> SunSeen:
        """Return how much of the sun the places see in these clock hours of these days since 1970."""
        day_of_year = day_number(days)
        hour_angles = sun.hour_angle(day_of_year[:, None], hours, sun.STANDARD_LONGITUDE)
        return _sun_seen(
            self.tangents,
            np.radians(lat),
            np.radians(lon - sun.STANDARD_LONGITUDE),
            np.radians(sun.declination(day_of_year)),
            np.radians(hour_angles),
        )


@dataclass(frozen=True)
class ShadedLight:
    """The hourly means of `Light` under skylines, in MJ/m²/day. Its fluxes are (day, hour, place)."""

    in_the_open: Light
    sun_share: np.ndarray
    """The (day, hour, place) share of the sun's light that gets past the skyline."""
    level_view: np.ndarray
    """The (place,) sky view of level ground."""
    albedo: f32

    @cached
    def ghi(self) -> np.ndarray:
        """All the light on a level plane, with what the skyline reflects."""
        light = self.in_the_open
        # The formula only multiplies its first two arguments. The share comes in last here, in the cosine's place,
        # because the other order would round differently from the values that have been released.
        from_sun_on_level = light.from_sun * light.sky.cos_zenith
        return transposition.shaded_ghi(
            from_sun_on_level, self.sun_share, light.isotropic, self.level_view, self.albedo
        )

    @property
    def dni(self) -> np.ndarray:
        """The direct normal flux that gets past the skyline."""
        return self.in_the_open.dni * self.sun_share

    @property
    def dhi(self) -> np.ndarray:
        """All of ghi but the beam."""
        light = self.in_the_open
        beam_on_level = light.sunlit_dni * self.sun_share * light.sky.cos_zenith
        return np.maximum(self.ghi - beam_on_level, 0)


@kernel
def _sky_view(tangents: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """Return the (place,) sky view of planes with these (3, place) normals."""
    sky_view = np.empty(normal.shape[1], f32)
    sin_azimuth = np.sin(np.radians(AZIMUTHS)).astype(f32)
    cos_azimuth = np.cos(np.radians(AZIMUTHS)).astype(f32)
    for place in range(sky_view.size):
        east, north, up = normal[:, place]
        skyline = tangents[place % len(tangents)]
        hidden = 0.0
        for azimuth in range(skyline.size):
            lean = east * sin_azimuth[azimuth] + north * cos_azimuth[azimuth]
            hidden += np.float64(shade.sky_hidden(skyline[azimuth], up, lean))
        sky_view[place] = max(transposition.open_sky_view(up) - hidden / skyline.size, 0)
    return sky_view


@kernel
def _sun_seen(
    tangents: np.ndarray, lat: np.ndarray, lon_offset: np.ndarray, declination: np.ndarray, hour_angles: np.ndarray
) -> SunSeen:
    """Return how much of the sun each place sees in each hour. All angles are in radians.

    `hour_angles` are the (day, hour) starts of the hours at the standard meridian, and `lon_offset` is how far each
    place lies east of it.
    """
    days, hours = hour_angles.shape
    light_share = np.ones((days, hours, lat.size), f32)
    time_share = np.ones((days, hours, lat.size), f32)
    for place in range(lat.size):
        skyline = tangents[place % len(tangents)]
        sin_highest = np.sin(np.arctan(skyline.max()))
        for day, hour in np.ndindex(days, hours):
            start = hour_angles[day, hour] + lon_offset[place]
            _, _, up_at_start = sun.direction(lat[place], declination[day], start)
            _, _, up_at_end = sun.direction(lat[place], declination[day], start + np.pi / 12)
            if min(up_at_start, up_at_end) > sin_highest:
                continue
            at = day, hour, place
            light_share[at], time_share[at] = _follow_hour(skyline, lat[place], declination[day], start)
    return SunSeen(light_share, time_share)


@formula
def _follow_hour(skyline: np.ndarray, lat: float, declination: float, start: float) -> tuple[float, float]:
    """Return the two shares of `SunSeen` for the hour that begins at the hour angle `start`, in radians.

    The hour is followed in parts, whose light goes with the sun's height.
    """
    open_light = 0.0
    seen_light = 0.0
    seen_parts = 0.0
    previous_up = 0.0
    previous_clearance = 0.0
    for part in range(_HOUR_PARTS + 1):
        east, north, up = sun.direction(lat, declination, start + part * np.pi / 12 / _HOUR_PARTS)
        azimuth = np.degrees(np.arctan2(east, north)) + 360
        before = skyline[int(azimuth) % 360]
        after = skyline[(int(azimuth) + 1) % 360]
        tangent = before + (azimuth % 1) * (after - before)
        clearance = shade.clearance(up, np.hypot(east, north), tangent)
        if part > 0:
            weight = max(previous_up, up, 0.0)
            seen = shade.share_above(previous_clearance, clearance)
            open_light += weight * shade.share_above(previous_up, up)
            seen_light += weight * seen
            seen_parts += seen
        previous_up = up
        previous_clearance = clearance
    light_share = seen_light / open_light if open_light else 1.0
    return light_share, seen_parts / _HOUR_PARTS
