"""Measure siamsun beside its peers and beside itself, and print the table of docs/performance.md.

    python benchmarks/run.py [kriging days hours writing atlas scaling starting reading measured pv terrain
    large_terrain]

It takes about half an hour, 4 GB of memory (for PyKrige) and 40 GB of disk (for large_terrain). Linux or macOS.
"""

import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Cost, case, command

Row = tuple[str, str, str, str, str]


def both(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.megabytes:,.0f} MB"


def per_value(work: str, ours: Cost, peer: str, theirs: Cost, target: str = "") -> Row:
    return (
        work,
        f"{ours.nanoseconds:.1f} ns",
        f"{peer}: {theirs.nanoseconds:.1f} ns",
        f"{theirs.seconds / theirs.values / ours.seconds * ours.values:.3g}× faster",
        target,
    )


def kriging(folder: Path) -> Iterator[Row]:
    ours = case("fields")
    for name, target in (("PyKrige", "≥ 20×, ≤ 1/5"), ("GSTools", "")):
        theirs = case(name.lower())
        ratio = f"{theirs.seconds / ours.seconds:.0f}× faster, {ours.megabytes / theirs.megabytes:.3f} of the memory"
        yield "7 fields with errors, 0.01°", both(ours), f"{name}: {both(theirs)}", ratio, target


def days(folder: Path) -> Iterator[Row]:
    ours, numpy = case("daily"), case("binomial")
    yield per_value("daily ensemble, a value", ours, "`Generator.binomial`", numpy, "≥ 15×")
    yield per_value("the same, binomial law", case("daily", 1, "binomial"), "`Generator.binomial`", numpy)
    yield per_value("the same, masked (38% kept)", case("daily", 1, "skewed", "mask"), "unmasked", ours)
    yield per_value("the same, two threads", case("daily", 2), "one", ours, "≥ 1.7×")


def hours(folder: Path) -> Iterator[Row]:
    ours = case("hourly")
    yield per_value("hourly `ghi`, `dni`, `dhi`, a cell-hour", ours, "pvlib", case("pvlib_hours"), "≥ 10×")
    yield per_value("the same, two threads", case("hourly", 2), "one", ours, "≥ 1.7×")


def writing(folder: Path) -> Iterator[Row]:
    ours = command("ensemble", "-o", folder / "cube.nc", repeats=3)
    for writer, label, target in (("xarray", "`to_netcdf`", "≤ 1.3×"), ("siamsun", "`siamsun.write`", "")):
        theirs = case("write_finished", folder / "cube.nc", folder / "copy.nc", writer)
        beside = f"{label} from memory: {theirs.seconds:.1f} s"
        yield (
            "`siamsun ensemble` to NetCDF",
            both(ours),
            beside,
            f"{ours.seconds / theirs.seconds:.2f}× the time",
            target,
        )


def growth(work: str, large: Cost, name: str, small: Cost, target: str) -> Row:
    ratio = f"{large.seconds / small.seconds:.1f}× the time, {large.megabytes / small.megabytes:.2f}× the memory"
    return work, both(large), f"{name}: {both(small)}", ratio, target


def atlas(folder: Path) -> Iterator[Row]:
    for res, target in ((0.05, "≤ 4.4×; 15 s"), (0.01, "≤ 4.4×; 3 min")):
        small, large = (command("atlas", "--res", each, "-o", folder / "atlas") for each in (2 * res, res))
        yield growth(f"`siamsun atlas`, {res}°", large, f"{2 * res}°", small, target)


def scaling(folder: Path) -> Iterator[Row]:
    usual = command("ensemble", "-o", folder / "cube.nc", repeats=2)
    for name, *option in (("members", "--members", 100), ("days", "--years", 10), ("cells", "--res", 0.0158)):
        yield growth(
            f"ten times the {name}",
            command("ensemble", *option, "-o", folder / "cube.nc"),
            "default ensemble",
            usual,
            "≤ 11×, ≤ 1.5×",
        )
    fine = command("ensemble", "--res", 0.01, "--members", 2, "--workers", 1, "-o", folder / "cube.zarr")
    stored = sum(path.stat().st_size for path in (folder / "cube.zarr").rglob("*")) / 2e6
    yield "a member-year at 0.01° to Zarr, one thread", f"{fine.seconds / 2:.1f} s, {stored:.0f} MB on disk", "", "", ""
    built = case("graph")
    yield (
        "graph of 100 members × 30 years, 0.01°",
        f"{built.seconds:.1f} s, {built.values:,} tasks",
        "",
        "",
        "seconds",
    )


