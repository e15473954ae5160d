"""A request is frozen, knows what was given, and is prepared once in a command."""

import dataclasses
import re
from unittest import mock

import pytest
from helpers import ROOT

import siamsun
from siamsun.options.products import KEYWORDS, EnsembleOptions, TerrainOptions
from siamsun.request import places, plants
from siamsun.request.request import Request


def test_a_default_that_was_given_counts_as_given_but_not_as_changed():
    request = Request.of(EnsembleOptions, {"losses": 14.0, "seed": 3, "stations": None})
    assert [name for name in request.options if request.was_given(name)] == ["losses", "seed"]
    assert [name for name in request.options if request.was_changed(name)] == ["seed"]


def test_each_function_has_its_own_defaults():
    assert Request.of(EnsembleOptions, {}).options["tilt"] == "optimal"
    assert Request.of(TerrainOptions, {}).options["tilt"] == "surface"


def test_a_request_cannot_be_changed():
    request = Request.of(EnsembleOptions, {"seed": 3})
    with pytest.raises(TypeError):
        request.options["seed"] = 4
    with pytest.raises(TypeError):
        request.arguments["seed"] = 4
    with pytest.raises(dataclasses.FrozenInstanceError):
        request.options = {}
    assert request.with_options(seed=4).options["seed"] == 4
    assert request.options["seed"] == 3


def test_the_engine_names_no_product():
    quoted_name = re.compile(f"[\"']({'|'.join(KEYWORDS)})[\"']")
    paths = list((ROOT / "src/siamsun/engine").glob("*.py"))
    assert paths
    assert [path.name for path in paths if quoted_name.search(path.read_text(encoding="utf-8"))] == []


def test_a_command_reads_and_sets_up_its_plants_once(cli, saved):
    table = saved("name,lat,lon,capacity_mw\nA,14,100,5\n")
    with mock.patch.object(plants, "read_site_table", wraps=plants.read_site_table) as reading:
        assert cli("portfolio", table, "--step", "year", "-o", "series.csv")[0] == 0
    assert reading.call_count == 1


def test_a_command_fits_its_sites_once(cli):
    with mock.patch.object(places, "climate_of", wraps=places.climate_of) as fitting:
        assert cli("site", 14, 100, "--step", "year", "-o", "series.csv")[0] == 0
    assert fitting.call_count == 1


def test_calls_from_python_share_nothing(saved):
    first = siamsun.site(sites=saved("name,lat,lon\nA,14,100\n"))
    second = siamsun.site(sites=saved("name,lat,lon\nB,18,99\n"))
    assert (first["site"][0], second["site"][0]) == ("A", "B")
