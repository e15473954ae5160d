"""Daily clearness that is correlated in space, persistent, and different from year to year.

A Gaussian field of variance 1 goes through a law of clearness. Days are counted from 1970, and come in unbroken runs.
"""

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.core.period import DAY_NUMBERS, day_index, default_year
from siamsun.interpolation.gappy import StationSteps
from siamsun.physics.clearness import MID_MONTH_DAYS
from siamsun.weather import noise
from siamsun.weather.lattice import Lattice
from siamsun.weather.laws import quadrature, to_law
from siamsun.weather.parameters import Weather

# Solving for a station's weight on a day takes about the memory of this many nodes.
_STATION_WEIGHT = 4
# For the SD between years, the law's own SD is worked out at these means, and interpolated between them.
_SD_MEANS = np.linspace(0.02, 0.98, 49)


class DailyWeather:
    """The generator of random days at a set of cells."""

    node_count: int
    """The number of values that a day needs besides those at the cells, which is a measure of its memory."""

    def __init__(self, cells: Cells, weather: Weather, distribution: str, seed: int) -> None:
        self.weather = weather
        self.distribution = distribution
        self.seed = seed
        self.lattice = Lattice(cells, weather.day_scales_km, weather.day_weights)
        self.node_count = self.lattice.nodes.size
        # There is a row of taps for each of `DAY_NUMBERS`. They leave room in the variance for the years' share.
        self._taps = noise.persistence_taps(weather.persistence(DAY_NUMBERS)) * np.sqrt(1 - weather.year_share)

    def clearness(self, mean: np.ndarray, days: np.ndarray, member: int) -> np.ndarray:
        """Return one member's float32 (day, cell) clearness on consecutive days, around a (day, cell) mean."""
        return to_law(self.distribution, mean, self.field(days, member), self.weather)

    def field(self, days: np.ndarray, member: int) -> np.ndarray:
        """Return one member's float32 (day, cell) Gaussian values of variance 1 on consecutive days."""
        return self.lattice.field(self.node_noise(days, member))

    def node_noise(self, days: np.ndarray, member: int) -> np.ndarray:
        """Return one member's float32 (day, node) noise of variance 1 on consecutive days.

        It is a moving average over the days before, plus a slow part that changes only from year to year.
        """
        taps = self._taps[day_index(days)]
        run_up = taps.shape[1] - 1
        day_keys = noise.step_keys(self.seed, member, noise.DAYS, days[0] - run_up, days[-1])
        daily_noise = noise.series(self.lattice.nodes, day_keys, taps)
        if self.weather.year_share:
            self._add_years(daily_noise, days, member)
        return daily_noise

    def _add_years(self, daily_noise: np.ndarray, days: np.ndarray, member: int) -> None:
        """Add the slow part to the (day, node) noise of consecutive days."""
        years = noise.year_weights(days)
        first_year = years.earlier_year[0]
        last_year = years.earlier_year[-1] + 1
        year_keys = noise.step_keys(self.seed, member, noise.YEARS, first_year, last_year)
        yearly_noise = noise.white(self.lattice.nodes, year_keys, self.weather.year_share)
        _add_blended_years(
            daily_noise,
            yearly_noise,
            years.earlier_year - first_year,
            years.earlier_weight.astype(np.float32),
            years.later_weight.astype(np.float32),
        )


@kernel
def _add_blended_years(
    daily_noise: np.ndarray,
    yearly_noise: np.ndarray,
    earlier_row: np.ndarray,
    earlier_weight: np.ndarray,
    later_weight: np.ndarray,
) -> None:
    """Add to each day of (day, node) noise a blend of two consecutive rows of (year, node) noise."""
    for day in range(len(daily_noise)):
        today = daily_noise[day]
        earlier = yearly_noise[earlier_row[day]]
        later = yearly_noise[earlier_row[day] + 1]
        for node in range(today.size):
            today[node] += earlier_weight[day] * earlier[node] + later_weight[day] * later[node]


