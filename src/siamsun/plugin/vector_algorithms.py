"""The algorithms that make vector layers: statistics for polygons, and reports for points."""

from __future__ import annotations

import json
from typing import Any

from qgis import core

from .algorithm import Algorithm
from .results import GraduatedStyle
from .run import Run
from .settings import SETTINGS, TEXTS
from .tables import Table, check_output, write_output
from .vector_files import vector_file

# A point gets a field for each month of these variables.
_MONTHLY_VARIABLES = ("ghi", "gti", "pvout")
# The fields of zones end so.
_STATISTICS = ("mean", "min", "max")


class Zones(Algorithm):
    """The mean, the range and the rank of each polygon."""

    def add_outputs(self) -> None:
        """Declare the layer of polygons."""
        polygons = core.QgsProcessing.SourceType.TypeVectorPolygon
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", TEXTS["zones"], polygons))

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Copy the command's GeoPackage to the output, coloured by the mean of the first variable."""
        check_output(run)
        path = str(run.scratch / "statistics of siamsun.gpkg")
        printed = run.call_siamsun(["zones", *flags, "-o", path])
        if printed is None:
            return {}
        table = _read_zones(path)
        names = [field.name() for field in table.fields]
        units = SETTINGS["units"][table.rows[0][names.index("units")]]
        # The fields of the source stand before the area, and their names too may end in _mean.
        results = names[names.index("area_km2") :]
        if any(name.startswith("pvout") for name in results) and "pvout_units" not in results:
            table = table.joined([{"pvout_units": units["pvout"]}] * len(table.rows))
        destination = write_output(run, table)
        first_mean = next(name for name in results if name.endswith("_mean"))
        field_units = {name: units["year"].get(_variable_of(name), "") for name in results}
        GraduatedStyle(first_mean, field_units).attach(destination, run.context)
        return {"OUTPUT": destination}


def _read_zones(path: str) -> Table:
    """Return the content of the command's GeoPackage, which is closed again on return."""
    layer = core.QgsVectorLayer(path, "zones", "ogr")
    table = Table.of(layer, list(layer.getFeatures()))
    # QGIS keeps the connection that read the features in a pool, even after the layer is gone. This closes it.
    layer.reload()
    # The first field is only the GeoPackage's own count.
    return table._replace(fields=table.fields[1:], rows=[row[1:] for row in table.rows])


def _variable_of(field_name: str) -> str:
    """Return the name of a field of zones without its statistic, so that ghi_p90_mean gives ghi_p90."""
    variable, _, ending = field_name.rpartition("_")
    return variable if ending in _STATISTICS else field_name


class Sites(Algorithm):
    """The report of each point or plot of land in a layer, as new fields of that feature."""

    def add_outputs(self) -> None:
        """Declare the layer of reports, and a picture that is made only if it is asked for."""
        any_shape = core.QgsProcessing.SourceType.TypeVectorAnyGeometry
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", TEXTS["sites"], any_shape))
        picture = core.QgsProcessingParameterFileDestination(
            "PLOT", TEXTS["plot"], "PDF (*.pdf);;PNG (*.png)", optional=True, createByDefault=False
        )
        self.addParameter(picture)

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Join the command's reports to the features, and colour them by their PV output."""
        source = run.feature_source("SITES")
        # Processing checks a required layer before it starts a run.
        assert source is not None
        check_output(run)
        features = list(source.getFeatures())
        places = _save_places(run, source, features)
        arguments = ["site", f"--sites={places}", *flags, "--json"]
        outputs = {}
        if run.is_given("PLOT"):
            outputs["PLOT"] = run.destination("PLOT")
            arguments.append(f"--plot={outputs['PLOT']}")
        printed = run.call_siamsun(arguments)
        if printed is None:
            return {}

        reports = json.loads(printed)
        settings = _own_settings(reports, source)
        additions = [_report_attributes(report, settings) for report in reports]
        table = Table.of(source, features).joined(_for_each_feature(additions, features))
        outputs["OUTPUT"] = write_output(run, table)
        units = _report_units(reports[0]["units"]) | {name: SETTINGS["site_settings"][name] for name in settings}
        GraduatedStyle("pvout", units).attach(outputs["OUTPUT"], run.context)
        return outputs


def _save_places(run: Run, source: core.QgsFeatureSource, features: list[core.QgsFeature]) -> str:
    """Save each feature that has a geometry, with all its fields, in a GeoPackage, and return its path."""
    places = []
    for feature in features:
        if not feature.geometry().isEmpty():
            place = core.QgsFeature(feature)
            # The command finds a point inside a polygon. Several points in one feature count as their middle.
            if not feature.geometry().area() > 0:
                place.setGeometry(feature.geometry().centroid())
            places.append(place)
    unplaced_count = len(features) - len(places)
    if unplaced_count:
        run.feedback.pushWarning(f"{unplaced_count} of the features have no point, and get no values.")
    return vector_file(source, places, run.scratch / "sites.gpkg", run.context)


def _own_settings(reports: list[dict[str, Any]], source: core.QgsFeatureSource) -> list[str]:
    """Return the settings that differ between the sites, and so came from fields, but have no field of their name."""
    names = [name for name in SETTINGS["site_settings"] if source.fields().lookupField(name) < 0]
    return [name for name in names if len({report.get(name) for report in reports}) > 1]


def _for_each_feature(additions: list[dict[str, Any]], features: list[core.QgsFeature]) -> list[dict[str, Any]]:
    """Return the values of the reports for each feature. One without a geometry has no report, and gets none."""
    left_out = sum(not feature.geometry().isEmpty() for feature in features) - len(additions)
    if left_out:
        raise core.QgsProcessingException(
            f"siamsun skipped {left_out} of the features, so its reports cannot be joined to them. The log names "
            "their faults: mend those, or leave the features out with a filter or a selection."
        )
    remaining = iter(additions)
    return [{} if feature.geometry().isEmpty() else next(remaining) for feature in features]


def _report_attributes(report: dict[str, Any], settings: list[str]) -> dict[str, Any]:
    """Return a site's JSON report as the values of fields: these settings, its year, and its months, as in ghi_03."""
    attributes = {name: report[name] for name in (*settings, *SETTINGS["site_fields"]) if name in report}
    # A field of degrees cannot hold a word such as "tracker".
    if isinstance(attributes.get("tilt"), str):
        attributes["tilt"] = None
    for name in _MONTHLY_VARIABLES:
        for month in report["monthly"]:
            attributes[f"{name}_{month['month']:02d}"] = month[name]
    return attributes


def _report_units(cf_units: str) -> dict[str, str]:
    """Return the unit of each field of a report whose radiation is in these units."""
    units = SETTINGS["units"][cf_units]
    monthly = {f"{name}_{month:02d}": units["month"][name] for name in _MONTHLY_VARIABLES for month in range(1, 13)}
    return {**units["year"], **monthly}
