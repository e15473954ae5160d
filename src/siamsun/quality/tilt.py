"""A sensor that is not level.

A tilt to the east or the west makes sunny mornings brighter or darker than sunny afternoons, and leaves dawn and dusk
where they were. A tilt to the north or the south makes one solstice brighter than the other, and most so when the sun
is low. Both are sought in the upper envelope of clearness of each half month.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.intervals import DayGrid
from siamsun.core.period import day_number
from siamsun.physics.clearness import MID_MONTH_DAYS
from siamsun.physics.sun import cosd, declination, sind
from siamsun.quality.clear_sky import Daylight, can_be_searched, quantile
from siamsun.quality.faults import Fault
from siamsun.quality.shade_cells import shaded_cells

# The envelope is this quantile over a block of about this many days, with the sun above this many degrees.
_ENVELOPE = 0.93
_BLOCK_DAYS = 15
_LOWEST_SUN = 15
# A block counts if it has this many days at times that cover this many minutes, on both sides of noon.
_FEWEST_DAYS = 5
_FEWEST_MINUTES_A_SIDE = 120
# A time of day that lies this far from the fitted envelope has half the weight.
_OUTLIER = 0.04
# A block with a lower level, as a share of the record's, or with a rougher envelope, had too little sun.
_LOWEST_LEVEL = 0.6
_ROUGHEST = 0.12
# A tilt of this many degrees to the east or west, in envelopes that are this smooth, is not the work of shade.
_STEEP = 11
_SMOOTH = 0.05
# The misses of neighbouring times go together, so the errors of a fit are this large however many there are.
_ERROR_PER_ROUGHNESS = 0.6
_SMOOTHEST = 0.015
# The time of dawn is known to about this share of an interval, and each minute of it looks like this much skew.
_TIMING_ERROR = 0.06
_SKEW_PER_MINUTE = 0.0044
# The share of sunny light that turns with the sun.
_BEAM_SHARE = 0.75
# A sensor that gets less of the beam than this does not tell how strong it was.
_LEAST_BEAM_GAIN = 0.3
# The least tilts in degrees that are reported. Haze has seasons of its own, so one to the north or south must be more.
_LEAST_EAST = 3.0
_LEAST_NORTH = 8.0
# A tilt needs this chi-square, and this much more for each start or end within the record.
_PROOF = 8.0
_BREAK_COST = 12.0
# A change of gain is no tilt: the low sun alone must show this share of a tilt to the north or south.
_LEAST_FROM_LOW_SUN = 0.4
_FEWEST_NORTH_BLOCKS = 8
_MOST_TILTS = 4
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class Tilt(NamedTuple):
    """The way that a sensor leans over some rows of a grid: the east and north parts of its unit normal."""

    rows: slice
    east: float
    north: float


class _Usual(NamedTuple):
    """One term of the envelope at level sensors in Thailand, from DEDE's stations in 2023."""

    months: tuple[float, ...]
    """Its median in each month from January, which follows the haze, or one value for the whole year."""
    between_sensors: float
    """The SD of a sensor's own mean."""
    between_blocks: float
    """The SD of a block about that mean, if its envelope is smooth."""

    def on(self, day_of_year: np.ndarray) -> np.ndarray:
        """Return the usual value on some days of the year."""
        return np.interp(day_of_year, MID_MONTH_DAYS[: len(self.months)], self.months, period=365)


_LEVEL = _Usual((-0.03, -0.07, -0.09, -0.11, -0.06, -0.03, -0.04, -0.04, -0.05, -0.02, -0.02, -0.03), 0.06, 0.035)
_SKEW = _Usual((-0.01,), 0.01, 0.011)
_DROOP = _Usual((-0.02, -0.06, -0.09, -0.1, -0.05, -0.04, -0.04, -0.05, -0.05, -0.04, -0.03, -0.02), 0.03, 0.03)


class _Envelopes(NamedTuple):
    """Each block's envelope, as exp(level) × (1 + skew × east / up + droop × (1 / up − 1))."""

    first_row: np.ndarray
    last_row: np.ndarray
    level: np.ndarray
    skew: np.ndarray
    droop: np.ndarray
    roughness: np.ndarray
    """The mean distance of the envelope from that form."""
    level_error: np.ndarray
    skew_error: np.ndarray
    droop_error: np.ndarray

    def take(self, kept: np.ndarray) -> "_Envelopes":
        """Return the blocks that a mask keeps."""
        return _Envelopes(*(term[kept] for term in self))


class _Evidence(NamedTuple):
    """What a term says of one part of the normal, for each span of blocks from a (first, last) pair."""

    score: np.ndarray
    information: np.ndarray

    @property
    def estimate(self) -> np.ndarray:
        """The part of the normal that fits best."""
        return self.score / self.information

    @property
    def chi_square(self) -> np.ndarray:
        """How much better that fits than a level sensor."""
        return self.score**2 / self.information


