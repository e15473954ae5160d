import numpy as np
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
