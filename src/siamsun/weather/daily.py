"""Daily clearness that is correlated in space, persistent, and different from year to year."""

from functools import partial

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


class DailyWeather:
    def __init__(self, cells: Cells, weather: Weather, distribution: str, seed: int) -> None:
        self.weather, self.distribution, self.seed = weather, distribution, seed
        self.lattice = Lattice(cells, weather.day_scales_km, weather.day_weights)
        self.node_count = self.lattice.nodes.size
        self.taps = noise.memory(weather.persistence(DAY_NUMBERS)) * np.sqrt(1 - weather.year_share)

    def field(self, days: np.ndarray, member: int) -> np.ndarray:
        """(day, cell) Gaussian values of variance 1 on consecutive days."""
        return self.lattice.field(self.nodes(days, member))

    def nodes(self, days: np.ndarray, member: int) -> np.ndarray:
        """(day, node) noise of variance 1 for consecutive days."""
        nodes, stream = self.lattice.nodes, partial(noise.step_keys, self.seed, member)
        taps = self.taps[day_index(days)]
        values = noise.series(nodes, stream(noise.DAYS, days[0] - taps.shape[1] + 1, days[-1]), taps)
        if self.weather.year_share:
            before, *weights = noise.year_weights(days)
            years = noise.series(
                nodes, stream(noise.YEARS, before[0], before[-1] + 1), np.sqrt([self.weather.year_share])
            )
            _add_years(values, years, before - before[0], np.array(weights, np.float32))
        return values

    def clearness(self, mean: np.ndarray, days: np.ndarray, member: int) -> np.ndarray:
        """(day, cell) clearness on consecutive days, around a (day, cell) mean."""
        return to_law(self.distribution, mean, self.field(days, member), self.weather)


class GivenWeather(DailyWeather):
    """Weather that agrees with measured days: the free field, plus the kriged amounts by which it misses them
    (conditioning by kriging; Journel and Huijbregts 1978). Each member also draws the sensors' errors."""

    def __init__(self, cells: Cells, weather: Weather, distribution: str, seed: int, scores: StationSteps) -> None:
        super().__init__(cells, weather, distribution, seed)
        self.scores, self.links = scores, scores.kriging.links(cells.lat, cells.lon)
        self.at_stations = DailyWeather(Cells.at(scores.kriging.lat, scores.kriging.lon), weather, distribution, seed)
        self.node_count += self.at_stations.node_count + _STATION_WEIGHT * scores.kriging.lat.size
        # By place, so that the order of the records does not matter. Sensors that share a place are numbered.
        places = noise.place_keys(scores.kriging.lat, scores.kriging.lon)
        self.sensors = noise.keys(places.view(np.int64), np.tril(places[:, None] == places).sum(axis=1))

    def field(self, days: np.ndarray, member: int) -> np.ndarray:
        kriging, keys = self.scores.kriging, noise.step_keys(self.seed, member, noise.SENSORS, days[0], days[-1])
        read = self.at_stations.field(days, member) + noise.series(self.sensors, keys, np.sqrt([kriging.noise]))
        return kriging.add_field(super().field(days, member), self.scores.on(days)[0] - read, self.links)


@kernel
def _add_years(values: np.ndarray, years: np.ndarray, before: np.ndarray, weights: np.ndarray) -> None:
    for day in range(values.shape[0]):
        row, earlier, later = values[day], years[before[day]], years[before[day] + 1]
        for node in range(row.size):
            row[node] += weights[0, day] * earlier[node] + weights[1, day] * later[node]


def hermite_parts(distribution: str, means: np.ndarray, weather: Weather) -> tuple[np.ndarray, np.ndarray]:
    """The law's SD at each mean, split into the part linear in z and the rest.

    Where z has a correlation ρ, clearness has a covariance of about linear² ρ + rest² ρ².
    """
    k, z, weights = quadrature(distribution, means, weather)
    linear = k @ (z * weights)
    return linear, np.sqrt(np.maximum(k**2 @ weights - (k @ weights) ** 2 - linear**2, 0))


def annual_sd(clearness: np.ndarray, clear: np.ndarray, weather: Weather, distribution: str) -> np.ndarray:
    """The SD between years of annual mean radiation, from (month, cell) mean clearness and clear-sky radiation.

    It is the variance of a sum of correlated days, worked out and not simulated.
    """
    year, means = default_year("month"), np.linspace(0.02, 0.98, 49)
    lengths = year.lengths[:, None]
    linear, rest = (np.interp(clearness, means, part) * clear for part in hermite_parts(distribution, means, weather))
    taps = noise.memory(weather.persistence(MID_MONTH_DAYS))
    rho = np.array([np.correlate(month, month, "full") for month in taps]) * (1 - weather.year_share)
    pairs = 1 - np.abs(np.arange(1 - taps.shape[1], taps.shape[1]))[:, None] / 365
    variance = (lengths * (linear**2 * (rho @ pairs) + rest**2 * (rho**2 @ pairs))).sum(axis=0)
    before, earlier, later = noise.year_weights(year.days)
    for knot in range(before[0], before[-1] + 2):
        by_month = np.add.reduceat(
            earlier * (before == knot) + later * (before + 1 == knot), year.edges[:-1] - year.first
        )
        variance += weather.year_share * (by_month[:, None] * linear).sum(axis=0) ** 2
    return np.sqrt(variance) / 365
