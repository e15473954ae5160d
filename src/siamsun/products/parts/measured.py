"""The marks of what was measured in a site's series, and the measured values themselves."""

import numpy as np

from siamsun.climate.site_record import SiteRecord
from siamsun.core.period import Period
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.core.variables import scale_of
from siamsun.engine.tile import Tile

MEASURED = "measured"
_SHARE_DECIMALS = 3


def with_measured(values: dict[str, np.ndarray], tile: Tile, period: Period) -> dict[str, np.ndarray]:
    """Return a tile's block with the share of each step that was measured, and with the measured ghi unrounded."""
    shape = (period.size, 1, *tile.cells.shape)
    if tile.simulation.site_record is None:
        return values | {MEASURED: np.zeros(shape, np.float32)}
    record = tile.simulation.site_record.on(period.days)
    marked = values | {MEASURED: _measured_share(record, period).reshape(shape)}
    if "ghi" in values and period.step in ("hour", "day"):
        scale = scale_of("ghi", tile.simulation.unit, period.lengths)
        exact = (_measured_ghi(record, period) * scale).astype(np.float32).reshape(shape)
        marked["ghi"] = np.where(np.isnan(exact), values["ghi"], exact)
        if "dhi" in values:
            # Rounding may have lifted it above that.
            marked["dhi"] = np.minimum(values["dhi"], marked["ghi"])
    return marked


def _measured_share(record: SiteRecord, period: Period) -> np.ndarray:
    """Return the (step,) share of an hour's minutes that were measured, or that of a longer step's sunlight."""
    if period.step == "hour":
        share = record.time_share.ravel()
    else:
        of_days = np.where(np.isfinite(record.total), 1, record.day_share)
        share = np.add.reduceat(of_days, period.edges[:-1] - period.first) / period.lengths
    return share.round(_SHARE_DECIMALS).astype(np.float32)


def _measured_ghi(record: SiteRecord, period: Period) -> np.ndarray:
    """Return the (step,) radiation in MJ/m²/day of the hours that were measured whole, or of daily totals, or NaN."""
    if period.step == "day":
        return record.total
    return np.where(record.time_share == 1, record.ghi * MJ_PER_WATT_DAY, np.nan).ravel()
