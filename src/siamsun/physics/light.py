"""Hourly light on the ground and on a tilted plane, under the anisotropic sky of Hay and Davies (1980)."""

from dataclasses import dataclass

import numpy as np

from siamsun.compiled import formula, kernel
from siamsun.physics.clearsky import beam_clearness
from siamsun.physics.sky import Sky
from siamsun.physics.sun import cosd, sind

f32 = np.float32
_DARK = f32(1e-9)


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
        ghi, dni, dhi = (np.empty_like(sky.clear) for _ in range(3))
        _split(*(array.reshape(-1) for array in (clearness, sky.clear, sky.beam, sky.up, ghi, dni, dhi)))
        return cls(sky, ghi, dni, dhi)

    @classmethod
    def of_moments(cls, sky: Sky, k: np.ndarray, b: np.ndarray, cov_kb: np.ndarray, var_b: np.ndarray) -> "Light":
        """The average over the weather, from (day, cell) moments of clearness k and beam clearness b."""
        ghi, dni, dhi, covariance = (np.empty_like(sky.clear) for _ in range(4))
        _split_moments(k, b, cov_kb, var_b, sky.clear, sky.beam, sky.up, ghi, dni, dhi, covariance)
        return cls(sky, ghi, dni, dhi, covariance)

    @property
    def dni(self) -> np.ndarray:
        """Over the whole hour, of which the night may be a part."""
        return self.normal * self.sky.sunlit

    def _beamlike(self) -> np.ndarray:
        """Beam plus circumsolar light, on a plane that faces the sun."""
        around = self.dhi * self.normal
        if self.covariance is not None:
            around += self.covariance
        around /= self.sky.above_air[:, None, None]
        around /= np.maximum(self.sky.up, _DARK)
        around += self.normal
        return around

    def gti(self, tilt: np.ndarray, albedo: float) -> np.ndarray:
        """Beam, sky-diffuse and ground-reflected light on planes with these (cell,) tilts."""
        cos, sin = cosd(tilt).astype(f32), sind(tilt).astype(f32)
        return _on_plane(self.ghi, self._beamlike(), self.sky.up, self.sky.ahead, cos, sin, f32(albedo))

    def best_tilt(self, albedo: float) -> np.ndarray:
        """The tilt at each cell that collects most of this light."""
        return _best_tilt(self.ghi, self._beamlike(), self.sky.up, self.sky.ahead, albedo)


@formula
def _parts(k: np.float32, b: np.float32, clear: np.float32, beam: np.float32, up: np.float32) -> tuple:
    ghi = k * clear
    direct = min(b * beam, ghi)
    return ghi, direct / max(up, _DARK), ghi - direct


@kernel
def _split(
    k: np.ndarray,
    clear: np.ndarray,
    beam: np.ndarray,
    up: np.ndarray,
    ghi: np.ndarray,
    dni: np.ndarray,
    dhi: np.ndarray,
) -> None:
    for i in range(k.size):
        ghi[i], dni[i], dhi[i] = _parts(k[i], beam_clearness(k[i]), clear[i], beam[i], up[i])


@kernel
def _split_moments(
    k: np.ndarray,
    b: np.ndarray,
    cov_kb: np.ndarray,
    var_b: np.ndarray,
    clear: np.ndarray,
    beam: np.ndarray,
    up: np.ndarray,
    ghi: np.ndarray,
    dni: np.ndarray,
    dhi: np.ndarray,
    covariance: np.ndarray,
) -> None:
    for d in range(clear.shape[0]):
        for h in range(clear.shape[1]):
            for c in range(clear.shape[2]):
                parts = _parts(k[d, c], b[d, c], clear[d, h, c], beam[d, h, c], up[d, h, c])
                ghi[d, h, c], dni[d, h, c], dhi[d, h, c] = parts
            for c in range(clear.shape[2]):
                normal = beam[d, h, c] / max(up[d, h, c], _DARK)
                covariance[d, h, c] = normal * (cov_kb[d, c] * clear[d, h, c] - var_b[d, c] * beam[d, h, c])


@kernel
def _on_plane(
    ghi: np.ndarray,
    beamlike: np.ndarray,
    up: np.ndarray,
    ahead: np.ndarray,
    cos: np.ndarray,
    sin: np.ndarray,
    albedo: np.float32,
) -> np.ndarray:
    out = np.empty_like(ghi)
    for d in range(ghi.shape[0]):
        for h in range(ghi.shape[1]):
            for c in range(ghi.shape[2]):
                total, sunny, height = ghi[d, h, c], beamlike[d, h, c], up[d, h, c]
                incidence = max(cos[c] * height + sin[c] * ahead[d, h, c], f32(0))
                # As a change from the horizontal, so that a flat plane gets ghi to the last bit.
                unseen = f32(0.5) * (f32(1) - cos[c])
                change = sunny * (incidence - height) + unseen * (albedo * total - (total - sunny * height))
                out[d, h, c] = max(total + change, f32(0)) if total == total else total
    return out


@kernel
def _best_tilt(ghi: np.ndarray, beamlike: np.ndarray, up: np.ndarray, ahead: np.ndarray, albedo: float) -> np.ndarray:
    """While the same hours are in front of the plane, the total is P cos(tilt) + Q sin(tilt) + R, which peaks
    at arctan(Q / P). A few rounds settle which hours those are."""
    size = ghi.shape[2]
    tilt = np.full(size, 0.4)
    for _ in range(6):
        cos, sin, p, q = np.cos(tilt), np.sin(tilt), np.zeros(size), np.zeros(size)
        for d in range(ghi.shape[0]):
            for h in range(ghi.shape[1]):
                for c in range(size):
                    sunny, height, forward = beamlike[d, h, c], up[d, h, c], ahead[d, h, c]
                    seen = sunny if cos[c] * height + sin[c] * forward > 0 else f32(0)
                    p[c] += seen * height + 0.5 * (ghi[d, h, c] * (1 - albedo) - sunny * height)
                    q[c] += seen * forward
        for c in range(size):
            tilt[c] = min(max(np.arctan2(q[c], p[c]), 0.0), np.pi / 2)
    return np.degrees(tilt)


@kernel
def sum_hours(hourly: np.ndarray) -> np.ndarray:
    """(day, hour, cell) summed in the order of the hours, whatever the shape."""
    out = np.zeros((hourly.shape[0], hourly.shape[2]), f32)
    for d in range(hourly.shape[0]):
        for h in range(hourly.shape[1]):
            for c in range(hourly.shape[2]):
                out[d, c] += hourly[d, h, c]
    return out
