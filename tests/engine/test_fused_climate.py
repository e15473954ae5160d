"""The fused daily pass gets its climate as the general path does, so no change of the climate can go round it."""

from unittest import mock

import numpy as np
import pytest

import siamsun
from siamsun.climate.local import LocalClimate
from siamsun.engine import fused

OPTIONS = {"res": 0.1, "bbox": (99, 13, 104, 18), "mask": False, "members": 1, "end": "2023-06-30"}


def fused_ghi(**options):
    """Return the daily radiation of an ensemble that the fused pass made."""
    with mock.patch.object(fused, "_days", wraps=fused._days) as daily_pass:
        ghi = siamsun.ensemble(**OPTIONS, **options).ghi.to_numpy()
    assert daily_pass.called
    return ghi


def general_ghi(**options):
    """Return the daily radiation of the same ensemble, made without any fused pass."""
    with mock.patch.object(fused, "filler", return_value=None):
        return siamsun.ensemble(**OPTIONS, **options).ghi.to_numpy()


@pytest.mark.parametrize("method", ["clearness", "clear_by_latitude"])
def test_the_daily_pass_follows_a_change_of_the_climate(method, monkeypatch):
    usual = fused_ghi()
    unchanged = getattr(LocalClimate, method)
    monkeypatch.setattr(LocalClimate, method, lambda local, days: unchanged(local, days) / 2)
    halved = fused_ghi()
    assert halved.mean() / usual.mean() == pytest.approx(0.5, abs=0.05)
    np.testing.assert_array_equal(halved, general_ghi())


@pytest.mark.parametrize("model", ["angstrom", "temperature"])
def test_the_daily_pass_serves_a_driven_climate(model):
    np.testing.assert_array_equal(fused_ghi(model=model), general_ghi(model=model))
