"""The engine takes any places, and each variable is computed from what its row says."""

import numpy as np
import pyproj
import pytest

from siamsun.core.cells import Cells
from siamsun.core.period import Period
from siamsun.core.variables import CUBE_VARIABLES, SINGLE_LAYERS, Source, sources_of
from siamsun.engine.climates import climate_of
from siamsun.engine.days import FORMULAS
from siamsun.engine.layers import SINGLE_FORMULAS
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile


def values(cells, names, step, **options):
    request = Request("ensemble", options)
    simulation = Simulation.of(request.options, climate_of(request), random=True)
    return Tile(simulation, names, step == "hour", cells).block(names, Period(19500, 19502, step), [0, 1])


@pytest.mark.parametrize("step", ["hour", "day", "month"])
def test_a_masked_utm_block_equals_rows_of_latitude_at_each_centre(step):
    x, y = np.meshgrid(600_000 + 90_000 * np.arange(4), 1_900_000 - 70_000 * np.arange(3))
    lon, lat = pyproj.Transformer.from_crs(32647, 4326, always_xy=True).transform(x, y)
    mask = np.arange(12).reshape(3, 4) % 5 > 0
    block = values(Cells.at(lat, lon, mask), CUBE_VARIABLES, step)
    on_axes = values(Cells.on_axes(lat.ravel(), lon.ravel()), CUBE_VARIABLES, step)
    for name in CUBE_VARIABLES:
        diagonal = np.diagonal(on_axes[name], axis1=2, axis2=3).reshape(block[name].shape)
        np.testing.assert_array_equal(block[name], np.where(mask, diagonal, np.nan))


def test_every_variable_has_its_function():
    assert set(FORMULAS) == {*CUBE_VARIABLES, "ghi_se", "sun_hours"} and set(SINGLE_FORMULAS) == set(SINGLE_LAYERS)


@pytest.mark.parametrize("step", ["hour", "day"])
@pytest.mark.parametrize("name", CUBE_VARIABLES)
def test_a_variable_alone_needs_only_its_stated_sources(name, step):
    cells = Cells.at([13.7, 18.8], [100.5, 99.0])
    alone = values(cells, [name], step)[name]
    np.testing.assert_array_equal(alone, values(cells, CUBE_VARIABLES, step)[name])
    # The weather moves the dew point only on days whose air would cool below it.
    assert name == "temp_dew" or np.array_equal(alone[:, 0], alone[:, 1]) == (sources_of(name) == Source.SUN)
    assert np.array_equal(alone, values(cells, [name], step, tilt=60)[name]) != (Source.PLANE in sources_of(name))
