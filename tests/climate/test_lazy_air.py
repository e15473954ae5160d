"""The air is kriged only when it is used, and can be sent to a worker before or after that."""

import pickle

import numpy as np

from siamsun.climate.air import Air
from siamsun.data import builtin

LAT = np.array([13.7, 18.8])
LON = np.array([100.6, 99.0])


def mean_temperature(air):
    return air.at(LAT, LON).normal("mean", np.arange(3))


def test_the_air_is_kriged_on_first_use():
    air = Air(builtin.table("air_normals"))
    air.heights(LAT, LON)
    assert "surface" not in vars(air)
    mean_temperature(air)
    assert "surface" in vars(air)


def test_the_air_pickles_before_and_after_its_kriging():
    air = Air(builtin.table("air_normals"), metres=300)
    before = pickle.dumps(air)
    expected = mean_temperature(air)
    after = pickle.dumps(air)
    np.testing.assert_array_equal(mean_temperature(pickle.loads(before)), expected)
    np.testing.assert_array_equal(mean_temperature(pickle.loads(after)), expected)
