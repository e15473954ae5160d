"""Measure siamsun beside its peers and beside itself, and print the table of docs/performance.md.

    python benchmarks/run.py [PART ...]

The parts are the functions of `PARTS`. All of them take about half an hour, 4 GB of memory (for PyKrige) and 40 GB of
disk (for large_terrain). Linux or macOS, in a git clone.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Cost, case, command

RELEASE = "5b90e09"
Row = tuple[str, str, str, str]


def both(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.megabytes:,.0f} MB"


def per_value(work: str, ours: Cost, peer: str, theirs: Cost) -> Row:
    ratio = f"{theirs.nanoseconds / ours.nanoseconds:.3g}× faster"
    return work, f"{ours.nanoseconds:.1f} ns", f"{peer}: {theirs.nanoseconds:.1f} ns", ratio


def faster(work: str, ours: Cost, peer: str, theirs: Cost) -> Row:
    return work, both(ours), f"{peer}: {both(theirs)}", f"{theirs.seconds / ours.seconds:.3g}× faster"


def growth(work: str, large: Cost, name: str, small: Cost) -> Row:
    ratio = f"{large.seconds / small.seconds:.2f}× the time, {large.megabytes / small.megabytes:.2f}× the memory"
    return work, both(large), f"{name}: {both(small)}", ratio


def by_turns(*cases: tuple) -> list[Cost]:
    """The best of two rounds, since a shared machine's speed drifts."""
    rounds = [[case(*each) for each in cases] for _ in range(2)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds, strict=True)]


def kriging(folder: Path) -> Iterator[Row]:
    ours = case("fields")
    for name in ("PyKrige", "GSTools"):
        yield faster("7 fields with errors, 0.01°", ours, name, case(name.lower()))


def days(folder: Path) -> Iterator[Row]:
    ours, numpy, two = by_turns(("daily",), ("binomial",), ("daily", 2))
    yield per_value("daily ensemble, a value", ours, "`Generator.binomial`", numpy)
    yield per_value("the same, masked (38% kept)", case("daily", 1, "skewed", "mask"), "unmasked", ours)
    yield per_value("the same, two threads", two, "one", ours)


def hours(folder: Path) -> Iterator[Row]:
    ours, two, pvlib = by_turns(("hourly",), ("hourly", 2), ("pvlib_hours",))
    yield per_value("hourly `ghi`, `dni`, `dhi`, a cell-hour", ours, "pvlib", pvlib)
    yield per_value("the same, two threads", two, "one", ours)


def pv(folder: Path) -> Iterator[Row]:
    yield per_value("hourly `pvout`, a cell-hour", case("pvout"), "pvlib's chain", case("pvlib_pvout"))
    case("make_plants", plants := folder / "plants.csv", 116)
    yield "`siamsun portfolio`, 116 plants, 100 years", both(command("portfolio", plants, repeats=2)), "", ""


def writing(folder: Path) -> Iterator[Row]:
    ours = command("ensemble", "-o", folder / "cube.nc", repeats=3)
    for writer, label in (("xarray", "`to_netcdf`"), ("siamsun", "`siamsun.write`")):
        theirs = case("write_finished", folder / "cube.nc", folder / "copy.nc", writer)
        beside, ratio = f"{label} from memory: {theirs.seconds:.1f} s", f"{ours.seconds / theirs.seconds:.2f}× the time"
        yield "`siamsun ensemble` to NetCDF", both(ours), beside, ratio
    yield growth("the same to GeoTIFF", command("ensemble", "-o", folder / "cube.tif", repeats=3), "NetCDF", ours)


def maps(folder: Path) -> Iterator[Row]:
    yield "`siamsun atlas`", both(command("atlas", "-o", folder / "atlas", repeats=2)), "", ""
    archive = subprocess.run(
        ["git", "archive", RELEASE, "src"], cwd=Path(__file__).parents[1], capture_output=True, check=True
    )
    subprocess.run(["tar", "x", "-C", folder], input=archive.stdout, check=True)
    release = {"PYTHONPATH": str(folder / "src")}
    for line, output in (("atlas", "atlas"), ("expected --step month", "months.nc")):
        words = (*line.split(), "-o", folder / output, "--res")
        command(*words, 2, **release)
        ours, theirs = command(*words, 0.01, repeats=2), command(*words, 0.01, **release)
        yield faster(f"`{line} --res 0.01`", ours, f"release {RELEASE}", theirs)


def scaling(folder: Path) -> Iterator[Row]:
    out = ("-o", folder / "cube.nc")
    for name, words, members, res in (
        ("`ghi`", (), 10, 0.05),
        ("`ghi` in UTM", ("--crs", 32647), 3, 5000),
        ("`pvout`", ("--vars", "pvout"), 1, 0.05),
    ):
        # Of two values for a flag, the later one counts.
        base = ("ensemble", *words, "--members", members, "--res", res, *out)
        usual = command(*base, repeats=2)
        for what, *more in (
            ("members", "--members", 10 * members),
            ("days", "--years", 10),
            ("cells", "--res", res / 10**0.5),
        ):
            yield growth(f"{name}, ten times the {what}", command(*base, *more), f"{members} × 1 year", usual)


