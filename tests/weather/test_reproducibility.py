"""A value depends only on the stations, options, seed, member, date and place."""

import datetime as dt
from functools import cache
from unittest import mock

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import siamsun
from siamsun.engine import blocks, graph

START, NAMES = dt.date(2023, 12, 27), ["ghi", "dni", "gti", "clearness"]
KINDS = [
    ("day", "shaped", "skewed"),
    ("day", "huq", "binomial"),
    ("hour", "shaped", "skewed"),
    ("hour", "exell", "beta"),
]


def cube(kind, box=(0, 0, 9, 7), days=(0, 68), members=3, **more):
    west, south, east, north = (
        round(origin + 0.1 * edge, 1) for origin, edge in zip((100.2, 13.2) * 2, box, strict=True)
    )
    first, last = (START + dt.timedelta(day) for day in days)
    options = dict(zip(("step", "hourly", "distribution"), kind, strict=True))
    return siamsun.ensemble(
        res=0.1,
        bbox=(west, south, east, north),
        start=first,
        end=last,
        members=members,
        vars=NAMES,
        seed=7,
        **options,
        **more,
    )


@cache
def whole(kind):
    return cube(kind, mask=False).compute()


def span(high):
    return st.lists(st.integers(0, high), min_size=2, max_size=2, unique=True).map(sorted)


@settings(max_examples=40)
@given(
    st.sampled_from(KINDS),
    span(9),
    span(7),
    span(68),
    st.integers(1, 3),
    st.integers(2, 9),
    st.integers(2_000, 60_000),
    st.integers(1, 30_000),
)
def test_any_piece_equals_the_whole(kind, x, y, days, members, side, block, batch):
    with (
        mock.patch.multiple(graph, TILE_SIDE=side, BLOCK_VALUES=block),
        mock.patch.object(blocks, "_BATCH_VALUES", batch),
    ):
        piece = cube(kind, (x[0], y[0], x[1], y[1]), days, members, mask=False).compute()
    for name in NAMES:
        np.testing.assert_array_equal(piece[name], whole(kind)[name].sel(piece.indexes))


def test_the_mask_changes_no_value():
    masked = cube(KINDS[2]).compute()
    assert masked.gti.isnull().any()
    xr.testing.assert_equal(masked.gti, whole(KINDS[2]).gti.where(masked.gti.notnull()))


@pytest.mark.parametrize("kind", KINDS)
def test_a_site_equals_its_cell(kind):
    options = dict(zip(("step", "hourly", "distribution"), kind, strict=True))
    series = siamsun.site_series(13.75, 100.55, start=START, end="2024-03-04", member=2, seed=7, vars=NAMES, **options)
    np.testing.assert_array_equal(
        series.to_numpy().T, whole(kind)[NAMES].sel(lat=13.75, lon=100.55, realization=2).to_dataarray()
    )


def test_nested_grids_agree_where_centres_meet():
    coarse, fine = (
        siamsun.ensemble(res=res, bbox=(99.9, 15, 100.5, 15.6), members=1, end="2023-01-09").ghi for res in (0.3, 0.1)
    )
    np.testing.assert_array_equal(coarse, fine.sel(lat=coarse.lat, lon=coarse.lon))


def test_seeds_and_members_differ():
    first, second = (
        siamsun.ensemble(res=2, members=2, seed=seed, vars="clearness").clearness.values for seed in (0, 1)
    )
    for one, other in ((first[:, 0], first[:, 1]), (first[:, 1], second[:, 0])):
        assert np.nanstd(one - other) > 0.18


@pytest.mark.parametrize(("step", "rule"), [("month", "MS"), ("year", "YS")])
def test_long_steps_are_means_of_the_days(step, rule):
    options = {"res": 3, "members": 2, "start": "2023-11-20", "end": "2025-01-10", "vars": "ghi,dni"}
    with pytest.warns(siamsun.Notice, match="short"):
        means = siamsun.ensemble(step=step, **options)
    days = siamsun.ensemble(**options)[["ghi", "dni"]].compute().resample(time=rule).mean()
    np.testing.assert_allclose(means[["ghi", "dni"]].to_dataarray(), days.to_dataarray(), rtol=2e-4)
