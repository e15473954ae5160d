import numpy as np
import pandas as pd
import pytest

import siamsun


@pytest.mark.parametrize("name", ["cube.nc", "cube.zarr", "cube.tif"])
def test_a_map_shows_the_chosen_step_north_up(tmp_path, name):
    cube = siamsun.ensemble(res=0.5, members=1, end="2023-02-10")
    siamsun.write(cube, tmp_path / name)
    for time, steps in (("2023-02-03", [33]), ("2023-02", range(31, 41))):
        axes = siamsun.plot(tmp_path / name, time=time).axes[0]
        (image,) = axes.images
        assert image.origin == "lower"
        assert image.get_extent() == pytest.approx([97, 106, 5.5, 20.5])
        assert time in axes.get_title("left")
        np.testing.assert_allclose(
            image.get_array().filled(np.nan)[::-1], cube.ghi.values[list(steps), 0].mean(axis=0), rtol=1e-5
        )
    with pytest.raises(siamsun.InputError, match="2023-01-01 to 2023-02-10"):
        siamsun.plot(tmp_path / name, time="1999")


def test_every_kind_of_atlas_file_can_be_drawn(atlas_folder, cli, tmp_path):
    for source, *more in (
        (".",),
        ("coefficients.nc", "--var", "c2"),
        ("ghi_monthly.tif", "--time", "july"),
        ("optimal_tilt.tif",),
    ):
        assert cli("plot", atlas_folder / source, *more, "-o", "map.png")[0] == 0
        assert (tmp_path / "map.png").stat().st_size > 50_000


def test_a_nearly_flat_map_is_not_stretched_into_features():
    low, high = siamsun.plot(siamsun.atlas(region="Phuket"), var="ghi_annual").axes[0].images[0].get_clim()
    assert high / low == pytest.approx(1.05, abs=0.002)


SMALL = {"res": 1, "bbox": (99, 14, 102, 16)}


def shown(figure):
    return figure.axes[0].images[0].get_array().filled(np.nan)[::-1]


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(lambda artist: hasattr(artist, "get_text")))


def test_totals_of_an_atlas_show_the_year(tmp_path, blank_overview):
    maps = siamsun.atlas(totals=True, **SMALL).compute()
    (folder,) = siamsun.write(maps, tmp_path / "atlas")
    for source in (maps, folder, folder / "pvout_monthly.tif"):
        figure = siamsun.plot(source, var="pvout")
        np.testing.assert_allclose(shown(figure), maps.pvout_annual, rtol=2e-4)
        assert "PV output, annual total" in words(figure)
    np.testing.assert_allclose(shown(siamsun.plot(folder, var="pvout", time="July")), maps.pvout[6], rtol=1e-6)
    np.testing.assert_allclose(shown(siamsun.plot(folder, var="temp_air")), maps.temp_air_annual, rtol=2e-4)


@pytest.mark.parametrize("step", ["day", "month", "year"])
def test_totals_of_a_cube_show_the_mean_year(step):
    cube = siamsun.expected(totals=True, step=step, start="2023-01-01", end="2024-12-31", vars="ghi", **SMALL).compute()
    np.testing.assert_allclose(shown(siamsun.plot(cube)), cube.ghi.sum("time", skipna=False) / 2, rtol=1e-5)
    leap_year = cube.ghi.sel(time="2024").sum("time", skipna=False)
    np.testing.assert_allclose(shown(siamsun.plot(cube, time="2024")), leap_year, rtol=1e-5)


def test_totals_of_part_of_a_year_show_the_mean_step():
    cube = siamsun.expected(totals=True, step="month", end="2023-02-28", vars="ghi", **SMALL)
    figure = siamsun.plot(cube)
    np.testing.assert_allclose(shown(figure), cube.ghi.mean("time"), rtol=1e-6)
    assert "total of a month" in words(figure)


@pytest.fixture(scope="module")
def report():
    return siamsun.site(sites=pd.DataFrame({"name": ["north", "south"], "lat": [18, 8], "lon": 99}))


def test_one_site_of_a_report_is_charted_alone(report):
    text = words(siamsun.plot(report[report.site == "south"]))
    assert "south" in text
    assert "north" not in text


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda table: table[table.site == "east"], "no rows"),
        (lambda table: table[table.month == "Jul"], "year"),
        (lambda table: table.drop(columns="pvout"), "pvout"),
    ],
)
def test_a_report_that_lacks_what_its_chart_needs_is_refused(report, change, reason):
    with pytest.raises(siamsun.InputError, match=reason):
        siamsun.plot(change(report))


@pytest.mark.parametrize(("name", "value"), [("var", "ghi"), ("time", "July"), ("member", 0)])
def test_the_choice_of_a_map_gets_a_notice_with_a_table(report, name, value):
    with pytest.warns(siamsun.Notice, match=f"--{name} was not used"):
        siamsun.plot(report, **{name: value})


@pytest.mark.parametrize(("name", "value"), [("time", "July"), ("member", 0)])
def test_a_step_or_a_member_of_a_single_map_is_refused(name, value):
    with pytest.raises(siamsun.InputError, match=f"--{name}: c0 has no"):
        siamsun.plot(siamsun.coefficients(**SMALL), **{name: value})
