"""The days at a site that has a sensor: measured where they were, and filled in between.

The tile is that one site, and its sky has all 24 hours, since a sensor also sees the twilight.
"""

from dataclasses import replace

import numpy as np

from siamsun.climate.site_record import SiteRecord
from siamsun.core.cached import cached
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.engine.days import Batch, Days
from siamsun.physics.light import Light
from siamsun.physics.sky import Sky, sum_hours
from siamsun.pv.output import SkyKinds
from siamsun.weather import filling
from siamsun.weather.hourly import BRIGHTEST
from siamsun.weather.laws import beta_sd
from siamsun.weather.moments import PartlyKnownMoments

f32 = np.float32
# A filled day is no darker than this clearness, and a filled hour no darker than this share of what it would have been.
_DARKEST_DAY = 0.03
_DARKEST_HOUR_SHARE = 0.1
# In telling of its neighbours, a measured hour or day counts as no clearer than this.
_CLEAREST_EVIDENCE = 1.2
# It stands in for a flux of zero in a division.
_LEAST_FLUX = 1e-9


def days_of(batch: Batch, member: int) -> Days:
    """Return one member's weather in a batch, or the expected weather, which follows any sensor at the site."""
    if batch.tile.simulation.site_record is None:
        return Days(batch, member)
    return MeasuredDays(batch, member)


class MeasuredDays(Days):
    """One member's weather, or the expected weather, at a site whose own record it keeps."""

    @cached
    def clearness(self) -> np.ndarray:
        """The (day, 1) clearness that the hours add up to."""
        return self.ghi / self.batch.tile.local.clear(self.batch.days)

    @cached
    def ghi(self) -> np.ndarray:
        """The (day, 1) mean radiation of the hours."""
        return sum_hours(self.light.ghi) / f32(24)

    @cached
    def light(self) -> Light:
        """The light of each hour. A day without any measured hour has that of the engine's own weather."""
        sky = self.batch.sky
        record = self._record
        measured = record.ghi * MJ_PER_WATT_DAY
        clear = sky.clear[..., 0].astype(float)
        unmeasured = self._without_hours.light

        usual_clearness = _ratio(unmeasured.ghi[..., 0], clear)
        miss = np.minimum(_ratio(measured, clear * record.light_share), _CLEAREST_EVIDENCE) - usual_clearness
        weather = self.batch.tile.simulation.weather
        kriged = filling.miss_of_hours(miss, record.light_share, clear, weather)
        gap_clearness = (usual_clearness + kriged.miss).clip(_DARKEST_HOUR_SHARE * usual_clearness, BRIGHTEST)
        filled = _meeting_totals(gap_clearness * clear * (1 - record.light_share), measured, record.total)

        scatter = np.zeros(clear.shape)
        if not self.batch.tile.hourly_weather:
            hour_sd = beta_sd(gap_clearness / BRIGHTEST, weather.hour_spread)
            scatter = hour_sd * np.sqrt(kriged.unknown_share) * (1 - record.light_share)
        hours = _split(sky, (measured + filled)[..., None], scatter[..., None])
        return _either(self._has_hours, hours, unmeasured)

    def sky_kinds(self) -> SkyKinds:
        """Return how the hours scatter about `light`. Those of a day with measured hours do not."""
        kinds = self._without_hours.sky_kinds()
        direct_factor = np.where(self._has_hours, f32(1), kinds.direct_factor)
        diffuse_factor = np.where(self._has_hours, f32(1), kinds.diffuse_factor)
        return SkyKinds(kinds.chance, direct_factor, diffuse_factor)

    def _record_on(self, days: np.ndarray) -> SiteRecord:
        record = self.batch.tile.simulation.site_record
        assert record is not None
        return record.on(days)

    @cached
    def _record(self) -> SiteRecord:
        return self._record_on(self.batch.days)

    @cached
    def _has_hours(self) -> np.ndarray:
        """The (day, 1, 1) mask of the days that have any measured minutes."""
        return self._record.time_share.sum(axis=1)[:, None, None] > 0

    @cached
    def _without_hours(self) -> Days:
        """The weather as it would be if each day's own hours had not been measured, but only any total of it."""
        batch = self.batch
        total = self._record.total[:, None]
        has_total = np.isfinite(total)
        days = Days(batch, self.member)
        of_total = total / batch.tile.local.clear(batch.days)
        days.clearness = np.where(has_total, of_total, self._clearness_from_days_around()).astype(f32)
        if not batch.tile.hourly_weather and isinstance(batch.moments, PartlyKnownMoments):
            days.moments = replace(batch.moments, unknown_share=batch.moments.unknown_share * ~has_total)
        return days

    def _clearness_from_days_around(self) -> np.ndarray:
        """Return the (day, 1) clearness that other stations, and the site's own days before and after, give."""
        batch = self.batch
        margin = filling.DAYS_AROUND
        around = replace(batch, days=np.arange(batch.days[0] - margin, batch.days[-1] + margin + 1))
        record = self._record_on(around.days)
        usual = Days(around, self.member).clearness[:, 0]

        has_total = np.isfinite(record.total)
        of_total = record.total / batch.tile.local.clear(around.days)[:, 0]
        clear_of_measured = (around.sky.clear[..., 0] * record.light_share).sum(axis=1)
        of_hours = _ratio(record.ghi.sum(axis=1) * MJ_PER_WATT_DAY, clear_of_measured)
        measured = np.minimum(np.where(has_total, of_total, of_hours), _CLEAREST_EVIDENCE)
        measured_share = np.where(has_total, 1, record.day_share)

        miss = filling.miss_of_days(measured - usual, measured_share, batch.tile.simulation.weather)
        usual = usual[margin:-margin]
        return (usual + miss).clip(np.minimum(usual, _DARKEST_DAY), np.maximum(usual, 1))[:, None]


