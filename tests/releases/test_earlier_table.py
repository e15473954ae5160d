"""The table `thailand` and the hours `shaped` stay as they were released, beside the refitted default."""

import numpy as np
import pytest

import siamsun

LOEI = (17.4, 101.73)
HOURS = {"bbox": (100, 14, 100.5, 14.5), "res": 0.5, "step": "hour", "end": "2023-01-02", "members": 1}


@pytest.mark.parametrize(
    ("stations", "hourly"),
    [(None, "shaped2"), ("thailand2", "shaped2"), ("thailand", "shaped"), ("dede2023", "shaped")],
)
def test_the_hours_go_with_the_table(stations, hourly):
    cube = siamsun.ensemble(stations=stations, **HOURS)
    assert cube.attrs["hourly"] == hourly
    np.testing.assert_array_equal(cube["ghi"], siamsun.ensemble(stations=stations, hourly=hourly, **HOURS)["ghi"])


def test_the_earlier_hours_can_be_chosen_with_the_new_table():
    earlier, default = (siamsun.ensemble(hourly=hourly, **HOURS)["ghi"].to_numpy() for hourly in ("shaped", None))
    assert not np.array_equal(earlier, default)
    assert earlier.sum() == pytest.approx(default.sum(), rel=1e-3)


@pytest.mark.parametrize("name", ["thailand", "thailand2"])
def test_a_copy_of_either_table_counts_as_that_table(name):
    assert siamsun.site(*LOEI, stations=siamsun.stations(name)).equals(siamsun.site(*LOEI, stations=name))


def test_the_refit_gives_light_back_behind_a_skyline_and_not_in_the_open():
    earlier, refitted = (siamsun.stations(name).set_index("station")["c0"] for name in ("thailand", "thailand2"))
    ratio = refitted / earlier
    assert ratio["Loei"] > 1.03
    assert ratio["Doi Inthanon"] > 1.03
    assert ratio["Khon Kaen"] == pytest.approx(1, abs=0.002)
