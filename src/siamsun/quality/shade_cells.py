"""The intervals in which something stands between a sensor and the sun, and the light that it takes from them.

At one time of day the sun moves little from one day to the next. So shade is a run of days on which that time is
never sunny. Fog and afternoon clouds make such runs too, but they come and go at another time each day, whereas shade
has an edge: on day after day, the sun shines just beside it.
"""

import numpy as np
from scipy import ndimage

from siamsun.core.period import day_number
from siamsun.physics.clearsky import beam_clearness
from siamsun.physics.sun import declination
from siamsun.quality.clear_sky import Daylight, quantile

# An interval is sunny above this share of the sensor's sunny level.
_SUNNY = 0.8
# An interval is dim below this share of a sunny one of the same day.
_DIM = 0.75
# The sun is sought within this many minutes of an edge, and sunny weather within this many.
_EDGE_MINUTES = 40
_WEATHER_MINUTES = 150
# An hour is about noon if its middle is within this many minutes of it.
_NOON_MINUTES = 80
# What one day says for shade at one time, roughly as the logarithm of a ratio of likelihoods.
_FOR_DIM_ON_SUNNY_DAY = 0.6
_FOR_NO_SUN_AT_EDGE = -0.35
_FOR_SUNNY = -3.5
_FOR_NOTHING_SEEN = -0.01
# A run of days must gather this much to begin, and as much again to end.
_EDGE_COST = 4.0
_INSIDE_COST = 2.0
# In a record of a year, an edge must gather this much, which clouds all but never do. They have more chances in a
# longer one, so the proof grows with the logarithm of its length.
_PROOF = 15.0
_PROOF_GROWTH = 2.0
# Clouds alone leave an interval dim beside a sunny one with a chance that is counted over this many days, and is taken
# to be this much at least.
_CHANCE_DAYS = 21
_LEAST_CHANCE = 0.2
# Clearness falls by these shares for each further air mass: in sunshine, and in all weathers.
_SUNNY_LOSS = 0.04
_MEAN_LOSS = 0.08
_MOST_AIR_MASS = 6
# The weather of an interval is judged from others with a weight that falls to 1/e in this many minutes.
_MEMORY_MINUTES = 60
_BRIGHTEST = 1.1
# The share of the beam that is blocked at one time is pooled over this many days. It may pass 1, since the bright sky
# round the sun is hidden too.
_POOLED_DAYS = 15
_MOST_OF_BEAM = 1.3
# Places of the sun are told apart in bands of this many degrees of declination. One that is shaded this often was
# shaded on at least one of the sun's two passes.
_BAND_DEGREES = 2
_ONE_PASS = 0.35
_ALL_AROUND = np.ones((3, 3))
_ALONG_THE_DAY = np.array([[0, 0, 0], [1, 1, 1], [0, 0, 0]])


def sunniness(daylight: Daylight) -> np.ndarray:
    """Return the (day, slot) light over what the sensor reads in sunshine."""
    return daylight.clearness / _sunny_clearness(daylight, _SUNNY_LOSS)


def shaded_cells(daylight: Daylight) -> np.ndarray:
    """Say which (day, slot) intervals lie in shade."""
    light = sunniness(daylight)
    edges = _edges(light, daylight.grid.length)
    never_sunny = _runs(_for_never_sunny(light), _INSIDE_COST) | edges

    # The sun flickers through a tree, whose shade shows only in the means of hours.
    per_hour = round(60 / daylight.grid.length)
    hours = daylight.coarsened(per_hour)
    of_hours = _dark_noons(hours)
    if per_hour > 1:
        of_hours |= _edges(sunniness(hours), hours.grid.length)
    edges |= of_hours.repeat(per_hour, axis=1)[:, : light.shape[1]] & never_sunny

    # Shade reaches from an edge through the times of that day that are never sunny.
    shaded = _joined_to(edges, never_sunny, _ALONG_THE_DAY)
    # The sun passes each place twice a year, and the rains may hide the edge on one of the two passes.
    return shaded | (never_sunny & (share_at_same_place(daylight, shaded) >= _ONE_PASS))


