"""The error that a short record leaves in a long-term mean of radiation. All errors are shares of the mean."""

import numpy as np

# The SD of a month's anomaly, and of a station's noise in a whole month. They describe the 16 sensors at PV sites with
# three years of records.
ANOMALY_SD = 0.06
STATION_NOISE_SD = 0.025
# The months of a year are not independent: at Bangkok, years vary this much more than their months imply.
PERSISTENCE = 1.2
# How far the neighbours' seasons miss a station's own, over the months that it lacks.
FILLING_SD = 0.03
# The SD of a year's mean, for a table that says no more than how many years it has.
YEAR_SD = 0.02
# The scatter of single days about their month's mean, which adds to the noise of a month with fewer days than this.
_DAY_SD = 0.25
_WHOLE_MONTH_DAYS = 28
_DAYS_IN_YEAR = 365.25


def noise_variance(days: np.ndarray, spell_days: float = 1.0) -> np.ndarray:
    """Return the variance of the noise in a station's month, of which so many days were measured.

    `spell_days` of them count as one independent day.
    """
    from_missing_days = spell_days * _DAY_SD**2 * np.maximum(1 / days - 1 / _WHOLE_MONTH_DAYS, 0)
    return STATION_NOISE_SD**2 + from_missing_days


def annual_error(years: np.ndarray | float) -> np.ndarray:
    """Return the standard error of an annual mean that rests on an unbroken record of so many years."""
    days = np.maximum(years * _DAYS_IN_YEAR, 1)
    months = np.maximum(12 * years, 1)
    month_variance = ANOMALY_SD**2 + noise_variance(days / months)
    missing_share = np.maximum(1 - months / 12, 0)
    return np.hypot(PERSISTENCE * np.sqrt(month_variance / months), FILLING_SD * missing_share)
