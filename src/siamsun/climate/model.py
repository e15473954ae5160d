"""The three models of expected radiation, behind one face."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates
from siamsun.climate.drivers import LIMITS, Driver, Series, builtin_normals
from siamsun.core.cached import remembered
from siamsun.core.cells import Cells
from siamsun.core.period import day_number, default_year
from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, SATURATING, WEIGHTS, StationTable
from siamsun.errors import counted, notify
from siamsun.interpolation.distance import distance_km
from siamsun.interpolation.drift import Places
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM, Kriging, Surface, fit_surface, is_constant
from siamsun.interpolation.weighted import StationErrors, WeightedKriging, fit_weighted
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.clearness import from_parts, seasonal_curves, to_parts
from siamsun.physics.clearsky import clear_days, latitude_terms
from siamsun.physics.temperature import station_ratios

# The stations' temperature curves are blended at these ranges, in °C, since their parameters cannot be.
_KNOT_STEP = 0.25
_KNOTS = np.arange(0, LIMITS["temperature"][1] + 2 * _KNOT_STEP, _KNOT_STEP)
# How much a coefficient varies across Thailand: the sill where there are too few stations to fit one.
_TYPICAL_SD = 0.05
# For weighted kriging: the usual clearness, and how a year's mean varies, for a table that does not say.
_TYPICAL_LEVEL, _YEAR_CV = 0.68, 0.02
# The mean and the SD of what each slope is expected to be, in clearness for each metre and each degree.
_SLOPES = {"elevation": (0.0, 0.1 / 1000), "lat": (0.0, 0.001)}
# A background is expected to be followed in full, give or take this share.
_BACKGROUND_SD = 0.3
_LOCAL_KM = 15.0
_UNKNOWN_PHASE_SD = 360 / np.sqrt(12)


@dataclass(frozen=True)
class Climate:
    model: str
    table: StationTable
    method: str
    covariates: Covariates | None
    """None for plain ordinary kriging, with no drift."""
    surfaces: dict[str, Surface]
    normals: Driver | None
    seasons: "_RasterSeasons | None" = None

    @classmethod
    def fit(cls, model: str, table: StationTable, method: str, covariates: Covariates | None) -> "Climate":
        """Every station of the table must serve the model."""
        covariates = None if model == "temperature" or method == "idw" else covariates
        # Sunshine brings its own pattern to the Ångström model, so a background would count it twice.
        covariates = replace(covariates, background=None) if covariates and model != "exell" else covariates
        stations, seasons = _places(covariates, table.lat, table.lon), None
        if model == "temperature":
            ratios = station_ratios(_KNOTS, table.values(*SATURATING), table.values(*LINEAR))
            usual = ratios[:, (_KNOTS >= 6) & (_KNOTS <= 14)][:, ::16]
            surfaces = {"ratio": fit_surface(stations, ratios, method, _TYPICAL_SD, usual)}
        else:
            fields = _fields(model, table)
            if covariates and stations.seasons is not None:
                seasons = _RasterSeasons.of(covariates, table, stations, fields["c1-c4"])
                fields["c1-c4"] = fields["c1-c4"] - seasons.at(stations).T
            surfaces = {name: _fit(name, table, stations, values, method) for name, values in fields.items()}
        normals = None if model == "exell" else builtin_normals(model)
        return cls(model, table, method, covariates, surfaces, normals, seasons)

    @property
    def background(self) -> Background | None:
        return self.covariates.background if self.covariates else None

    def announce(self) -> None:
        """Say where the map is less than the user may think."""
        count, source = len(self.table), self.table.source
        if self.background:
            if count < FEWEST_FOR_VARIOGRAM:
                notify(
                    f"{source} has {counted(count, 'station')} to level the background: standard errors are assumed."
                )
            return
        if count == 1:
            notify(f"{source} has one station, so its coefficients hold everywhere, and standard errors are assumed.")
        elif count < FEWEST_FOR_VARIOGRAM:
            fallback = "inverse-distance weighting (IDW) is used, and " if self.method == "kriging" else ""
            notify(
                f"{source} has {counted(count, 'station')}, "
                f"too few to fit a variogram (it takes {FEWEST_FOR_VARIOGRAM}): "
                f"{fallback}standard errors are assumed."
            )
        flat = [name for name, values in _fields(self.model, self.table).items() if count > 1 and is_constant(values)]
        if flat:
            notify(f"{source} has the same {' and '.join(flat)} at every station, so the map of them is constant.")

    def uses(self, term: str) -> bool:
        return any(isinstance(surface, Kriging) and term in surface.drift.limits for surface in self.surfaces.values())

    def at(self, cells: Cells, driver: Driver | None = None) -> "LocalClimate":
        """`driver` stands in for the built-in seasonal curves."""
        places = _places(self.covariates, cells.lat, cells.lon)
        fields = np.vstack([surface.predict(places) for surface in self.surfaces.values()])
        if self.seasons and cells.size:
            fields[1:] += self.seasons.at(places)
        clear = latitude_terms(cells.latitudes)
        return LocalClimate(self.model, cells, fields.astype(np.float32), clear).driven_by(driver or self.normals)

    def coefficients(self, cells: Cells) -> dict[str, np.ndarray]:
        """The exell or angstrom model's coefficients, each with its standard error."""
        places = _places(self.covariates, cells.lat, cells.lon)
        found = [surface.predict_with_error(places) for surface in self.surfaces.values()]
        if self.model == "angstrom":
            (((a, b), error),) = found
            return {"a": a, "b": b, "a_se": error, "b_se": error}
        (mean, mean_error), (seasons, error) = found
        if self.seasons and cells.size:
            seasons += self.seasons.at(places)
        values = from_parts(np.vstack([mean, seasons]).T).T
        phase1, phase2 = (
            np.minimum(np.degrees(error / np.maximum(size, 1e-12)), _UNKNOWN_PHASE_SD) for size in values[1::2]
        )
        errors = (mean_error, error, phase1, error, phase2)
        return dict(zip((*HARMONICS, *(f"{name}_se" for name in HARMONICS)), (*values, *errors), strict=True))


