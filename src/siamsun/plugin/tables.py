"""Vector results: joining new fields to those of a source, and writing them to an algorithm's output."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt import QtCore

from .run import Run

# From this version of QGIS on, the type of a field is a QMetaType. Qt 6 has no other.
_FIRST_WITH_META_TYPES = 33800


class Table(NamedTuple):
    """Features that are held in memory until they are written to the output."""

    fields: list[core.QgsField]
    geometries: list[core.QgsGeometry]
    rows: list[list[Any]]
    geometry_type: core.QgsWkbTypes.Type
    crs: core.QgsCoordinateReferenceSystem

    @classmethod
    def of(cls, source: core.QgsFeatureSource, features: list[core.QgsFeature]) -> Table:
        """Return the table of these features of a source."""
        geometries = [feature.geometry() for feature in features]
        rows = [feature.attributes() for feature in features]
        return cls(list(source.fields()), geometries, rows, source.wkbType(), source.sourceCrs())

    def joined(self, additions: list[dict[str, Any]]) -> Table:
        """Return the table with more values for each row, by their names in lower case. One that a row lacks is NULL.

        Where names clash, the table's own field gets a prefix.
        """
        examples = {name: value for addition in additions for name, value in addition.items()}
        fields = [core.QgsField(field) for field in self.fields]
        taken = {field.name().lower() for field in fields}
        for field in fields:
            if field.name().lower() in examples:
                while field.name().lower() in taken:
                    field.setName(f"source_{field.name()}")
        fields += [_new_field(name, value) for name, value in examples.items()]
        rows = [[*row, *map(addition.get, examples)] for row, addition in zip(self.rows, additions)]
        return self._replace(fields=fields, rows=rows)


def _new_field(name: str, value: Any) -> core.QgsField:
    """Return a field for text or for numbers, whichever `value` is."""
    is_text = isinstance(value, str)
    if core.Qgis.QGIS_VERSION_INT < _FIRST_WITH_META_TYPES:
        return core.QgsField(name, QtCore.QVariant.String if is_text else QtCore.QVariant.Double)
    return core.QgsField(name, QtCore.QMetaType.Type.QString if is_text else QtCore.QMetaType.Type.Double)


def check_output(run: Run) -> None:
    """Refuse an OUTPUT that would replace the file of an input layer."""
    run.refuse_to_overwrite([str(run.evaluated("OUTPUT"))])


def write_output(run: Run, table: Table) -> str:
    """Write a table to the layer that the parameter OUTPUT names, and return what QGIS calls that layer."""
    fields = core.QgsFields()
    for field in table.fields:
        fields.append(field)
    new_keys = core.QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    sink, destination = run.algorithm.parameterAsSink(
        run.parameters, "OUTPUT", run.context, fields, table.geometry_type, table.crs, new_keys
    )
    for geometry, row in zip(table.geometries, table.rows):
        feature = core.QgsFeature(fields)
        feature.setGeometry(geometry)
        feature.setAttributes(row)
        if not sink.addFeature(feature):
            raise core.QgsProcessingException(f"The result could not be written to {destination}: {sink.lastError()}")
    return destination
