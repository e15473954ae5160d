"""What the plugin hands the command for each parameter, in real QGIS and with a stand-in for the command."""

import json
import os
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely
import xarray as xr
from grounds import save_dem
from helpers import ROOT, SYSTEM_PYTHON, require_qgis, run

import siamsun
from siamsun.cli.arguments import parse
from siamsun.products.plugin_settings import settings

pytestmark = pytest.mark.peer

ALGORITHMS = list(settings()["algorithms"])
# The values that each dialog of a release opened with, and the lists of its choices.
RELEASED = json.loads((ROOT / "tests/releases/plugin/aadad71.json").read_text(encoding="utf-8"))
RASTER_PARAMETERS = [
    (algorithm, option["name"])
    for algorithm, contents in settings()["algorithms"].items()
    for option in contents["options"]
    if option["kind"] == "raster"
]
HEIGHTS = np.arange(12.0).reshape(3, 4)


def save_inputs(folder):
    """Save the rasters and the polygons that the cases use."""
    save_dem(folder / "feet.tif", HEIGHTS, dtype="int16", units="ft")
    save_dem(folder / "nodata.tif", HEIGHTS, nodata=0)
    save_dem(folder / "nan.tif", without(7), nodata=np.nan)
    fields = dict.fromkeys(("rsds", "tas"), (("lat", "lon"), HEIGHTS))
    lat = ("lat", [14.0, 15, 16], {"units": "degrees_north"})
    lon = ("lon", [100.0, 101, 102, 103], {"units": "degrees_east"})
    xr.Dataset(fields, {"lat": lat, "lon": lon}).to_netcdf(folder / "plain.nc")
    save_dem(folder / "text.asc", HEIGHTS, driver="AAIGrid", nodata=11)
    # It is too large to be copied in one strip.
    save_dem(folder / "large.tif", np.arange(2100)[:, None] + np.arange(2100), dtype="int16", compress="deflate")
    with rasterio.open(save_dem(folder / "packed.tif", HEIGHTS, dtype="int16", nodata=11), "r+") as raster:
        raster.scales = [0.5]
        raster.offsets = [100]
        raster.update_tags(1, scale_factor=0.5, add_offset=100)
    with rasterio.open(save_dem(folder / "masked.tif", HEIGHTS), "r+") as raster:
        raster.write_mask(HEIGHTS != 5)
    with rasterio.open(save_dem(folder / "months.tif", HEIGHTS, count=2), "r+") as raster:
        raster.write(HEIGHTS, 2)
        raster.descriptions = ["2023-07", "2023-08"]
    (folder / "atlas").mkdir()
    save_dem(folder / "atlas/ghi_annual.tif", HEIGHTS)

    point = {"type": "Point", "coordinates": [100, 14]}
    report = {"type": "Feature", "properties": {"pvout": 1, "source_pvout": 2}, "geometry": point}
    (folder / "report.geojson").write_text(json.dumps(report))
    squares = shapely.box([650_000, 660_000, 670_000], 1_550_000, [651_000, 661_000, 671_000], 1_551_000)
    fields = {"name": np.array(["a", "b", "c"], object), "มุมเอียง": np.array([5, 10, 15]), "geom": np.arange(3)}
    pyogrio.raw.write(
        folder / "plots.fgb",
        shapely.to_wkb(squares),
        list(fields.values()),
        list(fields),
        geometry_type="Polygon",
        crs="EPSG:32647",
        spatial_index=False,
    )