def _places(covariates: Covariates | None, lat: np.ndarray, lon: np.ndarray) -> Places:
    return covariates.places(lat, lon) if covariates else Places(lat, lon)


def _fit(name: str, table: StationTable, stations: Places, values: np.ndarray, method: str) -> Surface:
    """A loop over sites or options then pays for the fit only once."""
    known = stations.lat, stations.lon, stations.elevation, stations.relief, stations.background, table.columns
    return remembered(partial(_fitted, name, table, stations, values, method), name, *known, values, method)


def _fitted(name: str, table: StationTable, stations: Places, values: np.ndarray, method: str) -> Surface:
    """Stations are weighted if their table says how, or if there is a background. Otherwise they count alike."""
    weighted = table.is_weighted and len(table) >= FEWEST_FOR_VARIOGRAM
    if stations.elevation is None or not (weighted or stations.background is not None):
        return fit_surface(stations, values, method, _TYPICAL_SD)
    error, network, years = table.values(*WEIGHTS, "years").T
    error = np.where(np.isnan(error), _YEAR_CV / np.sqrt(np.fmax(years, 1)), error)
    level, slopes = _TYPICAL_LEVEL, dict(_SLOPES)
    if name == "c0" and stations.background is not None:
        level = float(values.mean())
        slopes["background"] = level, _BACKGROUND_SD * level
    # A harmonic's weight has twice the variance that the mean has.
    record = error * level * (np.sqrt(2) if name == "c1-c4" else 1)
    errors = StationErrors(np.unique(np.nan_to_num(network), return_inverse=True)[1], record)
    return fit_weighted(stations, values, errors, slopes)


@dataclass(frozen=True)
class _RasterSeasons:
    """How the seasons of a background of twelve months differ from those that the stations alone give. The difference
    has a mean of zero over the raster, and is zero in its gaps."""

    plain: Surface
    level: float
    mean: np.ndarray

    @classmethod
    def of(cls, covariates: Covariates, table: StationTable, stations: Places, parts: np.ndarray) -> "_RasterSeasons":
        assert covariates.background and covariates.background.sample
        raw = cls(_fit("c1-c4", table, stations, parts, "kriging"), float(table.columns["c0"].mean()), np.zeros((4, 1)))
        return replace(raw, mean=raw.at(covariates.places(*covariates.background.sample)).mean(axis=1, keepdims=True))

    def at(self, places: Places) -> np.ndarray:
        assert places.seasons is not None
        return np.nan_to_num(self.level * places.seasons - self.plain.predict(places) - self.mean)


def _fields(model: str, table: StationTable) -> dict[str, np.ndarray]:
    """Groups of fields that share a variogram. The four seasonal parts do, so that no phase is favoured; a and b
    do, since they trade off against each other."""
    if model == "exell":
        parts = to_parts(table.values(*HARMONICS))
        return {"c0": parts[:, :1], "c1-c4": parts[:, 1:]}
    return {"a,b": table.values(*ANGSTROM)} if model == "angstrom" else {}


