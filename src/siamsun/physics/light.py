"""Hourly light in the open, at many cells.

These loops apply the split into beam and diffuse of clearsky.py, and the formulas of transposition.py.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import kernel
from siamsun.physics import transposition
from siamsun.physics.clearsky import LEAST_COSINE, beam_clearness, split
from siamsun.physics.sky import Sky
from siamsun.physics.sun import cosd, sind

f32 = np.float32
# The search for the best tilt starts from this many radians, and takes this many rounds.
_FIRST_TILT = 0.4
_TILT_ROUNDS = 6


class OpenHours(NamedTuple):
    """What a kernel needs to lay the light on a plane. The arrays are those of `Light` and of its `Sky`."""

    ghi: np.ndarray
    from_sun: np.ndarray
    cos_zenith: np.ndarray
    along_azimuth: np.ndarray


class _Moments(NamedTuple):
    """How the clearness and the beam clearness of a day's hours vary over the weather. Arrays are (day, cell).

    The beam clearness is the beam as a share of that of a clear sky.
    """

    beam_mean: np.ndarray
    covariance: np.ndarray
    """The covariance of clearness and beam clearness."""
    beam_variance: np.ndarray
    clearness_slope: np.ndarray
    """The slope of the mean clearness with `Sky.low_sun`."""
    beam_slope: np.ndarray
    """The slope of the mean beam clearness with `Sky.low_sun`."""
    beam_curvature: np.ndarray
    """The factor of the square of `Sky.low_sun` in the mean beam clearness."""


@dataclass(frozen=True)
class Light:
    """Hourly means of the light in the open, in MJ/m²/day. Arrays are float32 (day, hour, cell), like the sky's."""

    sky: Sky
    ghi: np.ndarray
    sunlit_dni: np.ndarray
    """The direct normal flux while the sun is up."""
    dhi: np.ndarray
    covariance: np.ndarray | None = None
    """E[dhi·dni] − E[dhi]·E[dni], if the fluxes are averages over the weather. The circumsolar light needs it."""

    @classmethod
    def of_hours(cls, sky: Sky, clearness: np.ndarray) -> "Light":
        """Return one realisation of the light, from the (day, hour, cell) clearness."""
        ghi, sunlit_dni, dhi = _split_hours(clearness, sky.clear, sky.beam, sky.cos_zenith)
        return cls(sky, ghi, sunlit_dni, dhi)

    @classmethod
    def of_moments(cls, sky: Sky, clearness: np.ndarray, moments: np.ndarray) -> "Light":
        """Return the average of the light over the weather.

        `clearness` is the (day, cell) mean. `moments` is (6, day, cell), in the order of the fields of `_Moments`.
        """
        ghi, sunlit_dni, dhi, covariance = _split_moments(
            clearness, _Moments(*moments), sky.low_sun, sky.clear, sky.beam, sky.cos_zenith
        )
        return cls(sky, ghi, sunlit_dni, dhi, covariance)

    @property
    def dni(self) -> np.ndarray:
        """The direct normal flux over the whole hour, of which the night may be a part."""
        return self.sunlit_dni * self.sky.sunlit

    @cached
    def from_sun(self) -> np.ndarray:
        """The beam and the circumsolar light, on a plane that faces the sun."""
        return _from_sun(self.sunlit_dni, self.dhi, self.covariance, self.sky.dni_extra, self.sky.cos_zenith)

    @property
    def isotropic(self) -> np.ndarray:
        """The part of ghi that comes evenly from the whole sky."""
        return transposition.isotropic_part(self.ghi, self.from_sun, self.sky.cos_zenith)

    @property
    def open_hours(self) -> OpenHours:
        """The arrays that a kernel needs to lay this light on a plane."""
        return OpenHours(self.ghi, self.from_sun, self.sky.cos_zenith, self.sky.along_azimuth)

    def gti(self, tilt: np.ndarray, albedo: float) -> np.ndarray:
        """Return all the light on fixed planes in the open, whose (cell,) tilts are in degrees."""
        return _open_gti(self.open_hours, cosd(tilt).astype(f32), sind(tilt).astype(f32), f32(albedo))

    def best_tilt(self, albedo: float) -> np.ndarray:
        """Return the (cell,) tilt in degrees that collects most of this light."""
        return _best_tilt(self.open_hours, albedo)


