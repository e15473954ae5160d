import json
import os
import pty
import subprocess
import sys

import pandas as pd
import pytest
from helpers import COMMAND, network, radiation, run

COMMANDS = [
    "atlas",
    "coefficients",
    "expected",
    "ensemble",
    "estimate",
    "fit",
    "check",
    "validate",
    "site",
    "zones",
    "plot",
    "stations",
    "terrain",
    "portfolio",
    "qgis-plugin",
]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("expected --bbox 102,14,100,16 -o x.nc", "reversed"),
        ("expected --bbox 100,14,102,26 -o x.nc", "25°N"),
        ("expected --bbox 1,2,3 -o x.nc", "four numbers"),
        ("expected --bbox -60,-10,-59,-9 -o x.nc", "--no-mask"),
        ("expected --res 0 -o x.nc", "--res"),
        ("expected --res nan -o x.nc", "--res"),
        ("expected --res fine -o x.nc", "--res"),
        ("expected --start 2024-03-01 --end 2024-02-01 -o x.nc", "before --start"),
        ("expected --start 2023-02-29 -o x.nc", "real date"),
        ("expected --stations exel1984 -o x.nc", "Did you mean 'exell1984'"),
        ("expected --stations gone.csv -o x.nc", "gone.csv: no such file"),
        ("expected --stations exell1984 --model angstrom -o x.nc", "has no a, b"),
        ("expected --region Chiangmay -o x.nc", "Did you mean 'Chiang Mai'"),
        ("expected --vars ghi,uv -o x.nc", "unknown name 'uv'"),
        ("expected --method spline -o x.nc", "kriging, idw"),
        ("expected --background thialand -o x.nc", "Did you mean 'thailand'"),
        ("expected --background gone.tif -o x.nc", "gone.tif: no such file"),
        ("expected --background thailand --method idw -o x.nc", "neither --method idw"),
        ("expected --tilt 120 -o x.nc", "0 to 90"),
        ("expected --member 3 -o x.nc", "does not take --member"),
        ("expected --workers 0 -o x.nc", "--workers"),
        ("expected -o gone/x.nc", "does not exist"),
        ("expected -o /proc/x.nc", "cannot be written"),
        ("expected -o x.png", ".nc, .tif"),
        ("expected", "required"),
        ("ensemble --members 0 -o x.nc", "--members"),
        ("ensemble --seed -1 -o x.nc", "--seed"),
        ("ensemble --weather day_correlation=2 -o x.nc", "0 to 0.9"),
        ("ensemble --members 1000000 -o x.nc", "100,000"),
        ("atlas --res 0.0001", "limit of 500,000,000. Use a coarser"),
        ("ensemble --res 0.001 --members 1000 --years 30 -o x.zarr", "values, past the limit"),
        ("expected --step hour --years 8 --res 1 -o x.tif", "70,128 bands"),
        ("site 100.56 13.73", "swapped"),
        ("site 13.73", "a latitude and a longitude"),
        ("site 13.73 100.56 --years 3", "-o FILE.csv"),
        ("stations nope", "dede2023"),
        ("atlass", "Did you mean 'atlas'"),
    ],
)
def test_a_mistake_gives_one_message_and_no_file(cli, tmp_path, line, message):
    status, out, err = cli(*line.split())
    assert (status, out) == (2, "")
    assert err.count("siamsun: error:") == 1
    assert message in err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", COMMANDS)
def test_each_example_in_the_help_parses(name, capsys):
    import shlex

    from siamsun.cli.arguments import parse

    with pytest.raises(SystemExit):
        parse([name, "--help"])
    assert parse(shlex.split(capsys.readouterr().out.splitlines()[-1])[1:])["command"] == name


@pytest.mark.parametrize(
    ("words", "heavy"),
    [(["--help"], "numpy"), (["ensemble", "--res", "0.001", "--members", "400", "-o", "x.nc"], "pandas")],
)
def test_help_and_refusals_import_nothing_heavy(words, heavy, tmp_path):
    imported = run(sys.executable, "-X", "importtime", "-m", "siamsun", *words, cwd=tmp_path).stderr.split()
    assert "siamsun.cli.arguments" in imported
    assert not {heavy, "numba", "xarray"} & set(imported)


@pytest.mark.notices("too few to fit a variogram")
def test_fit_then_validate(cli, tmp_path):
    pd.concat([radiation(row.station, row.lat, row.lon, row[4:9]) for row in network(3).itertuples()]).to_csv(
        "measured.csv", index=False
    )
    status, out, _ = cli("fit", "measured.csv", "-o", "table.csv")
    assert status == 0
    assert "exell_rmse" in out
    status, out, _ = cli("validate", "measured.csv", "--stations", "table.csv", "--json", "--plot", "scores.png")
    scores = json.loads(out)
    assert status == 0
    assert scores["stations"] == len(scores["per_station"]) == 3
    assert scores["monthly_rmsd_pct"] < 0.01
    assert (tmp_path / "scores.png").read_bytes().startswith(b"\x89PNG")
    assert "leave-one-out: 3 stations" in cli("validate", "measured.csv", "--leave-one-out")[1]
    before = (tmp_path / "measured.csv").read_bytes()
    assert cli("fit", "measured.csv", "-o", "./measured.csv")[0] == 2
    assert (tmp_path / "measured.csv").read_bytes() == before


def test_tables_print_with_their_sources(cli):
    assert "Exell (1984)" in cli("stations")[1]
    assert "c3 is missing" in cli("stations", "exell1984")[1]
    assert "ภูเก็ต" in cli("zones", "--region", "Phuket")[1]
    assert "GHI P90" in cli("site", "13°44′N", "100°34′E")[1]


@pytest.mark.notices("have a bias", "so the model is", "too few to fit a variogram", "short record", "far from its")
@pytest.mark.parametrize("name", ["thailand2", "thailand", "dede2023", "exell1984", "keawsang", "temperature"])
def test_an_exported_table_serves_as_the_users_own(cli, name):
    assert cli("stations", name, "-o", "mine.csv")[0] == 0
    site = ("site", 15, 101, "--json", "--background", "thailand" if name.startswith("thailand") else "none")
    ours, theirs = (json.loads(cli(*site, "--stations", table)[1]) for table in (name, "mine.csv"))
    # A copy does not say how far its table is known to miss measurements.
    for month in (*ours["monthly"], *theirs["monthly"]):
        del month["ghi_month_se"]
    assert ours["monthly"] == theirs["monthly"]


def test_size_first_and_a_progress_bar_only_on_a_terminal(tmp_path):
    import termios

    words = [*COMMAND, "expected", "--res", "1", "-o", "x.nc"]
    piped = run(*words, cwd=tmp_path)
    assert piped.stdout == ""
    assert "16 × 9 cells" in piped.stderr.splitlines()[0]
    assert "%|" not in piped.stderr
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    subprocess.run(words, cwd=tmp_path, stderr=theirs, check=True)
    assert b"%|" in os.read(ours, 65536)