def find_tilt(grid: DayGrid, lat: float, lon: float) -> list[Fault]:
    """Return a fault for each span of days in which a sensor at a place in degrees was tilted."""
    if not can_be_searched(grid):
        return []
    daylight = Daylight.of(grid, lat, lon)
    tilts = tilts_of(daylight, shaded_cells(daylight), lat)
    if not tilts:
        return []
    gained = daylight.energy(daylight.grid.ghi - levelled(daylight, tilts).grid.ghi)
    has_values = np.isfinite(grid.ghi).any(axis=1)
    faults = []
    for tilt in tilts:
        days = grid.day[tilt.rows][has_values[tilt.rows]]
        degrees = np.degrees(np.arcsin(np.hypot(tilt.east, tilt.north)))
        way = _COMPASS[round(np.degrees(np.arctan2(tilt.east, tilt.north)) / 45) % 8]
        detail = f"by about {degrees:.0f}° to the {way}"
        faults.append(Fault("tilt", int(days[0]), int(days[-1]), float(gained[tilt.rows].sum()), detail))
    return sorted(faults)


def tilts_of(daylight: Daylight, shaded: np.ndarray, lat: float) -> list[Tilt]:
    """Return the tilts that the intervals outside the (day, slot) shade show."""
    # The dim side of a steep tilt can pass for shade. Unlike shade, it lies on one smooth envelope with the other side.
    if shaded.any():
        blocks = _envelopes(daylight, np.zeros_like(shaded))
        smooth = blocks.take(blocks.roughness < _SMOOTH)
        if any(abs(tilt.east) >= sind(_STEEP) for tilt in _tilts_in(smooth, daylight.grid, lat)):
            return _tilts_in(blocks, daylight.grid, lat)
    return _tilts_in(_envelopes(daylight, shaded), daylight.grid, lat)


def _tilts_in(blocks: _Envelopes, grid: DayGrid, lat: float) -> list[Tilt]:
    """Return the tilts that the envelopes of a grid's blocks show, the likeliest first."""
    tilts: list[Tilt] = []
    is_free = np.ones(blocks.level.size, bool)
    while is_free.any() and len(tilts) < _MOST_TILTS:
        found = _likeliest_tilt(blocks, is_free, grid, lat)
        if found is None:
            break
        tilts.append(found)
        is_free &= (blocks.last_row < found.rows.start) | (blocks.first_row >= found.rows.stop)
    return tilts


def beam_gain(daylight: Daylight, tilts: list[Tilt]) -> np.ndarray:
    """Return the (day, slot) beam on the sensor, over that on a level one."""
    sun = daylight.sun
    gain = np.ones_like(sun.up)
    for rows, east, north in tilts:
        up = np.sqrt(1 - east**2 - north**2)
        incidence = east * sun.east[rows] + north * sun.north[rows] + up * sun.up[rows]
        gain[rows] = np.maximum(incidence, 0) / np.maximum(sun.up[rows], sind(3))
    return gain


def levelled(daylight: Daylight, tilts: list[Tilt]) -> Daylight:
    """Return the light that a level sensor would have read."""
    gain = np.maximum(beam_gain(daylight, tilts), _LEAST_BEAM_GAIN)
    tilted = daylight.grid.ghi
    level = tilted
    # The share of beam depends on the level light itself, so the two are found together.
    for _ in range(6):
        share = daylight.sun.beam_share_at(level)
        level = (level + tilted / (1 + share * (gain - 1))) / 2
    return daylight.with_light(level)


def _envelopes(daylight: Daylight, shaded: np.ndarray) -> _Envelopes:
    """Fit the upper envelope of each block of days that had enough sun."""
    sun = daylight.sun
    clearness = np.where(shaded | (sun.up < sind(_LOWEST_SUN)), np.nan, daylight.clearness)
    day_count = len(clearness)
    fits = []
    for rows in np.array_split(np.arange(day_count), max(1, round(day_count / _BLOCK_DAYS))):
        counts = np.isfinite(clearness[rows]).sum(axis=0)
        slots = counts >= max(_FEWEST_DAYS, 0.6 * counts.max())
        east, up = sun.east[rows].mean(axis=0)[slots], sun.up[rows].mean(axis=0)[slots]
        if min((east > 0).sum(), (east < 0).sum()) * daylight.grid.length >= _FEWEST_MINUTES_A_SIDE:
            fits.append((rows[0], rows[-1], *_fit_envelope(quantile(clearness[rows].T[slots], _ENVELOPE), east, up)))
    blocks = _Envelopes(*np.reshape(fits, (-1, len(_Envelopes._fields))).T)
    if not fits:
        return blocks
    is_sunny = (blocks.roughness < _ROUGHEST) & (blocks.level > np.median(blocks.level) + np.log(_LOWEST_LEVEL))
    return blocks.take(is_sunny)


