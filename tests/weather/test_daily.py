"""The targets are statistics of DEDE's pyranometers in 2023, and of NASA POWER at Bangkok."""

import numpy as np
import pytest
import xarray as xr
from helpers import cell_at
from scipy import stats

import siamsun
from siamsun.interpolation.distance import distance_km


def anomalies(**options):
    where = {key: options[key] for key in ("res", "bbox", "mask", "years") if key in options}
    return (
        siamsun.ensemble(vars="clearness", **options).clearness - siamsun.expected(vars="clearness", **where).clearness
    ).values


def lag(values, days=1):
    return np.corrcoef(values[:-days].ravel(), values[days:].ravel())[0, 1]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Clearness and its seasonal curve at the kept cells, read back from a file."""
    path = tmp_path_factory.mktemp("weather") / "cube.nc"
    siamsun.write(siamsun.ensemble(res=0.5, members=20, vars="clearness"), path)
    cube = xr.load_dataset(path).assign(mean=siamsun.expected(res=0.5).clearness.compute())
    return cube[["clearness", "mean"]].stack(cell=["lat", "lon"]).dropna("cell")


def test_days_persist(written):
    anomaly = (written.clearness - written["mean"]).values
    assert 0.36 < lag(anomaly) < 0.47
    assert (lag(anomaly, 2), lag(anomaly, 3)) == pytest.approx((0.21, 0.09), abs=0.05)


def test_correlation_falls_with_distance_as_measured(written):
    correlation = np.corrcoef((written.clearness - written["mean"]).values.reshape(-1, written.cell.size).T)
    km = distance_km(*[written[axis].values for axis in ("lat", "lon")] * 2)
    for low, high, measured in (
        (50, 100, 0.70),
        (100, 200, 0.58),
        (200, 400, 0.44),
        (400, 800, 0.25),
        (800, 2000, 0.0),
    ):
        assert correlation[(km > low) & (km <= high)].mean() == pytest.approx(measured, abs=0.08)


def test_spread_is_as_measured(written):
    anomaly, mean = (array.values for array in xr.broadcast(written.clearness - written["mean"], written["mean"]))
    for low, high, measured in (
        (0, 0.5, 0.19),
        (0.5, 0.6, 0.17),
        (0.6, 0.7, 0.15),
        (0.7, 0.8, 0.12),
        (0.8, 1, 0.10),
    ):
        assert anomaly[(mean > low) & (mean <= high)].std() == pytest.approx(measured, abs=0.015)


def test_years_and_months_vary_as_measured():
    """The measure is NASA POWER's cell of 1°, which is as bright as dede2023's map and not as the hazy city."""
    cube = siamsun.ensemble(stations="dede2023", years=300, members=20, step="month", **cell_at(13.73, 100.56))
    months = cube.ghi.values.reshape(300, 12, 20)
    assert 0.018 < months.mean(axis=1).std() / months.mean() < 0.024
    by_month = months.std(axis=(0, 2)) / months.mean(axis=(0, 2))
    # September is at the 7.5% aimed for, so it gets the allowance of three standard errors of this sample.
    assert 0.045 < by_month.min() < np.sort(by_month)[-2] < 0.075
    assert by_month[8] < 0.077


@pytest.mark.parametrize(
    ("lat", "lon", "members", "tolerance"),
    [(13.725, 100.575, 10, 0.003), (18.525, 98.525, 100, 0.0012)],
    ids=["Bangkok, 2,000 years", "Doi Inthanon, whose wider spread needs 20,000"],
)
def test_p90_of_the_weather_is_the_tenth_percentile(lat, lon, members, tolerance):
    years = siamsun.ensemble(years=200, members=members, step="year", **cell_at(lat, lon)).ghi.values
    year = siamsun.site(lat, lon).iloc[-1]
    assert year["ghi"] - 1.2816 * year["ghi_year_sd"] == pytest.approx(np.percentile(years, 10), rel=tolerance)


@pytest.mark.notices("too few to fit a variogram")
def test_the_papers_model_has_the_frequencies_of_equation_3():
    options = {"stations": "exell1984", "method": "idw", "vars": "clearness", **cell_at(13.73, 100.56)}
    k = siamsun.ensemble(members=300, independent=True, distribution="binomial", **options).clearness.values
    p = (siamsun.expected(**options).clearness.values.ravel() - 0.05) / 0.9
    x = np.rint(10 * k.ravel() - 0.5)
    np.testing.assert_allclose(k.ravel(), 0.05 + 0.1 * x, atol=1e-4)
    expected = 300 * stats.binom.pmf(np.arange(10)[:, None], 9, p).sum(axis=1)
    assert stats.chisquare(np.bincount(x.astype(int), minlength=10), expected).pvalue > 0.01


def test_persistent_days_keep_the_beta_law():
    day = {"start": "2023-08-15", "end": "2023-08-15", "vars": "clearness", **cell_at(15, 102)}
    k = siamsun.ensemble(
        members=4000, distribution="beta", weather={"day_spread": (0.35, 0.35)}, **day
    ).clearness.values.ravel()
    mean, size = siamsun.expected(**day).clearness.values.item(), 1 / 0.35**2 - 1
    assert stats.kstest(k, stats.beta(mean * size, (1 - mean) * size).cdf).pvalue > 0.01


def test_independent_days_are_still_coherent_in_space():
    anomaly = anomalies(independent=True, members=30, bbox=(100, 14, 100.1, 14.05), mask=False)
    assert abs(lag(anomaly)) < 0.03
    assert np.corrcoef(anomaly[..., 0].ravel(), anomaly[..., 1].ravel())[0, 1] > 0.98


def test_users_set_the_correlations():
    anomaly = anomalies(
        weather={"day_correlation": 0.8, "day_scales_km": 111.2},
        members=60,
        res=1,
        bbox=(100, 14, 101, 16),
        mask=False,
    )
    assert lag(anomaly) == pytest.approx(0.79, abs=0.03)
    assert np.corrcoef(anomaly[:, :, 0].ravel(), anomaly[:, :, 1].ravel())[0, 1] == pytest.approx(np.exp(-1), abs=0.07)


@pytest.mark.notices("has one station")
def test_variance_shows_no_lattice_and_maps_no_seams():
    flat = siamsun.stations("exell1984")[:1].assign(c1=0, c3=0)
    k = siamsun.ensemble(
        stations=flat,
        res=0.01,
        bbox=(100, 14, 101.5, 14.4),
        mask=False,
        independent=True,
        members=6,
        vars="clearness",
    ).clearness.values
    assert np.abs(k.std(axis=(0, 1)) / k.std() - 1).max() < 0.07
    steps = np.abs(np.diff(k, axis=-1)).mean(axis=(0, 1, 2))
    assert steps.max() < 1.35 * steps.mean() < 0.005


@pytest.mark.parametrize("model", ["exell", "angstrom", "temperature"])
def test_many_members_meet_the_expected_values(model):
    options = {
        "model": model,
        "step": "month",
        "vars": "ghi,dni,dhi,gti",
        "res": 4,
        "bbox": (100, 8, 104, 20),
        "mask": False,
    }
    means = (
        siamsun.ensemble(members=50, years=20, **options).compute().mean("realization").groupby("time.season").mean()
    )
    ratio = means / siamsun.expected(**options).compute().groupby("time.season").mean()
    for name, tolerance in (("ghi", 0.005), ("gti", 0.005), ("dni", 0.015), ("dhi", 0.01)):
        np.testing.assert_allclose(ratio[name], 1, atol=tolerance, err_msg=name)