@dataclass(frozen=True)
class LocalClimate:
    model: str
    cells: Cells
    fields: np.ndarray
    clear_terms: np.ndarray
    """The clear sky's `latitude_terms`."""
    series: Series | None = None

    def driven_by(self, driver: Driver | None) -> "LocalClimate":
        return replace(self, series=driver.at(self.cells.lat, self.cells.lon) if driver else None)

    def clearness(self, days: np.ndarray) -> np.ndarray:
        """float32 (day, cell) expected clearness."""
        if self.series is None:
            return seasonal_curves(self.fields, days, 0, 1)
        top = extraterrestrial(self.cells.latitudes, day_number(days)[:, None])
        return self.cells.by_latitude(
            top / clear_days(self.clear_terms, days), self.ratio(self.series(days)), in_place=True
        )

    def ratio(self, driver: np.ndarray) -> np.ndarray:
        """H/H0 from (day, cell) relative sunshine or temperature range."""
        if self.model == "angstrom":
            ratio = self.fields[0] + self.fields[1] * driver
        else:
            position = np.minimum(driver, LIMITS["temperature"][1]) / _KNOT_STEP
            knot = np.nan_to_num(position).astype(np.intp)
            below, above = (np.take_along_axis(self.fields, index, axis=0) for index in (knot, knot + 1))
            ratio = below + (position - knot) * (above - below)
        return np.ascontiguousarray(ratio.clip(0, 1), np.float32)

    def clear(self, days: np.ndarray, clearness: np.ndarray | None = None, in_place: bool = False) -> np.ndarray:
        """(day, cell) clear-sky radiation, times the clearness if that is given."""
        return self.cells.by_latitude(self.clear_by_latitude(days), clearness, in_place)

    def clear_by_latitude(self, days: np.ndarray) -> np.ndarray:
        """Return clear-sky radiation in MJ/m²/day, on each day at each of `Cells.latitudes`."""
        return clear_days(self.clear_terms, days)


@dataclass(frozen=True)
class MapError:
    """How far a map's annual mean may be from the long-term truth."""

    climate: Climate
    level: Surface
    """Each station's typical clearness or H/H0, whose relative error is that of the radiation."""
    years: float

    @classmethod
    def of(cls, climate: Climate) -> "MapError":
        table = climate.table
        if climate.normals is None:
            level = climate.surfaces["c0"]
        else:
            usual = climate.normals.at(table.lat, table.lon)(default_year().days).mean(axis=0, dtype=float)[:, None]
            if climate.model == "angstrom":
                ratios = table.values("a") + table.values("b") * usual
            else:
                ratios = station_ratios(usual, table.values(*SATURATING), table.values(*LINEAR))
            level = _fit("ratio", table, _places(climate.covariates, table.lat, table.lon), ratios, climate.method)
        # A table that does not say how long its records are is taken to rest on one year.
        return cls(climate, level, max(float(np.median(np.nan_to_num(table.values("years")))), 1.0))

    def standard_error(self, cells: Cells, ghi: np.ndarray, year_sd: np.ndarray) -> np.ndarray:
        (level,), error = self.level.predict_with_error(_places(self.climate.covariates, cells.lat, cells.lon))
        relative = np.maximum(error / np.maximum(level, 0.05), self.climate.table.known_error)
        # Weighted kriging has already counted the shortness of the records.
        return np.sqrt((relative * ghi) ** 2 + (0 if self.counts_sensors_apart else year_sd**2 / self.years))

    def correlation(self, lat: np.ndarray, lon: np.ndarray, other_lat: np.ndarray, other_lon: np.ndarray) -> np.ndarray:
        """Of the errors at each of some places with those at each of others. The local climate that kriging takes
        for each place's own is shared by places within a few km."""
        both = [_places(self.climate.covariates, *each) for each in ((lat, lon), (other_lat, other_lon))]
        whole = [self.level.predict_with_error(places)[1] for places in both]
        own = [np.sqrt(self.level.own_variance(places)) for places in both]
        local = np.outer(*own) * np.exp(-distance_km(lat, lon, other_lat, other_lon) / _LOCAL_KM)
        return ((self.level.error_covariance(*both) + local) / np.maximum(np.outer(*whole), 1e-12)).clip(-1, 1)

    @property
    def counts_sensors_apart(self) -> bool:
        return isinstance(self.level, WeightedKriging)

    def sensor_error(self, network: int | None) -> float:
        """The relative error, counted apart, of a sensor of one of the table's networks, or of any of them."""
        if not isinstance(self.level, WeightedKriging):
            return 0.0
        table, sd = self.climate.table, self.level.sensor_sd
        own = np.unique(np.nan_to_num(table.values("network_number"))) == network
        level = self.level.predict(_places(self.climate.covariates, table.lat, table.lon)).mean()
        return float(np.sqrt(np.mean((sd[own] if own.any() else sd) ** 2)) / level)
