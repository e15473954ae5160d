"""The algorithms that make vector layers: statistics for polygons, and reports for points."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QVariant

from .algorithm import Algorithm
from .layer_files import vector_file
from .results import GraduatedStyle
from .run import Run
from .settings import SETTINGS, TEXTS

# A point gets a field for each month of these variables.
_MONTHLY_VARIABLES = ("ghi", "gti", "pvout")
# The names of the variables of radiation begin so.
_RADIATION = ("ghi", "dni", "dhi", "gti")


class _Row(NamedTuple):
    """One feature of a result."""

    geometry: core.QgsGeometry
    attributes: list[Any]


class _Table(NamedTuple):
    """A vector result that is held in memory until it is written to the output."""

    fields: list[core.QgsField]
    rows: list[_Row]
    geometry_type: core.QgsWkbTypes.Type
    crs: core.QgsCoordinateReferenceSystem


class Zones(Algorithm):
    """The mean, the range and the rank of each polygon."""

    def add_outputs(self) -> None:
        """Declare the layer of polygons."""
        polygons = core.QgsProcessing.SourceType.TypeVectorPolygon
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", TEXTS["zones"], polygons))

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Copy the command's GeoPackage to the output, coloured by the mean of the first variable."""
        path = str(run.scratch / "statistics of siamsun.gpkg")
        printed = run.call_siamsun(["zones", *flags, "-o", path])
        if printed is None:
            return {}
        table = _read_zones(path)
        destination = _write_output(run, table)
        _zone_style(table).attach(destination, run.context)
        return {"OUTPUT": destination}


def _read_zones(path: str) -> _Table:
    """Return the content of the command's GeoPackage, which is closed again on return."""
    layer = core.QgsVectorLayer(path, "zones", "ogr")
    # The first field is only the GeoPackage's own count.
    fields = list(layer.fields())[1:]
    rows = [_Row(feature.geometry(), feature.attributes()[1:]) for feature in layer.getFeatures()]
    return _Table(fields, rows, layer.wkbType(), layer.crs())


def _zone_style(table: _Table) -> GraduatedStyle:
    """Return the style that colours zones by their first mean. Its legend has a unit if that is of radiation."""
    names = [field.name() for field in table.fields]
    # The fields of the source stand before the area, and their names too may end in _mean.
    statistics = names[names.index("area_km2") :]
    first_mean = next(name for name in statistics if name.endswith("_mean"))
    cf_units = table.rows[0].attributes[names.index("units")]
    unit_label = SETTINGS["units"].get(cf_units, "") if first_mean.startswith(_RADIATION) else ""
    return GraduatedStyle(first_mean, unit_label)


class Sites(Algorithm):
    """The report of each point of a layer, as new fields of that point."""

    def add_outputs(self) -> None:
        """Declare the layer of points, and a picture that is made only if it is asked for."""
        points = core.QgsProcessing.SourceType.TypeVectorPoint
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", TEXTS["sites"], points))
        picture = core.QgsProcessingParameterFileDestination(
            "PLOT", TEXTS["plot"], "PDF (*.pdf);;PNG (*.png)", optional=True, createByDefault=False
        )
        self.addParameter(picture)

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Join the command's reports to the points, and colour them by their PV output."""
        source = run.feature_source("SITES")
        # Processing checks a required layer before it starts a run.
        assert source is not None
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

        reports = [_report_attributes(report) for report in json.loads(printed)]
        fields = _joined_fields(source, reports[0])
        rows = _joined_rows(features, reports)
        outputs["OUTPUT"] = _write_output(run, _Table(fields, rows, source.wkbType(), source.sourceCrs()))
        unit_label = SETTINGS["units"][reports[0]["pvout_units"]]
        GraduatedStyle("pvout", unit_label).attach(outputs["OUTPUT"], run.context)
        return outputs


def _save_places(run: Run, source: core.QgsFeatureSource, features: list[core.QgsFeature]) -> str:
    """Save one point for each feature that has any as a GeoPackage, and return its path."""
    places = []
    for feature in features:
        if not feature.geometry().isEmpty():
            place = core.QgsFeature(feature)
            # Several points in one feature count as their middle.
            place.setGeometry(feature.geometry().centroid())
            places.append(place)
    unplaced_count = len(features) - len(places)
    if unplaced_count:
        run.feedback.pushWarning(f"{unplaced_count} of the features have no point, and get no values.")
    return vector_file(source, places, run.scratch / "sites.gpkg", run.context)


def _report_attributes(report: dict[str, Any]) -> dict[str, Any]:
    """Return a site's JSON report as the values of fields: its year, and its months under names such as ghi_03."""
    attributes = {name: report[name] for name in SETTINGS["site_fields"] if name in report}
    for name in _MONTHLY_VARIABLES:
        for month in report["monthly"]:
            attributes[f"{name}_{month['month']:02d}"] = month[name]
    return attributes


def _joined_fields(source: core.QgsFeatureSource, report: dict[str, Any]) -> list[core.QgsField]:
    """Return the fields of the source and then those of a report. Where names clash, the source's gets a prefix."""
    fields = [core.QgsField(field) for field in source.fields()]
    for field in fields:
        if field.name().lower() in report:
            field.setName(f"source_{field.name()}")
    for name, value in report.items():
        field_type = QVariant.String if isinstance(value, str) else QVariant.Double
        fields.append(core.QgsField(name, field_type))
    return fields


def _joined_rows(features: list[core.QgsFeature], reports: list[dict[str, Any]]) -> list[_Row]:
    """Return each feature with the values of its report. One without a point has no report, and gets empty values."""
    remaining_reports = iter(reports)
    no_report = dict.fromkeys(reports[0])
    rows = []
    for feature in features:
        report = no_report if feature.geometry().isEmpty() else next(remaining_reports)
        rows.append(_Row(feature.geometry(), [*feature.attributes(), *report.values()]))
    return rows


def _write_output(run: Run, table: _Table) -> str:
    """Write a table to the layer that the parameter OUTPUT names, and return what QGIS calls that layer."""
    fields = core.QgsFields()
    for field in table.fields:
        fields.append(field)
    new_keys = core.QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    sink, destination = run.algorithm.parameterAsSink(
        run.parameters, "OUTPUT", run.context, fields, table.geometry_type, table.crs, new_keys
    )
    for row in table.rows:
        feature = core.QgsFeature(fields)
        feature.setGeometry(row.geometry)
        feature.setAttributes(row.attributes)
        if not sink.addFeature(feature):
            raise core.QgsProcessingException(f"The result could not be written to {destination}: {sink.lastError()}")
    return destination
