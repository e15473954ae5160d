"""A fitted climate: any of the three models of expected radiation, with its coefficients interpolated to any place."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates, places_with
from siamsun.climate.drivers import Driver, builtin_normals
from siamsun.climate.field_error import FieldError
from siamsun.climate.field_groups import TYPICAL_CLEARNESS, FieldGroup
from siamsun.climate.local import TEMPERATURE_KNOTS, LocalClimate
from siamsun.climate.raster_seasons import RasterSeasons
from siamsun.climate.sensor_update import SensorUpdate
from siamsun.core.cells import Cells
from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, SATURATING, StationTable
from siamsun.errors import counted, notify
from siamsun.interpolation.drift import Places
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM, Kriging, Surface, is_constant
from siamsun.physics.clearness import from_parts, to_parts
from siamsun.physics.clearsky import latitude_terms
from siamsun.physics.temperature import station_ratios

# The temperature model's variogram is fitted to its values at these usual daily ranges, in K.
_USUAL_RANGES = (6, 10, 14)
# A phase of which nothing is known is uniform on the circle, and has this SD in degrees.
_UNKNOWN_PHASE_SD = 360 / np.sqrt(12)
_LEAST_AMPLITUDE = 1e-12


@dataclass(frozen=True)
class Climate:
    """A model and a station table, with the surfaces that carry its coefficients from the stations to any place."""

    model: str
    """The model: "exell", "angstrom" or "temperature"."""
    table: StationTable
    method: str
    """The interpolation that was asked for, "kriging" or "idw"."""
    covariates: Covariates | None
    """The covariates in use, or None if there is no drift."""
    surfaces: dict[str, Surface]
    """The surface of each group of fields, by its name."""
    normals: Driver | None
    """The built-in seasonal curves of the model's driver. The exell model has none."""
    seasons: RasterSeasons | None = None
    """What a background of twelve months adds to the seasonal parts."""
    dem: Elevation | None = None
    """The user's heights. The air follows them even where no surface does."""
    update: SensorUpdate | None = None
    """What the user's own sensors change in the map."""

    @classmethod
    def fit(cls, model: str, table: StationTable, method: str, covariates: Covariates | None) -> "Climate":
        """Fit a model's surfaces to a table, every station of which must serve that model."""
        covariates = covariates_in_use(model, method, covariates)
        groups = coefficient_groups(model, table, method, covariates)
        seasons = None
        if covariates and covariates.background and covariates.background.has_seasons:
            # The raster gives the detail of the seasons, and what it leaves at the stations is kriged.
            parts = groups["c1-c4"]
            seasons = RasterSeasons.of(parts, covariates)
            groups["c1-c4"] = replace(parts, values=parts.values - seasons.at(parts.stations).T)
        surfaces = {name: group.surface() for name, group in groups.items()}
        normals = None if model == "exell" else builtin_normals(model)
        return cls(model, table, method, covariates, surfaces, normals, seasons)

    @property
    def background(self) -> Background | None:
        """The background that the map follows, if any."""
        return self.covariates.background if self.covariates else None

    @property
    def source(self) -> str:
        """What a report calls its table, with any sensors that have joined it."""
        if self.update is None:
            return self.table.source
        return f"{self.table.source} and {counted(self.update.sensors.lat.size, 'own sensor')}"

    @property
    def all_stations(self) -> StationTable:
        """The names and places of the table's stations, and then those of the user's sensors."""
        if self.update is None:
            return self.table
        sensors = self.update.sensors
        names = np.append(self.table.names, sensors.names)
        lat = np.append(self.table.lat, sensors.lat)
        lon = np.append(self.table.lon, sensors.lon)
        return StationTable(self.table.source, names, lat, lon, {})

    def error_of(self, group: str) -> FieldError:
        """Return the error of a group's surface, before any sensors."""
        # A harmonic's weight has twice the variance that the mean has.
        record_scale = TYPICAL_CLEARNESS * (np.sqrt(2) if group == "c1-c4" else 1)
        return FieldError.of(self.surfaces[group], self.table, record_scale)

    def announce(self) -> None:
        """Give a notice wherever the map is less than the user may think: from few stations, or constant."""
        count = len(self.table)
        source = self.table.source
        if self.background:
            if count < FEWEST_FOR_VARIOGRAM:
                notify(
                    f"{source} has {counted(count, 'station')} to level the background: standard errors are assumed."
                )
            return
        if count == 1:
            notify(f"{source} has one station, so its coefficients hold everywhere, and standard errors are assumed.")
            return
        if count < FEWEST_FOR_VARIOGRAM:
            fallback = "inverse-distance weighting (IDW) is used, and " if self.method == "kriging" else ""
            notify(
                f"{source} has {counted(count, 'station')}, "
                f"too few to fit a variogram (it takes {FEWEST_FOR_VARIOGRAM}): "
                f"{fallback}standard errors are assumed."
            )
        constant = [name for name, values in _coefficients(self.model, self.table).items() if is_constant(values)]
        if constant:
            notify(f"{source} has the same {' and '.join(constant)} at every station, so the map of them is constant.")

    def has_drift_in(self, term: str) -> bool:
        """Say whether any surface has this term, such as "elevation", in its drift."""
        return any(isinstance(surface, Kriging) and term in surface.drift.limits for surface in self.surfaces.values())

    def places(self, lat: np.ndarray, lon: np.ndarray) -> Places:
        """Return places with the covariates that the surfaces need."""
        return places_with(self.covariates, lat, lon)

    def at(self, cells: Cells, driver: Driver | None = None) -> LocalClimate:
        """Return the climate at a set of cells. `driver` stands in for the built-in seasonal curves."""
        places = self.places(cells.lat, cells.lon)
        fields = np.vstack([surface.predict(places) for surface in self.surfaces.values()])
        if self.seasons and cells.size:
            # The seasonal parts come after the annual mean.
            fields[1:] += self.seasons.at(places)
        if self.model == "exell":
            fields += self._shifts(places)
        else:
            fields *= self._scale(places)
        local = LocalClimate(self.model, cells, fields.astype(np.float32), latitude_terms(cells.latitudes))
        return local.driven_by(driver or self.normals)

    def coefficients(self, cells: Cells) -> dict[str, np.ndarray]:
        """Return the (cell,) coefficients of the exell or the angstrom model, and their standard errors as NAME_se."""
        places = self.places(cells.lat, cells.lon)
        if self.model == "angstrom":
            fields, error = self.error_of("a,b").predict(places)
            a, b = fields * self._scale(places)
            return {"a": a, "b": b, "a_se": error, "b_se": error}

        mean, mean_error = self.error_of("c0").predict(places)
        parts, part_error = self.error_of("c1-c4").predict(places)
        if self.seasons and cells.size:
            parts += self.seasons.at(places)
        if self.update:
            share_left = self.update.share_left(places, np.eye(len(HARMONICS)))
            mean_error *= np.sqrt(share_left[0])
            part_error *= np.sqrt(share_left[1:].mean(axis=0))
        c0, c1, c2, c3, c4 = from_parts((np.vstack([mean, parts]) + self._shifts(places)).T).T
        return {
            "c0": c0,
            "c1": c1,
            "c2": c2,
            "c3": c3,
            "c4": c4,
            "c0_se": mean_error,
            "c1_se": part_error,
            "c2_se": _phase_error(c1, part_error),
            "c3_se": part_error,
            "c4_se": _phase_error(c3, part_error),
        }

    def _shifts(self, places: Places) -> np.ndarray | float:
        """Return what the user's sensors add to the exell model's (part, place) weights of the harmonics."""
        return self.update.shifts(places) if self.update else 0.0

    def _scale(self, places: Places) -> np.ndarray | float:
        """Return the (place,) factor by which the user's sensors change the H/H0 of a model that has a driver."""
        if self.update is None:
            return 1.0
        level = self.update.level_error.surface.predict(places)
        return 1 + (self.update.shifts(places) / level)[0]