def starting(folder: Path) -> Iterator[Row]:
    yield "`siamsun --help`", f"{command('--help', repeats=3).seconds:.2f} s", "", "", "0.3 s"
    yield "`siamsun site`", f"{command('site', 13.73, 100.56, repeats=3).seconds:.1f} s", "", "", "3 s"
    refusal = command("ensemble", "--res", 0.001, "--members", 400, "-o", folder / "huge.nc", status=2)
    yield "refusing a cube too large for the disk", f"{refusal.seconds:.1f} s", "", "", "2 s"
    for name in ("atlas", "ensemble"):
        words = (name, "--res", 1, "-o", folder / f"{name}.nc")
        first, second = (command(*words, NUMBA_CACHE_DIR=str(folder / name)) for _ in range(2))
        yield f"compiling for `{name}`, first run only", f"{first.seconds - second.seconds:.1f} s", "", "", ""


def reading(folder: Path) -> Iterator[Row]:
    costs = []
    for rows in (1_000_000, 10_000_000):
        case("make_records", folder / "records.csv", rows)
        costs.append(command("fit", folder / "records.csv"))
    yield growth("`siamsun fit`, ten million rows", costs[1], "one million", costs[0], "linear; 1 min, 2 GB")


def measured(folder: Path) -> Iterator[Row]:
    days, out = folder / "days.csv", ("-o", folder / "cube.nc")
    case("make_days", days, 38, 1)
    ours, theirs = (
        command(*words, "--vars", "ghi,ghi_se" if days in words else "ghi", *out, repeats=2)
        for words in (("estimate", days), ("expected",))
    )
    yield growth("a year of real days with `ghi_se`, 38 stations", ours, "expected `ghi`", theirs, "≤ 3×")
    ours, theirs = (command("ensemble", *words, *out, repeats=2) for words in (("--given", days), ()))
    yield growth("an ensemble given those days", ours, "a free one", theirs, "≤ 2×")
    case("make_days", days, 200, 30)
    for work, *words in (
        ("real days", "estimate", days),
        ("one given member", "ensemble", "--members", 1, "--given", days),
    ):
        yield f"{work}, thirty years from 200 stations", both(command(*words, *out)), "", "", "1.5 GB"


def pv(folder: Path) -> Iterator[Row]:
    yield per_value("hourly `pvout`, a cell-hour", case("pvout"), "pvlib's chain", case("pvlib_pvout"), "≥ 10×")
    case("make_plants", plants := folder / "plants.csv", 116)
    yield (
        "`siamsun portfolio`, 116 plants, 100 years",
        both(command("portfolio", plants, repeats=2)),
        "",
        "",
        "1 min, 1.5 GB",
    )


def terrain(folder: Path) -> Iterator[Row]:
    case("make_dem", dem := folder / "dem.tif", 1000)
    ours = command("terrain", dem, "--workers", 1, "-o", folder / "terrain", repeats=2)
    work = "`siamsun terrain`, a million cells, one thread"
    if shutil.which("grass"):
        theirs = case("r_sun", dem).seconds
        yield work, both(ours), f"r.sun, twelve days: {theirs:.0f} s", f"{theirs / ours.seconds:.0f}× faster", "≥ 20×"
    else:
        yield work, both(ours), "r.sun is not installed", "", ""


def large_terrain(folder: Path) -> Iterator[Row]:
    costs = []
    for side in (3162, 10_000):
        case("make_dem", folder / "dem.tif", side)
        costs.append(command("terrain", folder / "dem.tif", "-o", folder / "terrain"))
        shutil.rmtree(folder / "terrain")
    yield growth("`siamsun terrain`, 100 million cells", costs[1], "ten million", costs[0], "linear; 2 GB")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    names = (
        [line.split(":")[1].strip() for line in info.read_text().splitlines() if line.startswith("model name")]
        if info.exists()
        else []
    )
    return names[0] if names else platform.processor()


if __name__ == "__main__":
    listed = (kriging, days, hours, writing, atlas, scaling, starting, reading, measured, pv, terrain, large_terrain)
    parts = {part.__name__: part for part in listed}
    print(f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| work | siamsun | beside | ratio | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as temporary:
        # Compile everything first, so that no row but the ones about it pays for that.
        for warm in (("atlas",), ("ensemble", "--step", "hour"), ("ensemble", "--distribution", "binomial")):
            command(*warm, "--res", 2, "-o", Path(temporary, "warm.nc"))
        for name in sys.argv[1:] or parts:
            for row in parts[name](Path(temporary)):
                print(f"| {' | '.join(row)} |", flush=True)
