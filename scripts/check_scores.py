"""Plant faults in sound records, and print the tables of docs/sensors.md.

    python scripts/check_scores.py FOLDER [--trials 40] [--half tuning|scoring] [--seed 1] [--misses]

FOLDER holds the measurements that docs/development.md describes. The peer needs `pip install -e ".[peers]"`.
"""

import argparse
import itertools
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
from pvanalytics.quality import gaps, irradiance, time

import siamsun

RAW = "dede_2023_unchecked_15min.csv.gz"
DAILY = "dede_2023_daily.csv"
PV_SITES = "pv_sites_2020_2023_daily.csv"
MODELLED = ("cams_2023_daily.csv", "era5_2023_daily.csv", "nasa_power_bangkok_daily.csv")
# These lists are model-labelled, from pictures of clearness by day and time of day.
FAULTY = (
    "Narathiwat", "Lamphun", "Ko Samui", "Chiang Mai (San Sai)", "Doi Inthanon", "Loei", "Mae Sariang", "Samut Prakan",
)  # fmt: skip
LOW_SKYLINES = ("Nakhon Sawan", "Ranong", "Bua Chum (Lop Buri)", "Phitsanulok")
SIMULATED_PLACES = ((15.05, 100.89), (18.8, 98.98), (13.73, 100.56), (7.0, 100.5), (9.95, 98.63), (17.4, 104.7))
# Each is a factor, its first day, and the day after its last.
LASTING_GAINS = (
    (0.8, "2021-03-01", "2021-09-01"),
    (0.88, "2021-03-01", "2021-09-01"),
    (0.88, "2022-01-01", "2024-01-01"),
)
SLOTS = 96
SLOT_MINUTES = 15
STEPS = (15, 30, 60)
ZONE = "Etc/GMT-7"


class Station(NamedTuple):
    """A record, with the sun at each of its (day, slot) quarter hours, which are stamped at their middles."""

    name: str
    lat: float
    lon: float
    days: pd.DatetimeIndex
    ghi: np.ndarray
    zenith: np.ndarray
    azimuth: np.ndarray


class Planted(NamedTuple):
    """A record with a fault on the days of a slice."""

    ghi: np.ndarray
    days: slice
    size: str


def read_stations(folder: Path) -> list[Station]:
    """Return DEDE's records, with zeros in the hours of the night that the file leaves out."""
    places = pd.read_csv(folder / DAILY).groupby("station")[["lat", "lon"]].first()
    stations = []
    for name, rows in pd.read_csv(folder / RAW, parse_dates=["time"]).groupby("station"):
        lat, lon = places.loc[name]
        days = pd.date_range(rows["time"].min().normalize(), rows["time"].max().normalize())
        times = pd.date_range(days[0], periods=days.size * SLOTS, freq=f"{SLOT_MINUTES}min")
        ghi = rows.set_index("time")["ghi_w_m2"].reindex(times).to_numpy(float).reshape(-1, SLOTS).copy()
        sun = pvlib.solarposition.ephemeris(times.tz_localize(ZONE), lat, lon)
        zenith, azimuth = (sun[column].to_numpy().reshape(-1, SLOTS) for column in ("zenith", "azimuth"))
        ghi[np.isnan(ghi) & (zenith > 95) & np.isfinite(ghi).any(axis=1)[:, None]] = 0
        stations.append(Station(str(name), lat, lon, days, ghi, zenith, azimuth))
    return stations


def some_days(station: Station, rng: np.random.Generator, fewest: int, most: int) -> slice:
    """Return a span of days that begins and ends with a measured one, and has few gaps."""
    measured = np.isfinite(station.ghi).all(axis=1)
    while True:
        count = min(round(np.exp(rng.uniform(np.log(fewest), np.log(most)))), measured.size - 1)
        start = int(rng.integers(measured.size - count))
        within = measured[start : start + count]
        if within[0] and within[-1] and within.mean() > 0.75:
            return slice(start, start + count)


def some_hours(rng: np.random.Generator, fewest: int) -> slice:
    """Return the slots of some whole hours between 08:00 and 17:00."""
    hours = int(rng.integers(fewest, 10))
    first = int(rng.integers(8, 18 - hours))
    return slice(4 * first, 4 * (first + hours))


def beam_and_diffuse(station: Station) -> tuple[np.ndarray, np.ndarray]:
    """Return the (day, slot) direct normal and diffuse horizontal irradiance by Erbs's split."""
    split = pvlib.irradiance.erbs(station.ghi, station.zenith, station.days.dayofyear.to_numpy()[:, None])
    return split["dni"], split["dhi"]


def plant_zeros(station: Station, rng: np.random.Generator) -> Planted:
    days, hours = some_days(station, rng, 1, 20), some_hours(rng, 1)
    ghi = station.ghi.copy()
    ghi[days, hours] *= 0
    return Planted(ghi, days, f"{hours.start // 4}-{hours.stop // 4} h")