def _ratio(flux: np.ndarray, clear: np.ndarray) -> np.ndarray:
    """Return a flux over that of a clear sky, or zero where the sun is down."""
    return np.where(clear > 0, flux / np.maximum(clear, _LEAST_FLUX), 0)


def _meeting_totals(filled: np.ndarray, measured: np.ndarray, total: np.ndarray) -> np.ndarray:
    """Scale the (day, 24) filled light so that, with the measured light, it meets any (day,) total that is known."""
    wanted = total - measured.mean(axis=1)
    scale = np.where(np.isfinite(total), _ratio(wanted, filled.mean(axis=1)), 1)
    return filled * scale[:, None]


def _split(sky: Sky, ghi: np.ndarray, scatter: np.ndarray) -> Light:
    """Split (day, hour, 1) global fluxes into beam and diffuse, as the mean of a duller and a clearer hour.

    Those lie the SD `scatter` of the clearness to either side. Light beyond the brightest hour of the model, such as
    that of twilight or of bright clouds, counts as diffuse.
    """
    clearness = np.minimum(_ratio(ghi, sky.clear), BRIGHTEST)
    scatter = np.minimum(scatter, np.minimum(clearness, BRIGHTEST - clearness))
    duller = Light.of_hours(sky, (clearness - scatter).astype(f32))
    clearer = Light.of_hours(sky, (clearness + scatter).astype(f32))
    dni = (duller.sunlit_dni + clearer.sunlit_dni) / f32(2)
    covariance = (clearer.dhi - duller.dhi) * (clearer.sunlit_dni - duller.sunlit_dni) / f32(4)
    ghi = ghi.astype(f32)
    return Light(sky, ghi, dni, np.maximum(ghi - dni * sky.cos_zenith, 0), covariance)


def _either(is_first: np.ndarray, first: Light, second: Light) -> Light:
    """Return the first light where a mask is set, and the second elsewhere."""
    covariances = [f32(0) if light.covariance is None else light.covariance for light in (first, second)]
    return Light(
        sky=first.sky,
        ghi=np.where(is_first, first.ghi, second.ghi),
        sunlit_dni=np.where(is_first, first.sunlit_dni, second.sunlit_dni),
        dhi=np.where(is_first, first.dhi, second.dhi),
        covariance=np.where(is_first, *covariances),
    )
