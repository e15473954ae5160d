"""The parameters that the built-in tables carry: that they are fresh, and that they serve only their own fits."""

import json
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import run
from rebuild_tables import built_in_groups, rebuild_parameters

from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates
from siamsun.climate.field_groups import parameters_of
from siamsun.climate.fitted import coefficient_groups
from siamsun.data import builtin

CURE = "Run: python scripts/rebuild_tables.py --parameters-only"
PLACES = Covariates(background=Background()).places(np.linspace(6, 20, 15), np.linspace(98, 105, 15))


def is_stored(table, covariates):
    return coefficient_groups("exell", table, "kriging", covariates)["c0"].key in builtin.fitted_parameters()


def test_the_stored_parameters_are_those_of_a_fresh_search(tmp_path):
    rebuild_parameters(tmp_path)
    fresh = json.loads((tmp_path / "fitted_parameters.json").read_text())
    stored = builtin.fitted_parameters()
    assert list(stored) == list(fresh), CURE
    for key, parameters in fresh.items():
        assert list(stored[key]) == list(parameters), CURE
        for name, value in parameters.items():
            # The last bits of a variogram's sill differ between processors.
            np.testing.assert_allclose(stored[key][name], value, rtol=1e-9, err_msg=f"{key}. {CURE}")


def test_parameters_from_a_file_give_the_very_bits_of_the_search():
    for group in {group.key: group for group in built_in_groups()}.values():
        searched = group.fit()
        restored = group.fit(json.loads(json.dumps(parameters_of(searched))))
        assert restored.variogram == searched.variogram
        expected = searched.predict_with_error(PLACES)
        predicted = restored.predict_with_error(PLACES)
        np.testing.assert_array_equal(predicted.values, expected.values)
        np.testing.assert_array_equal(predicted.standard_error, expected.standard_error)


def test_a_changed_table_is_fitted_afresh():
    table = builtin.table("thailand")
    thinned = table.take(np.arange(1, len(table)))
    moved = replace(table, lat=table.lat + 1e-9)
    reweighted = replace(table, columns=table.columns | {"record_se": table.columns["record_se"] * 2})
    assert is_stored(table, Covariates())
    assert not is_stored(thinned, Covariates())
    assert not is_stored(moved, Covariates())
    assert not is_stored(reweighted, Covariates())


def test_the_users_dem_is_fitted_afresh():
    world = builtin.elevation()
    assert not is_stored(builtin.table("thailand"), Covariates(replace(world, heights=world.heights * 2.0)))


def test_the_users_background_is_fitted_afresh_whatever_its_name():
    class EvenRaster:
        count = 1

        def at(self, lat, lon):
            return np.full((1, lat.size), 18.0)

    background = Background("thailand", EvenRaster())
    assert not is_stored(builtin.table("thailand"), Covariates(background=background))


@pytest.mark.parametrize(
    "command",
    [
        "site 13.73 100.56",
        "atlas --res 2 --stations dede2023 --model angstrom -o atlas.nc",
        "ensemble --res 2 --members 1 --end 2023-01-02 --no-drift -o ensemble.nc",
    ],
)
def test_built_in_tables_need_neither_pykrige_nor_a_search(command, tmp_path):
    result = run(sys.executable, "-X", "importtime", "-m", "siamsun", *command.split(), cwd=tmp_path)
    imported = result.stderr.split()
    assert result.returncode == 0
    assert "siamsun.climate.field_groups" in imported
    assert "pykrige" not in imported
    assert "scipy.optimize" not in imported