def cases_in(folder):
    """Return each run besides those of the dialogs, as its algorithm and its parameters."""

    def raster(name, **changes):
        return {"raster": str(folder / name), **changes}

    plots = {"vector": str(folder / "plots.fgb")}
    required = {name: {} for name in ALGORITHMS} | {"terrain": {"DEM": raster("feet.tif")}, "sites": {"SITES": plots}}
    cases = {
        "ranges": ("terrain", {"DEM": raster("nodata.tif", nodata=[[2, 4], [9, 9]])}),
        "switched off": ("terrain", {"DEM": raster("nodata.tif", source_nodata=False)}),
        "nan": ("terrain", {"DEM": raster("nan.tif", nodata=[[0, 0]])}),
        "plain netcdf": ("atlas", {"BACKGROUND": {"raster": f'NETCDF:"{folder / "plain.nc"}":rsds'}}),
        "another format": ("terrain", {"DEM": raster("text.asc", nodata=[[0, 0]])}),
        "packed": ("terrain", {"DEM": raster("packed.tif", nodata=[[101, 101]])}),
        "masked": ("terrain", {"DEM": raster("masked.tif", nodata=[[0, 0]])}),
        "large": ("terrain", {"DEM": raster("large.tif", nodata=[[0, 0]])}),
        "second band": ("atlas", {"BACKGROUND": raster("months.tif", nodata=[[3, 3]], band=2)}),
        "raster crs": ("terrain", {"DEM": raster("feet.tif", crs="EPSG:24047")}),
        "thai province": ("atlas", {"PROVINCE": "ภูเก็ต"}),
        "own default": ("ensemble", {"LOSSES": 14, "TILT": "optimal", "MOUNT": "rack"}),
        "released in metres": ("atlas", RELEASED["defaults"]["atlas"] | {"CRS": "EPSG:32647", "LOSSES": 10}),
        "expressions": ("atlas", {"LOSSES": {"expression": "2 * 4"}, "RES": {"expression": "NULL"}}),
        "misspelt": ("atlas", {"LOSS": 10}),
        "no number": ("atlas", {"LOSSES": "ten"}),
        "no choice": ("atlas", {"MOUNT": {"expression": "3"}}),
        "no crs": ("atlas", {"CRS": "EPSG:999999"}),
        "two regions": ("atlas", {"PROVINCE": 3, "REGION": plots}),
        "skipped": ("sites", {"SITES": plots, "SKIP_INVALID": True}),
        "clashing": ("sites", {"SITES": {"vector": str(folder / "report.geojson")}, "OUTPUT": str(folder / "x.gpkg")}),
        "over polygons": ("zones", {"REGION": plots | {"select": "true"}, "OUTPUT": plots["vector"]}),
        "over sites": ("sites", {"SITES": plots["vector"], "OUTPUT": plots["vector"]}),
        "over a raster": (
            "ensemble",
            {"LIKE": raster("feet.tif", nodata=[[0, 0]]), "OUTPUT": str(folder / "feet.tif")},
        ),
        "over a map": (
            "atlas",
            {"BACKGROUND": raster("atlas/ghi_annual.tif", nodata=[[0, 0]]), "OUTPUT": str(folder / "atlas")},
        ),
    }
    for algorithm in ALGORITHMS:
        cases[f"released {algorithm}"] = (algorithm, RELEASED["defaults"][algorithm] | required[algorithm])
    for algorithm, name in RASTER_PARAMETERS:
        collared = {name.upper(): raster("feet.tif", nodata=[[0, 0]])}
        cases[f"collar {algorithm} {name}"] = (algorithm, required[algorithm] | collared)
    changed = plots | {"filter": "name != 'a'", "select": "name != 'b'", "edit": {"มุมเอียง": 30}, "crs": "EPSG:32648"}
    cases["changed region"] = ("zones", {"REGION": changed})
    cases["changed sites"] = ("sites", {"SITES": changed})
    return cases


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    """Return the report of scripts/walk_plugin.py."""
    require_qgis()
    folder = tmp_path_factory.mktemp("walk")
    save_inputs(folder)
    (folder / "cases.json").write_text(json.dumps(cases_in(folder)))
    plugin = siamsun.qgis_plugin(folder / "siamsun.zip")
    script = ROOT / "scripts/walk_plugin.py"
    result = run(SYSTEM_PYTHON, script, plugin, folder, folder / "cases.json", env=os.environ | {"TMPDIR": str(folder)})
    assert result.returncode == 0, result.stdout + result.stderr
    return json.loads(result.stdout)


def given(result):
    """Return what the command makes of a run's arguments, without its own name and its outputs."""
    assert "arguments" in result, result["error"]
    arguments = parse(result["arguments"])
    return {name: value for name, value in arguments.items() if name not in ("command", "output", "json")}