class GivenWeather(DailyWeather):
    """The generator of random days that agree with measured ones.

    Its field is the free field, plus the kriged amounts by which that misses the measurements (conditioning by kriging;
    Journel and Huijbregts 1978). Each member also draws the sensors' errors.
    """

    def __init__(self, cells: Cells, weather: Weather, distribution: str, seed: int, scores: StationSteps) -> None:
        """Take, besides the arguments of `DailyWeather`, the measured days as normal scores of their law."""
        super().__init__(cells, weather, distribution, seed)
        kriging = scores.kriging
        self._scores = scores
        self._correlations = kriging.correlations(cells.lat, cells.lon)
        self._at_stations = DailyWeather(Cells.at(kriging.lat, kriging.lon), weather, distribution, seed)
        self._sensor_keys = _sensor_keys(kriging.lat, kriging.lon)
        self.node_count += self._at_stations.node_count + _STATION_WEIGHT * kriging.lat.size

    def field(self, days: np.ndarray, member: int) -> np.ndarray:
        """Return one member's float32 (day, cell) Gaussian values on consecutive days, given the measurements."""
        kriging = self._scores.kriging
        day_keys = noise.step_keys(self.seed, member, noise.SENSORS, days[0], days[-1])
        sensor_errors = noise.white(self._sensor_keys, day_keys, kriging.noise)
        free_readings = self._at_stations.field(days, member) + sensor_errors
        measured, _ = self._scores.on(days)
        return kriging.add_field(super().field(days, member), measured - free_readings, self._correlations)


def _sensor_keys(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return a key for each sensor by its place, so that the order of the records does not matter.

    Sensors that share a place are numbered.
    """
    places = noise.place_keys(lat, lon)
    share_a_place = places[:, None] == places
    number_at_place = np.tril(share_a_place).sum(axis=1)
    return noise.keys(places.view(np.int64), number_at_place)


def hermite_parts(distribution: str, means: np.ndarray, weather: Weather) -> tuple[np.ndarray, np.ndarray]:
    """Return the law's SD at each of a list of means, split into the part that is linear in z and the rest.

    Where z has a correlation ρ, clearness has a covariance of about linear² ρ + rest² ρ².
    """
    clearness, z, weights = quadrature(distribution, means, weather)
    linear = clearness @ (z * weights)
    variance = clearness**2 @ weights - (clearness @ weights) ** 2
    rest = np.sqrt(np.maximum(variance - linear**2, 0))
    return linear, rest


def annual_sd(clearness: np.ndarray, clear: np.ndarray, weather: Weather, distribution: str) -> np.ndarray:
    """Return the (cell,) SD between years of annual mean radiation, in the unit of `clear`.

    `clearness` and `clear` are the (month, cell) means of clearness and of clear-sky radiation. The result comes from
    the variance of a sum of correlated days, which is worked out and not simulated.
    """
    linear_by_mean, rest_by_mean = hermite_parts(distribution, _SD_MEANS, weather)
    linear = np.interp(clearness, _SD_MEANS, linear_by_mean) * clear
    rest = np.interp(clearness, _SD_MEANS, rest_by_mean) * clear
    variance = _variance_from_spells(linear, rest, weather)
    for monthly_weights in _monthly_weights_of_years():
        effect_on_total = (monthly_weights[:, None] * linear).sum(axis=0)
        variance += weather.year_share * effect_on_total**2
    return np.sqrt(variance) / 365


def _variance_from_spells(linear: np.ndarray, rest: np.ndarray, weather: Weather) -> np.ndarray:
    """Return the (cell,) variance that persistent days give to a year's total.

    `linear` and `rest` are the (month, cell) `hermite_parts` of a day's radiation.
    """
    taps = noise.persistence_taps(weather.persistence(MID_MONTH_DAYS))
    tap_count = taps.shape[1]
    lags = np.arange(1 - tap_count, tap_count)
    # The (month, lag) correlation of z, and the (lag, 1) share of days whose partner at that lag is in the same year.
    correlation = np.array([np.correlate(month, month, "full") for month in taps]) * (1 - weather.year_share)
    paired_share = 1 - np.abs(lags)[:, None] / 365
    variance_per_day = linear**2 * (correlation @ paired_share) + rest**2 * (correlation**2 @ paired_share)
    month_lengths = default_year("month").lengths[:, None]
    return (month_lengths * variance_per_day).sum(axis=0)


def _monthly_weights_of_years() -> list[np.ndarray]:
    """Return, for each year whose slow noise reaches into a calendar year, the (month,) sums of its daily weights."""
    calendar = default_year("month")
    month_starts = calendar.edges[:-1] - calendar.first
    years = noise.year_weights(calendar.days)
    later_year = years.earlier_year + 1
    sums = []
    for year in range(years.earlier_year[0], later_year[-1] + 1):
        as_earlier = np.where(years.earlier_year == year, years.earlier_weight, 0)
        as_later = np.where(later_year == year, years.later_weight, 0)
        sums.append(np.add.reduceat(as_earlier + as_later, month_starts))
    return sums