def share_at_same_place(daylight: Daylight, shaded: np.ndarray) -> np.ndarray:
    """Return for each (day, slot) interval the share that is shaded of all those with the sun in the same place."""
    band = np.floor(declination(day_number(daylight.grid.day)) / _BAND_DEGREES).astype(int)
    column = np.floor(daylight.solar_minute / daylight.grid.length).astype(int)
    place = (band[:, None] - band.min()) * (np.ptp(column) + 1) + column - column.min()
    known = np.isfinite(daylight.grid.ghi)
    count = np.bincount(place.ravel(), known.ravel())
    return (np.bincount(place.ravel(), (shaded & known).ravel()) / np.maximum(count, 1))[place]


def _for_never_sunny(light: np.ndarray) -> np.ndarray:
    """Return the (day, slot) evidence that the sun does not reach a time of day, though it shines at others."""
    is_dim = _is_dim(light, _brightest_within(light, light.shape[1]))
    return np.select([light > _SUNNY, is_dim], [_FOR_SUNNY, _FOR_DIM_ON_SUNNY_DAY], _FOR_NOTHING_SEEN)


def _dark_noons(hours: Daylight) -> np.ndarray:
    """Mark the (day, hour) patches that are never sunny and reach to about noon, where no weather keeps such hours.

    By then fog has lifted, and the afternoon's clouds have not yet grown. So this shade needs no sharp edge.
    """
    evidence = _for_never_sunny(sunniness(hours))
    never_sunny = _runs(evidence, _INSIDE_COST)
    at_noon = never_sunny & (np.abs(hours.solar_minute) < _NOON_MINUTES)
    return _joined_to(_proven(at_noon, evidence), never_sunny, _ALL_AROUND)