def features_in(path):
    """Return the CRS, the shapes and the fields of a vector file."""
    meta, _, wkb, columns = pyogrio.raw.read(path)
    fields = {name: values.tolist() for name, values in zip(meta["fields"], columns, strict=True)}
    return meta["crs"], shapely.from_wkb(wkb), fields


def as_set(value, parameter_type):
    """Return a value that the command was given, in the form in which the walk tells what it set."""
    if parameter_type == "source":
        _, _, fields = features_in(value)
        (value,) = fields["name"]
    if isinstance(value, dict):
        return ";".join(f"{key}={entry}" for key, entry in value.items())
    if isinstance(value, list | tuple):
        return value[0] if len(value) == 1 else list(value)
    if parameter_type == "string":
        return f"{value:g}" if isinstance(value, float) else str(value)
    return value


def values_in(path, band=1):
    with rasterio.open(path) as raster:
        return raster.read(band, masked=True).astype(float).filled(np.nan)


def without(*heights):
    return np.where(np.isin(HEIGHTS, heights), np.nan, HEIGHTS)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_dialog_as_it_opens_gives_no_option(walk, algorithm):
    needed = {"terrain": {"dem"}, "sites": {"sites"}}
    assert set(given(walk["dialogs"][algorithm]["opening"])) == needed.get(algorithm, set())
    assert walk["dialogs"][algorithm]["opening"]["warnings"] == []


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_parameter_reaches_the_command_or_changes_the_output(walk, algorithm):
    opening = walk["dialogs"][algorithm]["opening"]
    for name, parameter in walk["dialogs"][algorithm]["parameters"].items():
        assert parameter["runs"], name
        option = "region" if name == "PROVINCE" else name.lower()
        for result in parameter["runs"]:
            if name == "OUTPUT":
                assert result["output"] == result["meaning"]
            elif name == "LOAD":
                assert result["loads"] == 0 < opening["loads"]
            else:
                options = given(result)
                assert as_set(options[option], parameter["type"]) == result["meaning"], name
                # A field is chosen together with its layer.
                assert set(options) - set(given(opening)) <= {option, "region"}, name


@pytest.mark.parametrize("algorithm", ["sites", "zones"])
def test_a_table_is_loaded_once(walk, algorithm):
    assert walk["dialogs"][algorithm]["opening"]["loads"] == 1


def test_fields_that_clash_with_the_results_keep_their_values(walk):
    _, _, fields = features_in(walk["cases"]["clashing"]["output"])
    assert (fields["source_source_pvout"], fields["source_pvout"], fields["pvout"]) == ([1], [2], [3.9])


def test_a_user_can_ask_for_a_default(walk):
    assert given(walk["cases"]["own default"]) == {"losses": 14, "tilt": "optimal", "mount": "rack"}


def test_an_expression_gives_its_result_and_null_is_blank(walk):
    assert given(walk["cases"]["expressions"]) == {"losses": 8}


def test_provinces_are_listed_and_taken_in_thai_too(walk):
    assert "Phuket · ภูเก็ต" in walk["dialogs"]["atlas"]["parameters"]["PROVINCE"]["choices"]
    assert given(walk["cases"]["thai province"]) == {"region": "Phuket"}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_released_parameters_keep_their_names_and_the_places_of_their_choices(walk, algorithm):
    parameters = walk["dialogs"][algorithm]["parameters"]
    assert set(RELEASED["defaults"][algorithm]) <= set(parameters)
    for name in RELEASED["choices"].keys() & parameters.keys():
        choices = [result["meaning"] for result in parameters[name]["runs"]]
        assert choices[: len(RELEASED["choices"][name])] == RELEASED["choices"][name]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_defaults_that_a_released_dialog_saved_count_as_blank(walk, algorithm):
    assert set(given(walk["cases"][f"released {algorithm}"])) == set(given(walk["dialogs"][algorithm]["opening"]))