def large_cubes(folder: Path) -> Iterator[Row]:
    fine = command("ensemble", "--res", 0.01, "--members", 4, "--workers", 1, "-o", folder / "cube.zarr")
    stored = sum(path.stat().st_size for path in (folder / "cube.zarr").rglob("*")) / 4e6
    yield "a member-year at 0.01° to Zarr, one thread", f"{fine.seconds / 4:.1f} s, {stored:.0f} MB on disk", "", ""
    built = case("graph")
    yield "graph of 100 members × 30 years, 0.01°", f"{built.seconds:.1f} s, {built.values:,} tasks", "", ""


def starting(folder: Path) -> Iterator[Row]:
    yield "`siamsun --help`", f"{command('--help', repeats=3).seconds:.2f} s", "", ""
    yield "`siamsun site`", f"{command('site', 13.73, 100.56, repeats=3).seconds:.1f} s", "", ""
    refusal = command("ensemble", "--res", 0.001, "--members", 400, "-o", folder / "huge.nc", status=2)
    yield "refusing a cube too large for the disk", f"{refusal.seconds:.1f} s", "", ""
    for name in ("atlas", "ensemble"):
        words = (name, "--res", 1, "-o", folder / f"{name}.nc")
        first, second = (command(*words, NUMBA_CACHE_DIR=str(folder / f"{name} code")) for _ in range(2))
        yield f"compiling for `{name}`, first run only", f"{first.seconds - second.seconds:.1f} s", "", ""


def reading(folder: Path) -> Iterator[Row]:
    costs = []
    for rows in (1_000_000, 10_000_000):
        case("make_records", folder / "records.csv", rows)
        costs.append(command("fit", folder / "records.csv"))
    yield growth("`siamsun fit`, ten million rows", costs[1], "one million", costs[0])


def checking(folder: Path) -> Iterator[Row]:
    case("make_sensors", records := folder / "sensors.csv", 10, 10)
    ours = command("check", records, "-o", folder / "faults.csv")
    yield growth("`siamsun check`, ten years of 15 minutes at ten stations", ours, "`fit`", command("fit", records))


def measured(folder: Path) -> Iterator[Row]:
    days, out = folder / "days.csv", ("-o", folder / "cube.nc")
    case("make_days", days, 38, 1)
    ours, theirs = (
        command(*words, "--vars", "ghi,ghi_se" if days in words else "ghi", *out, repeats=2)
        for words in (("estimate", days), ("expected",))
    )
    yield growth("a year of real days with `ghi_se`, 38 stations", ours, "expected `ghi`", theirs)
    ours, theirs = (command("ensemble", *words, *out, repeats=2) for words in (("--given", days), ()))
    yield growth("an ensemble given those days", ours, "a free one", theirs)


def long_records(folder: Path) -> Iterator[Row]:
    case("make_days", days := folder / "days.csv", 200, 30)
    for work, *words in (("real days", "estimate"), ("one given member", "ensemble", "--members", 1, "--given")):
        yield f"{work}, thirty years from 200 stations", both(command(*words, days, "-o", folder / "cube.nc")), "", ""


def terrain(folder: Path) -> Iterator[Row]:
    case("make_dem", dem := folder / "dem.tif", 1000)
    ours = command("terrain", dem, "--workers", 1, "-o", folder / "terrain", repeats=2)
    work = "`siamsun terrain`, a million cells, one thread"
    if shutil.which("grass"):
        theirs = case("r_sun", dem).seconds
        yield work, both(ours), f"r.sun, twelve days: {theirs:.0f} s", f"{theirs / ours.seconds:.0f}× faster"
    else:
        yield work, both(ours), "r.sun is not installed", ""


def large_terrain(folder: Path) -> Iterator[Row]:
    costs = []
    for side in (3162, 10_000):
        case("make_dem", folder / "dem.tif", side)
        costs.append(command("terrain", folder / "dem.tif", "-o", folder / "terrain"))
        shutil.rmtree(folder / "terrain")
    yield growth("`siamsun terrain`, 100 million cells", costs[1], "ten million", costs[0])


PARTS = (
    kriging, days, hours, pv, writing, maps, scaling, large_cubes, starting, reading, checking, measured,
    long_records, terrain, large_terrain,
)  # fmt: skip


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())


if __name__ == "__main__":
    parts = {part.__name__: part for part in PARTS}
    print(f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| work | siamsun | beside | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as temporary:
        # Compile first, so that no row but the ones about it pays for that.
        for warm in (("atlas",), ("ensemble",), ("ensemble", "--step", "hour")):
            command(*warm, "--res", 2, "-o", Path(temporary, "warm.nc"))
        for name in sys.argv[1:] or parts:
            for row in parts[name](Path(temporary)):
                print(f"| {' | '.join(row)} |", flush=True)
