"""Hourly light at many cells: the loops that apply the split of clearsky.py and the formulas of transposition.py."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import kernel
from siamsun.physics import transposition
from siamsun.physics.clearsky import LEAST_COSINE, beam_clearness, split
from siamsun.physics.sky import Sky
from siamsun.physics.sun import cosd, sind

f32 = np.float32


@dataclass(frozen=True)
class Light:
    """Hourly means in MJ/m²/day, shaped like the arrays of `sky`."""

    sky: Sky
    ghi: np.ndarray
    normal: np.ndarray
    """Direct normal flux while the sun is up."""
    dhi: np.ndarray
    covariance: np.ndarray | None = None
    """Where the three are averages over the weather: E[dhi·dni] − E[dhi]·E[dni], which the circumsolar part needs."""

    @classmethod
    def of_hours(cls, sky: Sky, clearness: np.ndarray) -> "Light":
        """One realisation, from the clearness of each hour."""
        return cls(sky, *_split(clearness, sky.clear, sky.beam, sky.cos_zenith))

    @classmethod
    def of_moments(cls, sky: Sky, k: np.ndarray, moments: np.ndarray) -> "Light":
        """The average over the weather, from the (day, cell) mean of clearness k and six such arrays. Three are
        moments of beam clearness b: its mean, its covariance with k, and its variance. The others say how the means
        follow `sky.low_sun`: the slope of k, and the slope and the curvature of b."""
        return cls(sky, *_split_moments(k, moments, sky.low_sun, sky.clear, sky.beam, sky.cos_zenith))

    @property
    def dni(self) -> np.ndarray:
        """Over the whole hour, of which the night may be a part."""
        return self.normal * self.sky.sunlit

    @cached
    def from_sun(self) -> np.ndarray:
        """The beam and the circumsolar light, on a plane that faces the sun."""
        return _from_sun(self.normal, self.dhi, self.covariance, self.sky.above_air, self.sky.cos_zenith)

    def _for_plane(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        return self.ghi, self.from_sun, self.sky.cos_zenith, self.sky.along_azimuth

    def gti(self, tilt: np.ndarray, albedo: float) -> np.ndarray:
        """Beam, sky-diffuse and ground-reflected light on planes with these (cell,) tilts."""
        return _on_plane(self._for_plane(), cosd(tilt).astype(f32), sind(tilt).astype(f32), f32(albedo))

    def best_tilt(self, albedo: float) -> np.ndarray:
        """The tilt at each cell that collects most of this light."""
        return _best_tilt(self._for_plane(), albedo)


@kernel
def _split(k: np.ndarray, clear: np.ndarray, beam: np.ndarray, cos_zenith: np.ndarray) -> tuple:
    out = np.empty_like(clear), np.empty_like(clear), np.empty_like(clear)
    ghi, dni, dhi = out[0].ravel(), out[1].ravel(), out[2].ravel()
    k, clear, beam, cos_zenith = k.ravel(), clear.ravel(), beam.ravel(), cos_zenith.ravel()
    for i in range(k.size):
        ghi[i], dni[i], dhi[i] = split(k[i], beam_clearness(k[i]), clear[i], beam[i], cos_zenith[i])
    return out


@kernel
def _split_moments(
    k: np.ndarray, b: np.ndarray, low_sun: np.ndarray, clear: np.ndarray, beam: np.ndarray, cos_zenith: np.ndarray
) -> tuple:
    ghi, dni, dhi, covariance = np.empty_like(clear), np.empty_like(clear), np.empty_like(clear), np.empty_like(clear)
    mean_b, cov_kb, var_b, k_slope, b_slope, b_curve = b[0], b[1], b[2], b[3], b[4], b[5]
    hour_k, hour_b = np.empty(clear.shape[2], f32), np.empty(clear.shape[2], f32)
    for d in range(clear.shape[0]):
        for h in range(clear.shape[1]):
            for c in range(clear.shape[2]):
                low = low_sun[d, h, c]
                hour_k[c] = k[d, c] + k_slope[d, c] * low
                hour_b[c] = max(mean_b[d, c] + low * (b_slope[d, c] + low * b_curve[d, c]), f32(0))
            for c in range(clear.shape[2]):
                parts = split(hour_k[c], hour_b[c], clear[d, h, c], beam[d, h, c], cos_zenith[d, h, c])
                ghi[d, h, c], dni[d, h, c], dhi[d, h, c] = parts
            for c in range(clear.shape[2]):
                normal = beam[d, h, c] / max(cos_zenith[d, h, c], LEAST_COSINE)
                covariance[d, h, c] = normal * (cov_kb[d, c] * clear[d, h, c] - var_b[d, c] * beam[d, h, c])
    return ghi, dni, dhi, covariance


@kernel
def _from_sun(
    dni: np.ndarray, dhi: np.ndarray, covariance: np.ndarray | None, above_air: np.ndarray, cos_zenith: np.ndarray
) -> np.ndarray:
    out = np.empty_like(dni)
    for d in range(dni.shape[0]):
        for h in range(dni.shape[1]):
            for c in range(dni.shape[2]):
                product = dhi[d, h, c] * dni[d, h, c] + (f32(0) if covariance is None else covariance[d, h, c])
                out[d, h, c] = transposition.from_sun(dni[d, h, c], product, above_air[d], cos_zenith[d, h, c])
    return out


@kernel
def _on_plane(light: tuple, cos: np.ndarray, sin: np.ndarray, albedo: np.float32) -> np.ndarray:
    ghi, sun, cos_zenith, along_azimuth = light
    out = np.empty_like(ghi)
    for d in range(ghi.shape[0]):
        for h in range(ghi.shape[1]):
            for c in range(ghi.shape[2]):
                vertical = cos_zenith[d, h, c]
                incidence = transposition.cos_incidence(cos[c], sin[c], vertical, along_azimuth[d, h, c])
                out[d, h, c] = transposition.on_plane(ghi[d, h, c], sun[d, h, c], vertical, incidence, cos[c], albedo)
    return out


@kernel
def _best_tilt(light: tuple, albedo: float) -> np.ndarray:
    """While the same hours are in front of the plane, the total peaks at arctan(Q / P). A few rounds settle which
    hours those are."""
    ghi, sun, cos_zenith, along_azimuth = light
    size = ghi.shape[2]
    tilt = np.full(size, 0.4)
    for _ in range(6):
        cos, sin, p, q = np.cos(tilt), np.sin(tilt), np.zeros(size), np.zeros(size)
        for d in range(ghi.shape[0]):
            for h in range(ghi.shape[1]):
                for c in range(size):
                    vertical, forward = cos_zenith[d, h, c], along_azimuth[d, h, c]
                    in_front = transposition.cos_incidence(cos[c], sin[c], vertical, forward) > 0
                    terms = transposition.tilt_terms(ghi[d, h, c], sun[d, h, c], vertical, forward, in_front, albedo)
                    p[c] += terms[0]
                    q[c] += terms[1]
        for c in range(size):
            tilt[c] = min(max(np.arctan2(q[c], p[c]), 0.0), np.pi / 2)
    return np.degrees(tilt)
