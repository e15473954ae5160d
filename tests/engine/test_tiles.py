"""The engine takes any places, and each variable is computed from what its row says."""

from unittest import mock

import numpy as np
import pyproj
import pytest

import siamsun
from siamsun.core.cells import Cells
from siamsun.core.period import Period
from siamsun.core.variables import CUBE_VARIABLES, SINGLE_LAYERS, Source, sources_of
from siamsun.engine import fused
from siamsun.engine.blocks import block
from siamsun.engine.days import FORMULAS
from siamsun.engine.tile import Tile
from siamsun.options.products import EnsembleOptions
from siamsun.request.background import Points
from siamsun.request.climate import climate_of
from siamsun.request.request import Request
from siamsun.request.simulation import simulation_of
from siamsun.request.stations import station_table


def values(cells, names, step, **options):
    request = Request.of(EnsembleOptions, options)
    climate = climate_of(request, station_table(request), Points(cells.lat, cells.lon))
    simulation = simulation_of(request, climate, random=True)
    return block(Tile(simulation, cells), names, Period(19500, 19502, step), [0, 1])


@pytest.mark.parametrize("step", ["hour", "day", "month"])
def test_a_masked_utm_block_equals_rows_of_latitude_at_each_centre(step):
    x, y = np.meshgrid(600_000 + 90_000 * np.arange(4), 1_900_000 - 70_000 * np.arange(3))
    lon, lat = pyproj.Transformer.from_crs(32647, 4326, always_xy=True).transform(x, y)
    mask = np.arange(12).reshape(3, 4) % 5 > 0
    masked = values(Cells.at(lat, lon, mask), CUBE_VARIABLES, step)
    on_axes = values(Cells.on_axes(lat.ravel(), lon.ravel()), CUBE_VARIABLES, step)
    for name in CUBE_VARIABLES:
        diagonal = np.diagonal(on_axes[name], axis1=2, axis2=3).reshape(masked[name].shape)
        np.testing.assert_array_equal(masked[name], np.where(mask, diagonal, np.nan))


def test_every_variable_has_its_function():
    assert set(FORMULAS) == {*CUBE_VARIABLES, "ghi_se", "sun_hours"}
    assert siamsun.site(14, 100)[list(SINGLE_LAYERS)].iloc[-1].notna().all()


@pytest.mark.parametrize("step", ["hour", "day"])
@pytest.mark.parametrize("name", CUBE_VARIABLES)
def test_a_variable_alone_needs_only_its_stated_sources(name, step):
    cells = Cells.at([13.7, 18.8], [100.5, 99.0])
    alone = values(cells, [name], step)[name]
    np.testing.assert_array_equal(alone, values(cells, CUBE_VARIABLES, step)[name])
    # The weather moves the dew point only on days whose air would cool below it.
    assert name == "temp_dew" or np.array_equal(alone[:, 0], alone[:, 1]) == (sources_of(name) == Source.SUN)
    assert np.array_equal(alone, values(cells, [name], step, tilt=60)[name]) != (Source.PLANE in sources_of(name))


@pytest.mark.parametrize(("step", "names"), [("day", ["ghi"]), ("hour", ["ghi", "dni", "dhi"]), ("hour", ["dhi"])])
@pytest.mark.parametrize("masked", [False, True])
def test_the_fused_passes_give_the_bits_of_the_general_one(step, names, masked):
    mask = np.random.default_rng(0).random((23, 61)) > 0.3 if masked else None
    cells = Cells.on_axes(np.linspace(19, 7, 23), np.linspace(98, 105, 61), mask)
    with mock.patch.object(fused, f"_{step}s", wraps=getattr(fused, f"_{step}s")) as taken:
        fast = values(cells, names, step)
    general = values(cells, [*names, "clearness"], step)
    assert taken.called
    for name in names:
        np.testing.assert_array_equal(fast[name], general[name])


@pytest.mark.notices("cuts a month short")
@pytest.mark.notices("faces north here")
@pytest.mark.parametrize("options", [{}, {"tilt": 75, "azimuth": 0}, {"tilt": 45, "azimuth": 0}, {"mount": "tracker"}])
def test_sampled_months_are_within_a_thousandth_of_all_their_days(options):
    options = {"res": 1.3, "vars": "ghi,dni,dhi,gti,pvout", "start": "2024-01-20", "end": "2025-02-05", **options}
    months, days = siamsun.expected(step="month", **options).compute(), siamsun.expected(**options).compute()
    for name, tolerance in {**dict.fromkeys(months, 1e-3), "ghi": 1e-4}.items():
        np.testing.assert_allclose(months[name], days[name].resample(time="MS").mean(), rtol=tolerance)