def _joined_to(seeds: np.ndarray, cells: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """Keep those of the `cells` that are joined to a seed, by steps to the `neighbours` of a 3 × 3 pattern."""
    patches, _ = ndimage.label(cells, neighbours)
    return cells & np.isin(patches, patches[seeds])


def _edges(light: np.ndarray, length: float) -> np.ndarray:
    """Say which (day, slot) intervals of `length` minutes are dim, day after day, while the sun shines beside them."""
    beside = _brightest_within(light, max(1, round(_EDGE_MINUTES / length)))
    around = _brightest_within(light, max(2, round(_WEATHER_MINUTES / length)))
    is_known = np.isfinite(light)
    is_dim_beside_sun = _is_dim(light, beside)
    by_chance = _usual_share(is_dim_beside_sun, is_known & (beside > _SUNNY))
    no_sun_at_edge = is_known & (around > _SUNNY) & (beside <= _SUNNY)
    evidence = np.select(
        [light > _SUNNY, is_dim_beside_sun, no_sun_at_edge],
        [_FOR_SUNNY, -np.log(by_chance)[:, None], _FOR_NO_SUN_AT_EDGE],
        _FOR_NOTHING_SEEN,
    )
    return _proven(_runs(evidence, _EDGE_COST), evidence)


def blocked_light(daylight: Daylight, shaded: np.ndarray) -> np.ndarray:
    """Return the (day, slot) W/m² of the sun's light that the `shaded` intervals miss.

    The unshaded intervals of each day say how bright the shaded ones should have been. What a run of days misses at
    one time is shared among them by the beam that each should have had, so an overcast day misses next to nothing.
    """
    usual = _sunny_clearness(daylight, _MEAN_LOSS)
    light = daylight.clearness / usual
    # The interval next to shade is often shaded in part.
    touched = ndimage.binary_dilation(shaded, np.ones((1, 3), bool)) & np.isfinite(light)
    is_open = np.isfinite(light) & ~touched
    minute = daylight.grid.minute
    weights = np.exp(-np.abs(minute[:, None] - minute) / _MEMORY_MINUTES)
    total_weight = is_open @ weights
    touched &= total_weight > 0
    weather = (np.where(is_open, light, 0) @ weights / np.where(touched, total_weight, np.inf)).clip(0, _BRIGHTEST)
    sunny = np.nan_to_num(usual * daylight.sun.clear)
    missed = np.where(touched, (weather - light) * sunny, 0)
    beam = beam_clearness(weather) * sunny * daylight.sun.beam_share

    def over_nearby_days(values: np.ndarray) -> np.ndarray:
        return ndimage.uniform_filter1d(values, _POOLED_DAYS, axis=0, mode="constant")

    blocked_share = over_nearby_days(missed) / np.maximum(over_nearby_days(beam), 1e-3)
    return beam * blocked_share.clip(0, _MOST_OF_BEAM)


def _sunny_clearness(daylight: Daylight, loss_per_air_mass: float) -> np.ndarray:
    """Return the (day, slot) clearness that the sensor reads in sunshine, which falls as the sun sinks."""
    air_mass = 1 / np.maximum(daylight.sun.up, 1 / _MOST_AIR_MASS)
    return daylight.sunny_level()[:, None] * np.exp(-loss_per_air_mass * (air_mass - 1))


def _brightest_within(light: np.ndarray, slots: int) -> np.ndarray:
    """Return the most light of the same day within so many slots of each (day, slot) interval."""
    return ndimage.maximum_filter1d(np.nan_to_num(light), 2 * slots + 1, axis=1, mode="constant")


def _is_dim(light: np.ndarray, brightest: np.ndarray) -> np.ndarray:
    """Say which intervals are much darker than the `brightest` that they are compared with, where that is sunny."""
    return (brightest > _SUNNY) & (light < _DIM * np.minimum(brightest, 1))


def _usual_share(events: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Return the (day,) share of the (day, slot) `chances` that are `events`, at a middling time of the nearby days."""
    event_count, chance_count = (
        ndimage.uniform_filter1d(cells.astype(float), _CHANCE_DAYS, axis=0, mode="constant") * _CHANCE_DAYS
        for cells in (events, chances)
    )
    shares = np.where(chance_count > 0.5, (event_count + 0.5) / (chance_count + 1), np.nan)
    return np.fmax(quantile(shares, 0.6), _LEAST_CHANCE)


def _proven(edges: np.ndarray, evidence: np.ndarray) -> np.ndarray:
    """Keep those patches of the (day, slot) edges that gather enough evidence, in one run or as they move."""
    day_count = len(edges)
    proof = _PROOF + _PROOF_GROWTH * np.log(day_count / 365)
    runs, _ = ndimage.label(edges, _ALONG_THE_DAY.T)
    of_runs = np.bincount(runs.ravel(), evidence.ravel())[runs]
    # The intervals of one patch on one day are under the same clouds, so they count as one.
    stretches, _ = ndimage.label(edges, _ALONG_THE_DAY)
    widths = np.bincount(stretches.ravel())[stretches]
    patches, _ = ndimage.label(edges, _ALL_AROUND)
    of_patches = np.bincount(patches.ravel(), (evidence / widths).ravel())[patches]
    return np.isin(patches, patches[edges & (np.maximum(of_runs, of_patches) >= proof)])


def _runs(evidence: np.ndarray, cost: float) -> np.ndarray:
    """Mark the runs of days that gather the most (day, slot) evidence, when each start and each end has a cost.

    This is the likeliest path of a hidden Markov chain with two states, for each slot.
    """
    both_ways = np.stack([evidence, evidence[::-1]], axis=1)
    gathered = np.empty_like(both_ways)
    carried = np.full(both_ways.shape[1:], -0.75 * cost)
    for day, of_day in enumerate(both_ways):
        gathered[day] = carried
        carried = np.minimum(np.maximum(carried + of_day, -cost), cost)
    return gathered[:, 0] + evidence + gathered[::-1, 1] > 0