def test_what_was_changed_in_a_released_dialog_counts(walk):
    assert given(walk["cases"]["released in metres"]) == {"crs": "EPSG:32647", "losses": 10}


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ("two regions", "a province or a layer of polygons, not both"),
        ("no number", "LOSSES is 'ten': give a number"),
        ("no choice", "MOUNT is 3: give a choice from 0 to 2"),
        ("skipped", "skipped 1 of the features"),
        ("over polygons", "plots.fgb holds an input layer"),
        ("over sites", "plots.fgb holds an input layer"),
        ("over a raster", "feet.tif holds an input layer"),
        ("over a map", "ghi_annual.tif holds an input layer"),
    ],
)
def test_a_run_is_refused_with_the_reason(walk, case, reason):
    assert reason in walk["cases"][case]["error"]


def test_an_unknown_crs_is_left_for_the_command_to_refuse(walk):
    assert given(walk["cases"]["no crs"]) == {"crs": "EPSG:999999"}


def test_a_misspelt_parameter_is_named(walk):
    assert walk["cases"]["misspelt"]["warnings"] == ["LOSS was not used: siamsun:atlas has no parameter of that name."]


@pytest.mark.parametrize(("algorithm", "name"), RASTER_PARAMETERS)
def test_additional_nodata_counts_for_every_raster(walk, algorithm, name):
    np.testing.assert_array_equal(values_in(raster_of(walk, f"collar {algorithm} {name}", name)), without(0))


def raster_of(walk, case, name="dem"):
    """Return the path of the raster that a case gave the command. Terrain takes its DEM as a list of tiles."""
    return Path(np.ravel(given(walk["cases"][case])[name]).item())


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("ranges", without(0, 2, 3, 4, 9)),
        ("switched off", HEIGHTS),
        ("nan", without(0, 7)),
        ("another format", without(0, 11)),
        ("packed", 100 + without(2, 11) / 2),
        ("masked", without(0, 5)),
    ],
)
def test_the_command_gets_the_values_that_qgis_shows(walk, case, expected):
    np.testing.assert_array_equal(values_in(raster_of(walk, case)), expected)


def test_a_netcdf_variable_without_a_crs_is_left_for_the_command_to_read(walk):
    assert raster_of(walk, "plain netcdf", "background").name == "plain.nc#rsds"


def test_a_large_copy_has_each_row_in_its_place(walk):
    expected = np.arange(2100.0)[:, None] + np.arange(2100)
    expected[0, 0] = np.nan
    np.testing.assert_array_equal(values_in(raster_of(walk, "large")), expected)


def test_a_copy_has_no_band_of_its_mask_and_no_tag_of_its_packing(walk):
    with rasterio.open(raster_of(walk, "masked")) as copy:
        assert copy.count == 1
    with rasterio.open(raster_of(walk, "packed")) as copy:
        assert "scale_factor" not in copy.tags(1)


def test_each_band_keeps_its_own_nodata_and_its_date(walk):
    path = raster_of(walk, "second band", "background")
    np.testing.assert_array_equal([values_in(path, 1), values_in(path, 2)], [HEIGHTS, without(3)])
    with rasterio.open(path) as copy:
        assert copy.descriptions == ("2023-07", "2023-08")


def test_a_raster_takes_the_projects_crs_and_keeps_its_cells_and_its_feet(walk):
    with (
        rasterio.open(raster_of(walk, "raster crs")) as copy,
        rasterio.open(raster_of(walk, "released terrain")) as own,
    ):
        assert copy.crs.to_epsg() == 24047
        assert copy.transform.almost_equals(own.transform, 1e-8)
        assert copy.units == ("ft",)


@pytest.mark.parametrize("name", ["region", "sites"])
def test_features_come_with_their_filter_selection_edits_and_crs(walk, name):
    crs, shapes, fields = features_in(given(walk["cases"][f"changed {name}"])[name])
    assert fields == {"name": ["c"], "มุมเอียง": [30], "geom": [2]}
    assert crs == "EPSG:32648"
    assert shapes[0].equals(shapely.box(670_000, 1_550_000, 671_000, 1_551_000))
