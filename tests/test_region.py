import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import siamsun
from siamsun.core.grid import Grid
from siamsun.core.region import Region, areas_km2
from siamsun.options.products import AtlasOptions
from siamsun.readers.vectors import find_zones, provinces
from siamsun.request.area import area_of
from siamsun.request.request import Request
from siamsun.request.stations import station_table


@given(
    st.sampled_from([0.01, 0.05, 0.1, 0.3, 1 / 120]),
    st.floats(-170, 170),
    st.floats(-24, 23),
    st.floats(0.001, 1),
)
def test_grids_cover_their_box_with_whole_cells(res, west, south, size):
    grid = Grid.covering((west, south, west + size, south + size), res)
    slack = (np.array(grid.box) - [west, south, west + size, south + size]) * [-1, -1, 1, 1]
    assert (slack > -1e-6).all()
    assert (slack < res + 1e-6).all()
    assert Grid.covering(grid.box, res) == grid


@given(st.integers(0, 76), st.sampled_from([0.02, 0.05, 0.25, 1.0]))
def test_the_mask_keeps_exactly_the_cells_that_overlap(index, res):
    shape = provinces().shapes[index]
    grid = Grid.covering(shape.bounds, res)
    lon, lat = np.meshgrid(grid.x, grid.y)
    overlap = shapely.area(
        shapely.intersection(shape, shapely.box(lon - res / 2, lat - res / 2, lon + res / 2, lat + res / 2))
    )
    mask = Region("", shape.wkb).mask(grid.y, grid.x, res, res)
    assert mask[overlap > 1e-12].all()
    assert not mask[overlap == 0].any()
    geodesic = abs(pyproj.Geod(ellps="WGS84").geometry_area_perimeter(shape)[0]) / 1e6
    assert areas_km2(shape, grid.y, grid.x, res).sum() == pytest.approx(geodesic, rel=0.002)


@pytest.mark.parametrize("res", [0.05, 0.01, 0.002])
def test_shore_and_island_stations_are_in_kept_cells(res):
    request = Request.of(AtlasOptions, {"res": res})
    region = area_of(request, station_table(request)).region
    for name in siamsun.stations()["name"]:
        for row in siamsun.stations(name).itertuples():
            grid = Grid.covering((row.lon, row.lat, row.lon, row.lat), res)
            assert region.mask(grid.y, grid.x, res, res).all(), row.station


@pytest.mark.parametrize("name", ["Chiang Mai", "chiangmai", "เชียงใหม่", "จังหวัดเชียงใหม่", "Chiang Mai Province"])
def test_a_province_is_found_by_any_spelling(name):
    assert shapely.contains_xy(find_zones(name).shapes[0], 98.98, 18.79)


def test_there_are_77_provinces_with_two_names():
    assert [len(set(names)) for names in provinces().columns.values()] == [77, 77]


@pytest.mark.parametrize(
    ("lat", "lon", "province"),
    [
        (10.09, 99.84, "Surat Thani"),  # Ko Tao
        (7.746, 98.776, "Krabi"),  # Phi Phi Don
        (6.49, 99.30, "Satun"),  # Lipe
        (12.565, 101.453, "Rayong"),  # Samet
        (13.15, 100.81, "Chon Buri"),  # Si Chang
        (12.92, 100.78, "Chon Buri"),  # Ko Lan
    ],
)
def test_inhabited_islands_are_mapped_with_their_provinces(lat, lon, province):
    for region in (None, province):
        around = (lon - 0.004, lat - 0.004, lon + 0.004, lat + 0.004)
        assert 16 < siamsun.expected(region=region, bbox=around, res=0.005, step="year", vars="ghi").ghi.mean() < 20.5


def test_provinces_fill_the_country_without_overlaps_or_holes():
    country = provinces().region().geometry
    assert shapely.area(provinces().shapes).sum() == pytest.approx(country.area, rel=1e-9)
    assert not any(part.interiors for part in country.geoms)