def _fit_envelope(envelope: np.ndarray, east: np.ndarray, up: np.ndarray) -> tuple[float, ...]:
    """Fit one (slot,) envelope with little heed to outliers, and return the fields of `_Envelopes` from `level` on."""
    terms = np.column_stack([np.ones_like(up), east / up, 1 / up - 1]).astype(float)
    weights = up**2
    for _ in range(4):
        weighted = terms.T * weights
        fitted = np.linalg.solve(weighted @ terms + 1e-9 * np.eye(3), weighted @ envelope)
        overhead = max(fitted[0], 1e-3)
        misses = (envelope - terms @ fitted) / overhead
        weights = up**2 / (1 + (misses / _OUTLIER) ** 2)
    # Few slots are easily fitted.
    roughness = np.average(np.abs(misses), weights=up) * up.size / (up.size - 3)
    leverage = np.diag(np.linalg.pinv((terms.T * up**2) @ terms / (up**2).sum()))
    errors = _ERROR_PER_ROUGHNESS * max(roughness, _SMOOTHEST) * np.sqrt(leverage)
    return np.log(overhead), fitted[1] / overhead, fitted[2] / overhead, roughness, *errors


def _likeliest_tilt(blocks: _Envelopes, is_free: np.ndarray, grid: DayGrid, lat: float) -> Tilt | None:
    """Return the tilt over a span of free blocks that explains most, if it is large and certain enough."""
    middle = ((blocks.first_row + blocks.last_row) // 2).astype(int)
    day_of_year = day_number(grid.day[middle])
    # These are the changes of the terms for each unit of the normal's north part.
    droop_response = _BEAM_SHARE * sind(declination(day_of_year)) / cosd(lat)
    level_response = droop_response - _BEAM_SHARE * sind(lat) / cosd(lat)

    first, last = np.triu_indices(is_free.size)
    taken = np.cumsum(~is_free)
    is_open = is_free[first] & (taken[first] == taken[last])
    first, last = first[is_open], last[is_open]

    def evidence(values: np.ndarray, errors: np.ndarray, usual: _Usual, response: np.ndarray) -> _Evidence:
        weights = is_free / (usual.between_blocks**2 + errors**2)
        return _evidence(values - usual.on(day_of_year), weights, usual.between_sensors, response, first, last)

    of_timing = _SKEW_PER_MINUTE * _TIMING_ERROR * grid.length
    usual_skew = _SKEW._replace(between_sensors=np.hypot(_SKEW.between_sensors, of_timing))
    east = evidence(blocks.skew, blocks.skew_error, usual_skew, np.full(is_free.size, _BEAM_SHARE))
    of_level = evidence(blocks.level, blocks.level_error, _LEVEL, level_response)
    of_droop = evidence(blocks.droop, blocks.droop_error, _DROOP, droop_response)
    north = _Evidence(of_level.score + of_droop.score, of_level.information + of_droop.information)

    leans_east = np.abs(east.estimate) >= sind(_LEAST_EAST)
    leans_north = np.abs(north.estimate) >= sind(_LEAST_NORTH)
    leans_north &= of_droop.score * north.estimate >= _LEAST_FROM_LOW_SUN * of_droop.information * north.estimate**2
    leans_north &= of_droop.chi_square > 2
    # Weeks of haze or of rain look like a brief tilt to the north or south.
    leans_north &= last - first + 1 >= min(is_free.size, _FEWEST_NORTH_BLOCKS)
    breaks = (first > 0).astype(int) + (last < is_free.size - 1)
    merit = east.chi_square * leans_east + north.chi_square * leans_north - _BREAK_COST * breaks
    best = merit.argmax()
    if merit[best] < _PROOF:
        return None

    # The days between two blocks, which had too little sun, are divided between them.
    borders = np.concatenate([[0], (blocks.last_row[:-1] + 1 + blocks.first_row[1:]) // 2, [grid.day.size]])
    start, stop = int(borders[first[best]]), int(borders[last[best] + 1])
    # The estimates are slopes. A part that is within its own error is left out.
    slopes = np.array([part.estimate[best] * (part.chi_square[best] > 4) for part in (east, north)])
    normal = slopes / np.sqrt(1 + slopes @ slopes)
    return Tilt(slice(start, stop), float(normal[0]), float(normal[1]))


def _evidence(
    values: np.ndarray, weights: np.ndarray, offset_sd: float, response: np.ndarray, first: np.ndarray, last: np.ndarray
) -> _Evidence:
    """Regress the (block,) values on a response that acts only from the `first` to the `last` block of each span.

    All the blocks share an unknown offset with the SD `offset_sd`, which is the sensor's own and no sign of a tilt.
    """

    def within_spans(of_blocks: np.ndarray) -> np.ndarray:
        running = np.concatenate([[0], np.cumsum(weights * of_blocks)])
        return running[last + 1] - running[first]

    total_weight = weights.sum() + offset_sd**-2
    offset = weights @ values / total_weight
    information = within_spans(response**2) - within_spans(response) ** 2 / total_weight
    return _Evidence(within_spans(response * (values - offset)), np.maximum(information, 1e-9))
