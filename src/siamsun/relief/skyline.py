"""The skylines of single places, and the formulas of physics/shade.py over their clock hours."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.period import day_number
from siamsun.physics import shade, sun
from siamsun.physics.light import Light

f32 = np.float32
AZIMUTHS = np.arange(360)
_STEEPEST = 89.9
_PARTS = 10


@dataclass(frozen=True)
class Skylines:
    tangents: np.ndarray
    """float32 (place, azimuth), at each of `AZIMUTHS`."""
    ground: np.ndarray | None = None
    """(3, place) normals of the ground, where a DEM gave them."""

    @classmethod
    def of(cls, azimuths: np.ndarray, heights: np.ndarray, ground: np.ndarray | None = None) -> "Skylines":
        """From (place, point) degrees, with straight lines between the points."""
        degrees = [np.interp(AZIMUTHS, *points, period=360) for points in zip(azimuths, heights, strict=True)]
        return cls(np.tan(np.radians(np.clip(degrees, 0, _STEEPEST))).astype(f32), ground)

    def take(self, places: slice) -> "Skylines":
        """One skyline stands for every place."""
        tangents = self.tangents[places] if len(self.tangents) > 1 else self.tangents
        return Skylines(tangents, None if self.ground is None else self.ground[:, places])

    @property
    def degrees(self) -> np.ndarray:
        return np.degrees(np.arctan(self.tangents))

    def view(self, normal: np.ndarray) -> np.ndarray:
        """The sky view of planes with these (3, place) normals."""
        return _view(self.tangents, normal)

    def sun_seen(self, lat: np.ndarray, lon: np.ndarray, days: np.ndarray, hours: np.ndarray) -> np.ndarray:
        """(2, day, hour, place): the share of each clock hour's sunlight that gets past the skyline, and the share of
        the hour in which the sun is seen."""
        number = day_number(days)
        angles = sun.hour_angle(number[:, None], hours, sun.STANDARD_LONGITUDE)
        return _sun_seen(
            self.tangents, *map(np.radians, (lat, lon - sun.STANDARD_LONGITUDE, sun.declination(number), angles))
        )


@dataclass(frozen=True)
class ShadedLight:
    """`Light` under a skyline. Arrays are (day, hour, place)."""

    open: Light
    seen: np.ndarray
    """The share of the sun's light that gets past."""
    level_view: np.ndarray
    albedo: np.float32

    @property
    def ghi(self) -> np.ndarray:
        from_sun = self.open.from_sun * self.open.sky.cos_zenith
        even_sky, direct = self.open.ghi - from_sun, from_sun * self.seen
        return shade.received(direct, even_sky, self.level_view, direct + even_sky * self.level_view, self.albedo)

    @property
    def dni(self) -> np.ndarray:
        return self.open.dni * self.seen

    @property
    def dhi(self) -> np.ndarray:
        return np.maximum(self.ghi - self.open.normal * self.seen * self.open.sky.cos_zenith, 0)


@kernel
def _view(tangents: np.ndarray, normal: np.ndarray) -> np.ndarray:
    out = np.empty(normal.shape[1], f32)
    sin, cos = np.sin(np.radians(AZIMUTHS)).astype(f32), np.cos(np.radians(AZIMUTHS)).astype(f32)
    for place in range(out.size):
        (east, north, up), skyline, hidden = normal[:, place], tangents[place % len(tangents)], 0.0
        for i in range(skyline.size):
            hidden += shade.sky_hidden(skyline[i], up, east * sin[i] + north * cos[i])
        out[place] = max(shade.open_view(up) - hidden / skyline.size, 0)
    return out


@kernel
def _sun_seen(
    tangents: np.ndarray, lat: np.ndarray, offset: np.ndarray, declination: np.ndarray, angles: np.ndarray
) -> np.ndarray:
    """Each hour is followed in `_PARTS` parts, whose light goes with the sun's height. Angles are in radians."""
    out = np.ones((2, *angles.shape, lat.size), f32)
    for place in range(lat.size):
        skyline = tangents[place % len(tangents)]
        highest = np.sin(np.arctan(skyline.max()))
        for day, hour in np.ndindex(angles.shape):
            start = angles[day, hour] + offset[place]
            ends = [sun.direction(lat[place], declination[day], start + end)[2] for end in (0.0, np.pi / 12)]
            if min(ends) > highest:
                continue
            light = passed = time = was_up = was_clear = 0.0
            for part in range(_PARTS + 1):
                east, north, up = sun.direction(lat[place], declination[day], start + part * np.pi / 12 / _PARTS)
                azimuth = np.degrees(np.arctan2(east, north)) + 360
                first, second = skyline[int(azimuth) % 360], skyline[(int(azimuth) + 1) % 360]
                clear = shade.clearance(up, np.hypot(east, north), first + azimuth % 1 * (second - first))
                if part:
                    weight, share = max(was_up, up, 0.0), shade.share_above(was_clear, clear)
                    light += weight * shade.share_above(was_up, up)
                    passed, time = passed + weight * share, time + share
                was_up, was_clear = up, clear
            out[0, day, hour, place], out[1, day, hour, place] = passed / light if light else 1.0, time / _PARTS
    return out
