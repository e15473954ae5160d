"""The built-in provinces: where their borders run, and what the user is told of them."""

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely

import siamsun
from siamsun.readers.vectors import find_zones, provinces

APPROXIMATE = "borders of the built-in provinces are approximate"


@pytest.mark.parametrize(
    ("lat", "lon", "province"),
    [
        # Seats of districts, by GeoNames (CC BY 4.0), that Natural Earth misplaces. They did not shape the borders.
        (15.309, 101.550, "Nakhon Ratchasima"),  # Thepharak
        (15.302, 101.364, "Lop Buri"),  # Lam Sonthi
        (14.842, 101.126, "Saraburi"),  # Wang Muang
        (16.187, 99.975, "Kamphaeng Phet"),  # Bueng Samakkhi
        (15.564, 102.001, "Chaiyaphum"),  # Noen Sa-nga
        (15.793, 104.998, "Ubon Ratchathani"),  # Kut Khaopun
        (9.768, 99.093, "Chumphon"),  # Lamae
        # Places in the narrow arms of provinces.
        (14.80, 101.28, "Saraburi"),  # Muak Lek district
        (15.40, 101.37, "Lop Buri"),  # Lam Sonthi district
        (17.72, 97.82, "Tak"),  # Tha Song Yang district
    ],
)
def test_a_place_near_a_border_lies_in_its_own_province(lat, lon, province):
    country = provinces()
    assert country.columns["name"][shapely.contains_xy(country.shapes, lon, lat)].tolist() == [province]


def test_the_map_of_nakhon_ratchasima_has_thepharak():
    maps = siamsun.atlas(region="Nakhon Ratchasima", bbox=(101.5, 15.28, 101.54, 15.32), res=0.01)
    assert np.isfinite(maps.ghi_annual).all()


def test_the_provinces_are_valid_and_neighbours_share_their_vertices():
    assert shapely.is_valid(provinces().shapes).all()
    assert shapely.coverage_is_valid(provinces().shapes)


def test_no_province_has_an_exclave_on_the_mainland():
    mainland = max(provinces().region().geometry.geoms, key=shapely.area)
    parts, owners = shapely.get_parts(provinces().shapes, return_index=True)
    on_mainland = provinces().columns["name"][owners[shapely.intersects(mainland, shapely.point_on_surface(parts))]]
    assert on_mainland.tolist() == [name for name in provinces().columns["name"] if name != "Phuket"]


def test_the_provinces_agree_with_the_surveyed_districts(data):
    _, _, wkb, (surveyed_province,) = pyogrio.raw.read(data / "districts.gpkg", columns=["ADM1_TH"])
    districts = shapely.make_valid(shapely.from_wkb(wkb))
    country = provinces()
    district, province = shapely.STRtree(country.shapes).query(districts, "intersects")
    pieces = shapely.intersection(districts[district], country.shapes[province])
    _, south, _, north = shapely.bounds(pieces).T
    areas = shapely.area(pieces) * np.cos(np.radians((south + north) / 2))
    misplaced = areas * (surveyed_province[district] != country.columns["name_th"][province])
    assert misplaced.sum() / areas.sum() < 0.029
    assert (np.bincount(district, misplaced) <= np.bincount(district, areas) / 3).all()


@pytest.mark.parametrize(
    "words",
    [
        ["coefficients", "--region", "ลพบุรี", "-o", "out.nc"],
        ["expected", "--where", "name = 'Nan'", "--step", "year", "--vars", "ghi", "-o", "out.nc"],
        ["zones", "--vars", "ghi"],
        ["zones", "Nan", "--vars", "ghi"],
    ],
)
def test_a_command_says_once_that_the_borders_are_approximate(cli, words):
    _, _, messages = cli(*words, "--res", 0.5)
    assert messages.count(APPROXIMATE) == 1


def test_terrain_says_so_too(cli):
    transform = rasterio.Affine(0.01, 0, 100.6, 0, -0.01, 15.1)
    with rasterio.open("dem.tif", "w", "GTiff", 8, 8, 1, "EPSG:4326", transform, "float32") as raster:
        raster.write(np.full((1, 8, 8), 50, "float32"))
    _, _, messages = cli("terrain", "dem.tif", "--region", "Lop Buri", "-o", "out.nc")
    assert messages.count(APPROXIMATE) == 1


@pytest.mark.parametrize("region", [[], ["--region", "Thailand"], ["--region", "Nan.geojson"]])
def test_nothing_is_said_where_no_built_in_border_is_used(cli, saved, region):
    saved(shapely.to_geojson(find_zones("Nan").shapes[0]), "Nan.geojson")
    status, _, messages = cli("coefficients", *region, "--res", 0.5, "-o", "out.nc")
    assert status == 0
    assert APPROXIMATE not in messages