def plant_stuck(station: Station, rng: np.random.Generator) -> Planted:
    days, hours = some_days(station, rng, 1, 20), some_hours(rng, 3)
    ghi = station.ghi.copy()
    if rng.random() < 0.25 and days.start and np.isfinite(ghi[days.start - 1]).all():
        ghi[days] = ghi[days.start - 1]
        return Planted(ghi, days, "a copied day")
    ghi[days, hours] = ghi[days, hours.start, None]
    return Planted(ghi, days, f"{hours.start // 4}-{hours.stop // 4} h")


def plant_clock(station: Station, rng: np.random.Generator) -> Planted:
    days = slice(0, len(station.ghi)) if rng.random() < 0.2 else some_days(station, rng, 3, 90)
    minutes = int(rng.choice([30, 45, 60, 90, 120, 180, 420]) * rng.choice([-1, 1]))
    ghi = station.ghi.copy()
    ghi[days] = np.roll(ghi[days], minutes // SLOT_MINUTES, axis=1)
    return Planted(ghi, days, f"{minutes:+} min")


def plant_shade(station: Station, rng: np.random.Generator) -> Planted:
    """Hide the sun behind a skyline in the east or the west, or behind something overhead for some hours."""
    _, diffuse = beam_and_diffuse(station)
    if rng.random() < 0.5:
        days, height, side = slice(0, len(station.ghi)), rng.uniform(20, 40), rng.choice([90, 270])
        hidden = (90 - station.zenith < height) & (np.abs(station.azimuth - side) < 70)
        size = f"{height:.0f}° at {side}°"
    else:
        days, first, slots = some_days(station, rng, 30, 120), rng.integers(36, 56), rng.integers(4, 11)
        hidden = np.zeros(station.ghi.shape, bool)
        hidden[days, first : first + slots] = True
        size = f"{slots / 4} h from {first / 4} h"
    return Planted(np.where(hidden, 0.8 * diffuse, station.ghi), days, size)


def plant_tilt(station: Station, rng: np.random.Generator) -> Planted:
    days = slice(0, len(station.ghi)) if rng.random() < 0.6 else some_days(station, rng, 90, 200)
    tilt, facing = rng.uniform(5, 20), rng.uniform(0, 360)
    beam, diffuse = beam_and_diffuse(station)
    sun = (station.zenith, station.azimuth)
    plane = pvlib.irradiance.get_total_irradiance(tilt, facing, *sun, beam, station.ghi, diffuse, albedo=0.2)
    ghi = station.ghi.copy()
    ghi[days] = plane["poa_global"][days]
    return Planted(ghi, days, f"{tilt:.0f}° to {facing:.0f}°")


def plant_gain(station: Station, rng: np.random.Generator) -> Planted:
    days = slice(0, len(station.ghi)) if rng.random() < 0.25 else some_days(station, rng, 14, 150)
    factor = np.exp(rng.choice([-1, 1]) * np.exp(rng.uniform(np.log(0.15), np.log(0.7))))
    ghi = station.ghi.copy()
    ghi[days] *= factor
    return Planted(ghi, days, f"× {factor:.2f}")


def plant_drift(station: Station, rng: np.random.Generator) -> Planted:
    change = rng.uniform(0.12, 0.3) * rng.choice([-1, -1, -1, 1])
    ghi = station.ghi * np.linspace(1, 1 + change, len(station.ghi))[:, None]
    return Planted(ghi, slice(0, len(ghi)), f"{change:+.0%}")


def plant_lasting_gain(station: Station, rng: np.random.Generator) -> Planted:
    """Change the gain for 30 to 70% of a record: at its start, at its end, or in between."""
    size = len(station.ghi)
    count = round(size * rng.uniform(0.3, 0.7))
    start = int(rng.choice([0, rng.integers(size - count), size - count]))
    days = slice(start, start + count)
    factor = np.exp(rng.choice([-1, -1, 1]) * rng.uniform(0.15, 0.35))
    ghi = station.ghi.copy()
    ghi[days] *= factor
    return Planted(ghi, days, f"× {factor:.2f}")


PLANTERS: dict[str, Callable[[Station, np.random.Generator], Planted]] = {
    "zeros": plant_zeros,
    "stuck": plant_stuck,
    "clock": plant_clock,
    "shade": plant_shade,
    "tilt": plant_tilt,
    "gain": plant_gain,
    "drift": plant_drift,
    "lasting gain": plant_lasting_gain,
}


def as_logged(station: Station, ghi: np.ndarray, step: int) -> pd.Series:
    """Return the means of `step` minutes in whole W/m², by the start of each step."""
    means = ghi.reshape(-1, step // SLOT_MINUTES).mean(axis=1).round()
    first = station.days[0] - pd.Timedelta(minutes=7)
    return pd.Series(means, pd.date_range(first, periods=means.size, freq=f"{step}min"))


def our_faults(station: Station, logged: pd.Series) -> pd.DataFrame:
    columns = {"station": station.name, "lat": station.lat, "lon": station.lon, "time start": logged.index}
    return siamsun.check(pd.DataFrame({**columns, "ghi_w_m2": logged.to_numpy()}).dropna())


def days_within(faults: pd.DataFrame, days: pd.DatetimeIndex) -> np.ndarray:
    flagged = np.zeros(days.size, bool)
    for start, end in zip(faults["start"], faults["end"], strict=True):
        flagged |= (days >= start) & (days <= end)
    return flagged


def rivals_days(station: Station, logged: pd.Series, step: int) -> tuple[np.ndarray, np.ndarray]:
    """Return (day,) masks of the days that pvanalytics flags, and of those outside fixed limits of clearness."""
    ghi = logged.shift(freq=f"{step // 2}min").tz_localize(ZONE)
    sun = pvlib.solarposition.ephemeris(ghi.index, station.lat, station.lon)
    clear = pvlib.clearsky.haurwitz(sun["apparent_zenith"])["ghi"]
    shape = (station.days.size, -1)
    is_whole = ghi.notna().to_numpy().reshape(shape).all(axis=1)

    stale = gaps.stale_values_diff(ghi, window=max(3, 60 // step), mark="all") & (sun["zenith"] < 80)
    within_limits = irradiance.daily_insolation_limits(ghi.fillna(0), clear)
    flagged = (stale | ~within_limits).to_numpy().reshape(shape).any(axis=1)

    # pvanalytics 0.2.2's own mask of daytime fails under pandas 3.
    is_day = ghi.to_numpy().reshape(shape) > 5
    minute = np.arange(is_day.shape[1]) * step
    middles = [(lit @ minute) / np.maximum(lit.sum(axis=1), 1) for lit in (is_day, clear.to_numpy().reshape(shape) > 5)]
    days = station.days.tz_localize(ZONE)
    measured, expected = (pd.Series(np.where(is_whole, middle, middles[1]).round(), days) for middle in middles)
    shifted, _ = time.shifts_ruptures(measured, expected, shift_min=max(30, step))
    flagged |= shifted.to_numpy()

    clearness = ghi.to_numpy().reshape(shape).sum(axis=1) / clear.to_numpy().reshape(shape).sum(axis=1)
    return flagged & is_whole, (clearness < 0.2) | (clearness > 1.05)


def is_found(flagged: np.ndarray, planted: slice, measured: np.ndarray) -> bool:
    """Say whether at least half of a fault's measured days are flagged."""
    return bool(flagged[planted][measured[planted]].mean() >= 0.5)


def planted_rows(stations: list[Station], trials: int, seed: int, show_misses: bool) -> Iterator[str]:
    for number, (name, plant) in enumerate(PLANTERS.items()):
        kind = name.split()[-1]
        rng = np.random.default_rng([seed, number])
        scores = []
        for trial in range(trials):
            station, step = stations[trial % len(stations)], int(rng.choice(STEPS))
            planted = plant(station, rng)
            logged = as_logged(station, planted.ghi, step)
            measured = np.isfinite(station.ghi).all(axis=1)
            faults = our_faults(station, logged)
            ours = [days_within(rows, station.days) for rows in (faults[faults["fault"] == kind], faults)]
            flags = [*ours, *rivals_days(station, logged, step)]
            scores.append([is_found(flagged, planted.days, measured) for flagged in flags])
            if show_misses and not scores[-1][0]:
                days = station.days[planted.days]
                found = faults[["fault", "start", "end", "detail"]].astype(str).to_numpy().tolist()
                print(f"missed: {station.name}, {step} min, {planted.size}, {days[0]:%F}, {days.size} days: {found}")
        yield f"| {name} | " + " | ".join(f"{share:.0%}" for share in np.mean(scores, axis=0)) + " |"


def false_alarm_rows(stations: list[Station], show_misses: bool) -> Iterator[str]:
    for step in STEPS:
        counts = np.zeros(4)
        for station in stations:
            logged = as_logged(station, station.ghi, step)
            faults = our_faults(station, logged)
            if show_misses and len(faults):
                print(faults.to_string(header=False))
            measured = np.isfinite(station.ghi).all(axis=1)
            flags = [measured, days_within(faults, station.days), *rivals_days(station, logged, step)]
            counts += [(flagged & measured).sum() for flagged in flags]
        shares = " | ".join(f"{count / counts[0]:.1%}" for count in counts[1:])
        yield f"| DEDE, {len(stations)} stations, {step} minutes | {counts[0]:,.0f} | {shares} |"


def daily_row(name: str, days: pd.DataFrame, show_misses: bool) -> str:
    faults = siamsun.check(days)
    if show_misses and len(faults):
        print(faults.to_string(header=False))
    flagged = sum(
        days_within(faults[faults["station"] == station], pd.DatetimeIndex(rows["date"])).sum()
        for station, rows in days.groupby("station")
    )
    return f"| {name}, by the day | {len(days):,} | {flagged / len(days):.1%} | | |"


def simulated_row(show_misses: bool) -> str:
    """Return the share of days that are flagged in three years of siamsun's own hours at each of several places."""
    flagged = []
    for (lat, lon), member in itertools.product(SIMULATED_PLACES, range(5, 8)):
        ghi = siamsun.site_series(lat, lon, step="hour", member=member, vars="ghi", units="W")["ghi"].tz_localize(None)
        faults = siamsun.check(pd.DataFrame({"lat": lat, "lon": lon, "time": ghi.index, "ghi_w_m2": ghi.to_numpy()}))
        if show_misses and len(faults):
            print(faults.to_string(header=False))
        flagged += list(days_within(faults, ghi.index.normalize().unique()))
    return f"| siamsun's simulated hours | {len(flagged):,} | {np.mean(flagged):.1%} | | |"


def daily_planted_rows(days: pd.DataFrame, seed: int) -> Iterator[str]:
    """Yield the shares of gains and drifts that are found in the daily records of over 800 days."""
    rng = np.random.default_rng(seed)
    sites = [rows for _, rows in days.groupby("station") if len(rows) > 800]
    cases = [("gain", f"× {factor} for 90 days", factor) for factor in (0.5, 0.7, 0.8, 1.2, 1.3)]
    cases += [("drift", f"{rate:+.0%} a year", rate) for rate in (-0.02, -0.03, -0.05)]
    for kind, words, size in cases:
        found = []
        for rows in sites:
            dates = pd.DatetimeIndex(rows["date"])
            planted = slice(0, len(rows))
            factors = 1 + size * (dates - dates[0]).days.to_numpy() / 365
            if kind == "gain":
                start = int(rng.integers(len(rows) - 90))
                planted = slice(start, start + 90)
                factors = np.ones(len(rows))
                factors[planted] = size
            faults = siamsun.check(rows.assign(ghi_mj_m2=rows["ghi_mj_m2"] * factors))
            found.append(is_found(days_within(faults[faults["fault"] == kind], dates), planted, dates.notna()))
        yield f"| {kind}, {words} | {sum(found)} of {len(found)} |"
    for factor, first, last in LASTING_GAINS:
        found = []
        for rows in sites:
            dates = pd.DatetimeIndex(rows["date"])
            planted = slice(*dates.searchsorted([first, last]))
            factors = np.ones(len(rows))
            factors[planted] = factor
            faults = siamsun.check(rows.assign(ghi_mj_m2=rows["ghi_mj_m2"] * factors))
            found.append(is_found(days_within(faults[faults["fault"] == "gain"], dates), planted, dates.notna()))
        yield f"| gain, × {factor} from {first} until {last} | {sum(found)} of {len(found)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trials", type=int, default=40, help="faults of each kind")
    parser.add_argument("--half", choices=("tuning", "scoring"), default="scoring", help="the stations to plant in")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="list each miss and each false alarm")
    arguments = parser.parse_args()
    folder, misses = arguments.folder, arguments.misses
    warnings.simplefilter("ignore")

    stations = read_stations(folder)
    sound = [station for station in stations if station.name not in FAULTY + LOW_SKYLINES]
    half = stations[arguments.half == "scoring" :: 2]
    hosts = [station for station in half if station.name not in FAULTY + LOW_SKYLINES]
    print(
        "| planted | `check`, as that kind | `check`, as any kind | pvanalytics | fixed limits |\n|---|---|---|---|---|"
    )
    for row in planted_rows(hosts, arguments.trials, arguments.seed, misses):
        print(row, flush=True)

    print("\n| sound records | days | `check` | pvanalytics | fixed limits |\n|---|---|---|---|---|")
    for row in false_alarm_rows(sound, misses):
        print(row, flush=True)
    print(simulated_row(misses))
    for name in (PV_SITES, *MODELLED):
        print(daily_row(name, pd.read_csv(folder / name).drop(columns="dhi_mj_m2", errors="ignore"), misses))

    print("\n| planted in daily records | found |\n|---|---|")
    print("\n".join(daily_planted_rows(pd.read_csv(folder / PV_SITES), arguments.seed)))

    faults = siamsun.check(folder / RAW, positions=folder / DAILY)
    print(f"\n{faults[faults['station'].isin(FAULTY)].to_string(index=False)}")


if __name__ == "__main__":
    main()
