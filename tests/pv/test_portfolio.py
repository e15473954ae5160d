"""Many plants together."""

import json

import numpy as np
import pandas as pd
import pytest

import siamsun

PLANTS = pd.DataFrame(
    {
        "name": ["ลำปาง", "=Surin", "Songkhla"],
        "lat": [18.3, 14.9, 7.1],
        "lon": [99.5, 103.5, 100.5],
        "capacity_mw": [10, 25, 15],
        "tilt": [20, None, "optimal"],
        "azimuth": [200, None, None],
        "mount": ["Roof", "tracker", None],
    }
)
ALONE = [{"tilt": 20, "azimuth": 200, "mount": "roof"}, {"mount": "tracker"}, {}]


@pytest.mark.notices("--tilt was not used")
def test_the_series_is_the_sum_of_the_sites():
    joint = siamsun.portfolio_series(PLANTS, tilt=5, member=2, end="2023-02-10")
    parts = [
        siamsun.site_series(plant.lat, plant.lon, step="hour", member=2, end="2023-02-10", **own)["pvout"]
        * plant.capacity_mw
        for plant, own in zip(PLANTS.itertuples(), ALONE, strict=True)
    ]
    for name, scale in (("power_mw", 1), ("energy_mwh", 1), ("pvout", 50)):
        np.testing.assert_allclose(joint[name] * scale, sum(parts), rtol=3e-4, atol=1e-5)


def test_the_report_is_that_of_its_own_series():
    report, days = siamsun.portfolio(PLANTS, years=40), siamsun.portfolio_series(PLANTS, years=40, step="day")
    joint, alone = report.attrs["overall"], report.attrs["each_alone"]
    sites = [siamsun.site(p.lat, p.lon, **own).iloc[12] for p, own in zip(PLANTS.itertuples(), ALONE, strict=True)]
    np.testing.assert_allclose(report["pvout"], [site["pvout"] for site in sites], rtol=2e-4)
    np.testing.assert_allclose(report["pvout_p90"], [site["pvout_p90"] for site in sites], rtol=0.012)
    years = days.groupby(days.index.year)
    assert joint["energy_p50_mwh"] == pytest.approx(years["energy_mwh"].sum().mean(), rel=0.01)
    assert joint["pvout_year_sd"] == pytest.approx(years["pvout"].mean().std(), rel=1e-3)
    worst = years["pvout"].apply(lambda year: year.rolling(3).mean().min())
    assert [joint["worst_3_typical"], joint["worst_3_one_in_ten"]] == pytest.approx(
        worst.quantile([0.5, 0.1]).tolist(), rel=1e-3
    )
    # These three are so far apart that their errors are nearly independent.
    independent = np.linalg.norm(report["pvout_se"] * report["capacity_mw"]) / 50
    assert independent <= joint["pvout_se"] < 1.15 * independent < alone["pvout_se"]
    assert joint["energy_p90_mwh"] > alone["energy_p90_mwh"]
    assert joint["worst_1_typical"] > 2 * alone["worst_1_typical"]


@pytest.mark.parametrize("options", [{}, {"stations": "dede2023"}, {"method": "idw"}])
def test_plants_in_one_place_gain_nothing(options):
    report = siamsun.portfolio(
        pd.DataFrame({"lat": [15, 15], "lon": [101, 101], "kWp": [500, 1500]}), years=30, **options
    )
    assert (report.attrs["overall"]["capacity_mw"], report.attrs["overall"]["years"]) == (2, 30)
    for key, value in report.attrs["each_alone"].items():
        assert report.attrs["overall"][key] == pytest.approx(value, rel=1e-5), key


def test_the_command(cli, tmp_path):
    PLANTS.to_csv("plants.csv", index=False)
    status, text, _ = cli(
        "portfolio", "plants.csv", "--years", 2, "--plot", "p.pdf", "--report", "r.csv", "-o", "s.csv"
    )
    assert status == 0
    assert "Spreading the plants adds" in text
    assert (tmp_path / "p.pdf").stat().st_size > 10_000
    assert len(pd.read_csv("s.csv")) == 8760 + 8784
    assert pd.read_csv("r.csv")["plant"][1] == "'=Surin"
    found = json.loads(cli("portfolio", "plants.csv", "--years", 30, "--json", "--totals")[1])
    assert found["energy_p90_mwh"] == pytest.approx(50 * found["pvout_p90"])
    assert len(found["per_plant"]) == 3
    assert cli("portfolio", "plants.csv", "-o", "plants.csv")[0] == 2
