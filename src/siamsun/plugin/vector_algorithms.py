"""The algorithms that make vector layers: statistics for polygons, and reports for points."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt import QtCore

from .algorithm import Algorithm
from .results import GraduatedStyle
from .run import Run
from .settings import SETTINGS, TEXTS
from .vector_files import vector_file

# A point gets a field for each month of these variables.
_MONTHLY_VARIABLES = ("ghi", "gti", "pvout")
# The fields of zones end so.
_STATISTICS = ("mean", "min", "max")
# From this version of QGIS on, the type of a field is a QMetaType. Qt 6 has no other.
_FIRST_WITH_META_TYPES = 33800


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
        _check_output(run)
        path = str(run.scratch / "statistics of siamsun.gpkg")
        printed = run.call_siamsun(["zones", *flags, "-o", path])
        if printed is None:
            return {}
        table = _read_zones(path)
        names = [field.name() for field in table.fields]
        units = SETTINGS["units"][table.rows[0].attributes[names.index("units")]]
        # The fields of the source stand before the area, and their names too may end in _mean.
        results = names[names.index("area_km2") :]
        if any(name.startswith("pvout") for name in results) and "pvout_units" not in results:
            table = _with_constant_field(table, "pvout_units", units["pvout"])
        destination = _write_output(run, table)
        first_mean = next(name for name in results if name.endswith("_mean"))
        field_units = {name: units["year"].get(_variable_of(name), "") for name in results}
        GraduatedStyle(first_mean, field_units).attach(destination, run.context)
        return {"OUTPUT": destination}


def _read_zones(path: str) -> _Table:
    """Return the content of the command's GeoPackage, which is closed again on return."""
    layer = core.QgsVectorLayer(path, "zones", "ogr")
    # The first field is only the GeoPackage's own count.
    fields = list(layer.fields())[1:]
    rows = [_Row(feature.geometry(), feature.attributes()[1:]) for feature in layer.getFeatures()]
    table = _Table(fields, rows, layer.wkbType(), layer.crs())
    # QGIS keeps the connection that read the features in a pool, even after the layer is gone. This closes it.
    layer.reload()
    return table


def _variable_of(field_name: str) -> str:
    """Return the name of a field of zones without its statistic, so that ghi_p90_mean gives ghi_p90."""
    variable, _, ending = field_name.rpartition("_")
    return variable if ending in _STATISTICS else field_name


def _with_constant_field(table: _Table, name: str, value: Any) -> _Table:
    """Return a table with one more field, which has the same value in every row."""
    rows = [_Row(row.geometry, [*row.attributes, value]) for row in table.rows]
    return table._replace(fields=_joined_fields(table.fields, {name: value}), rows=rows)


def _new_field(name: str, value: Any) -> core.QgsField:
    """Return a field for text or for numbers, whichever `value` is."""
    is_text = isinstance(value, str)
    if core.Qgis.QGIS_VERSION_INT < _FIRST_WITH_META_TYPES:
        return core.QgsField(name, QtCore.QVariant.String if is_text else QtCore.QVariant.Double)
    return core.QgsField(name, QtCore.QMetaType.Type.QString if is_text else QtCore.QMetaType.Type.Double)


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
        _check_output(run)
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
        fields = _joined_fields(list(source.fields()), reports[0])
        rows = _joined_rows(features, reports)
        outputs["OUTPUT"] = _write_output(run, _Table(fields, rows, source.wkbType(), source.sourceCrs()))
        GraduatedStyle("pvout", _report_units(reports[0]["units"])).attach(outputs["OUTPUT"], run.context)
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


def _report_attributes(report: dict[str, Any]) -> dict[str, Any]:
    """Return a site's JSON report as the values of fields: its year, and its months under names such as ghi_03."""
    attributes = {name: report[name] for name in SETTINGS["site_fields"] if name in report}
    for name in _MONTHLY_VARIABLES:
        for month in report["monthly"]:
            attributes[f"{name}_{month['month']:02d}"] = month[name]
    return attributes


def _report_units(cf_units: str) -> dict[str, str]:
    """Return the unit of each field of a report whose radiation is in these units."""
    units = SETTINGS["units"][cf_units]
    monthly = {f"{name}_{month:02d}": units["month"][name] for name in _MONTHLY_VARIABLES for month in range(1, 13)}
    return {**units["year"], **monthly}


def _joined_fields(source_fields: list[core.QgsField], report: dict[str, Any]) -> list[core.QgsField]:
    """Return the fields of the source and then those of a report. Where names clash, the source's gets a prefix."""
    fields = [core.QgsField(field) for field in source_fields]
    for field in fields:
        if field.name().lower() in report:
            field.setName(f"source_{field.name()}")
    return [*fields, *(_new_field(name, value) for name, value in report.items())]


def _joined_rows(features: list[core.QgsFeature], reports: list[dict[str, Any]]) -> list[_Row]:
    """Return each feature with the values of its report. One without a point has no report, and gets empty values."""
    remaining_reports = iter(reports)
    no_report = dict.fromkeys(reports[0])
    rows = []
    for feature in features:
        report = no_report if feature.geometry().isEmpty() else next(remaining_reports)
        rows.append(_Row(feature.geometry(), [*feature.attributes(), *report.values()]))
    return rows


def _check_output(run: Run) -> None:
    """Refuse an OUTPUT that would replace the file of an input layer."""
    run.refuse_to_overwrite([str(run.evaluated("OUTPUT"))])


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