def covariates_in_use(model: str, method: str, covariates: Covariates | None) -> Covariates | None:
    """Return as much of the covariates as a model and a method make use of."""
    if covariates is None or model == "temperature" or method == "idw":
        return None
    if model == "angstrom":
        # Sunshine brings its own pattern to the Ångström model, so a background would count it twice.
        return replace(covariates, background=None)
    return covariates


def coefficient_groups(
    model: str, table: StationTable, method: str, covariates: Covariates | None
) -> dict[str, FieldGroup]:
    """Return a model's groups of fields by name, in the order of `LocalClimate.fields`."""
    if model == "temperature":
        ratios = station_ratios(TEMPERATURE_KNOTS, table.values(*SATURATING), table.values(*LINEAR))
        usual_ratios = ratios[:, np.isin(TEMPERATURE_KNOTS, _USUAL_RANGES)]
        return {"ratio": FieldGroup.of("ratio", table, ratios, method, covariates, sample=usual_ratios)}
    coefficients = _coefficients(model, table)
    return {name: FieldGroup.of(name, table, values, method, covariates) for name, values in coefficients.items()}


def _coefficients(model: str, table: StationTable) -> dict[str, np.ndarray]:
    """Return the (station, field) coefficients that can be mapped, in groups that share a variogram.

    The four seasonal parts share one, so that no phase is favoured. So do a and b, since they trade off against each
    other. The temperature model has no such coefficients.
    """
    if model == "exell":
        parts = to_parts(table.values(*HARMONICS))
        return {"c0": parts[:, :1], "c1-c4": parts[:, 1:]}
    if model == "angstrom":
        return {"a,b": table.values(*ANGSTROM)}
    return {}


def _phase_error(amplitude: np.ndarray, part_error: np.ndarray) -> np.ndarray:
    """Return the standard error of a harmonic's phase in degrees, from that of its cosine and sine parts."""
    radians = part_error / np.maximum(amplitude, _LEAST_AMPLITUDE)
    return np.minimum(np.degrees(radians), _UNKNOWN_PHASE_SD)