@kernel
def _split_hours(
    clearness: np.ndarray, clear: np.ndarray, beam: np.ndarray, cos_zenith: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return ghi, dni while the sun is up, and dhi, from each hour's clearness and the arrays of its `Sky`."""
    shape = clear.shape
    ghi = np.empty(clear.size, f32)
    dni = np.empty(clear.size, f32)
    dhi = np.empty(clear.size, f32)
    clearness = clearness.ravel()
    clear = clear.ravel()
    beam = beam.ravel()
    cos_zenith = cos_zenith.ravel()
    for i in range(clearness.size):
        ghi[i], dni[i], dhi[i] = split(clearness[i], beam_clearness(clearness[i]), clear[i], beam[i], cos_zenith[i])
    return ghi.reshape(shape), dni.reshape(shape), dhi.reshape(shape)


@kernel
def _split_moments(
    clearness: np.ndarray,
    moments: _Moments,
    low_sun: np.ndarray,
    clear: np.ndarray,
    beam: np.ndarray,
    cos_zenith: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the means over the weather of ghi, dni while the sun is up, and dhi, and `Light.covariance`."""
    days, hours, cells = clear.shape
    ghi = np.empty_like(clear)
    dni = np.empty_like(clear)
    dhi = np.empty_like(clear)
    covariance = np.empty_like(clear)
    hour_clearness = np.empty(cells, f32)
    hour_beam_clearness = np.empty(cells, f32)
    for day in range(days):
        for hour in range(hours):
            for cell in range(cells):
                low = low_sun[day, hour, cell]
                hour_clearness[cell] = clearness[day, cell] + moments.clearness_slope[day, cell] * low
                beam_change = low * (moments.beam_slope[day, cell] + low * moments.beam_curvature[day, cell])
                hour_beam_clearness[cell] = max(moments.beam_mean[day, cell] + beam_change, f32(0))
            for cell in range(cells):
                at = day, hour, cell
                ghi[at], dni[at], dhi[at] = split(
                    hour_clearness[cell], hour_beam_clearness[cell], clear[at], beam[at], cos_zenith[at]
                )
            for cell in range(cells):
                at = day, hour, cell
                clear_dni = beam[at] / max(cos_zenith[at], LEAST_COSINE)
                # dhi is ghi less the beam, so its covariance with the beam clearness is the difference of theirs.
                of_ghi = moments.covariance[day, cell] * clear[at]
                of_beam = moments.beam_variance[day, cell] * beam[at]
                covariance[at] = clear_dni * (of_ghi - of_beam)
    return ghi, dni, dhi, covariance


@kernel
def _from_sun(
    dni: np.ndarray, dhi: np.ndarray, covariance: np.ndarray | None, dni_extra: np.ndarray, cos_zenith: np.ndarray
) -> np.ndarray:
    """Return the (day, hour, cell) beam and circumsolar light. `dni_extra` is (day,)."""
    days, hours, cells = dni.shape
    from_sun = np.empty_like(dni)
    for day in range(days):
        for hour in range(hours):
            for cell in range(cells):
                at = day, hour, cell
                scatter = f32(0) if covariance is None else covariance[at]
                dhi_times_dni = dhi[at] * dni[at] + scatter
                from_sun[at] = transposition.beam_and_circumsolar(
                    dni[at], dhi_times_dni, dni_extra[day], cos_zenith[at]
                )
    return from_sun


@kernel
def _open_gti(light: OpenHours, cos_tilt: np.ndarray, sin_tilt: np.ndarray, albedo: f32) -> np.ndarray:
    """Return the (day, hour, cell) light on planes with these (cell,) tilts."""
    days, hours, cells = light.ghi.shape
    gti = np.empty_like(light.ghi)
    for day in range(days):
        for hour in range(hours):
            for cell in range(cells):
                at = day, hour, cell
                cos_zenith = light.cos_zenith[at]
                cos_incidence = transposition.cos_incidence(
                    cos_tilt[cell], sin_tilt[cell], cos_zenith, light.along_azimuth[at]
                )
                gti[at] = transposition.open_gti(
                    light.ghi[at], light.from_sun[at], cos_zenith, cos_incidence, cos_tilt[cell], albedo
                )
    return gti


@kernel
def _best_tilt(light: OpenHours, albedo: float) -> np.ndarray:
    """Return the (cell,) tilt in degrees that collects most light over all the days and hours.

    While the sun is in front of the plane in the same hours, the total is P cos(tilt) + Q sin(tilt) + a constant, and
    so peaks at arctan(Q / P). A few rounds settle which hours those are.
    """
    days, hours, cells = light.ghi.shape
    tilt = np.full(cells, _FIRST_TILT)
    for _ in range(_TILT_ROUNDS):
        cos_tilt, sin_tilt = np.cos(tilt), np.sin(tilt)
        cos_total = np.zeros(cells)
        sin_total = np.zeros(cells)
        for day in range(days):
            for hour in range(hours):
                for cell in range(cells):
                    at = day, hour, cell
                    cos_zenith = light.cos_zenith[at]
                    along_azimuth = light.along_azimuth[at]
                    cos_incidence = transposition.cos_incidence(
                        cos_tilt[cell], sin_tilt[cell], cos_zenith, along_azimuth
                    )
                    cos_term, sin_term = transposition.tilt_terms(
                        light.ghi[at], light.from_sun[at], cos_zenith, along_azimuth, cos_incidence > 0, albedo
                    )
                    cos_total[cell] += cos_term
                    sin_total[cell] += sin_term
        for cell in range(cells):
            peak = np.arctan2(sin_total[cell], cos_total[cell])
            tilt[cell] = min(max(peak, 0.0), np.pi / 2)
    return np.degrees(tilt)
