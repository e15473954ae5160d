"""Run siamsun's checks on the records behind the built-in map, and print what they correct and set aside.

    python scripts/corrected_records.py DATA

Days get back the light that shade took. Days with any other fault are set aside. Hours are never corrected, since
filled ones would have the very shape that is to be fitted to them: those of every faulty day are set aside.
"""

import argparse
import warnings
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import siamsun
from siamsun.core.period import days_of
from siamsun.core.records import Records
from siamsun.quality.diagnosis import diagnose
from siamsun.quality.faults import Fault, on_days
from siamsun.quality.shade import light_lost_to_shade
from siamsun.readers.records import read_unscreened

DEDE_DAYS = "dede_2023_daily.csv"
DEDE_INTERVALS = "dede_2023_unchecked_15min.csv.gz"
PV_DAYS = "pv_sites_2020_2023_daily.csv"


class Network(NamedTuple):
    """One network's daily records, and what the checks found in them."""

    days: pd.DataFrame
    """The rows of its file, with the MJ/m² that were `lost` to shade, and whether each day `is_aside`."""
    faults: dict[str, list[Fault]]
    """The faults, with any shade that is too slight to be called one, by the station's name."""

    @property
    def corrected(self) -> pd.DataFrame:
        """The days that are kept, with the light that shade took, in the columns of the file."""
        kept = self.days[~self.days["is_aside"]]
        return kept.assign(ghi_mj_m2=(kept["ghi_mj_m2"] + kept["lost"]).round(3)).drop(columns=["lost", "is_aside"])


@cache
def checked_networks(data: Path) -> tuple[Network, Network]:
    """Return DEDE's records, checked by the quarter of an hour, and those of the PV sites, checked by the day."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*summed ghi at steps of 15 minutes", siamsun.Notice)
        intervals = read_unscreened(data / DEDE_INTERVALS, {"positions": data / DEDE_DAYS})
    return _checked(data / DEDE_DAYS, intervals), _checked(data / PV_DAYS, read_unscreened(data / PV_DAYS))


def corrected_days(data: Path) -> list[pd.DataFrame]:
    """Return the corrected days of DEDE and of the PV sites."""
    return [network.corrected for network in checked_networks(data)]


def _checked(path: Path, finest: Records) -> Network:
    """Return a file's days, with what the checks find in the `finest` records of the same stations."""
    days = pd.read_csv(path).assign(lost=0.0, is_aside=False)
    faults = {}
    for station, name in enumerate(finest.names):
        diagnosis = diagnose(finest, station)
        faults[name] = [*diagnosis.faults, *diagnosis.slight_shade]
        rows = days["station"] == name
        day = days_of(pd.to_datetime(days.loc[rows, "date"]).to_numpy())
        incurable = [fault for fault in faults[name] if fault.kind != "shade"]
        days.loc[rows, "is_aside"] = on_days(incurable, day)
        if finest.intervals is not None:
            grid = finest.intervals.of_station(station).grid()
            grid.ghi[on_days(incurable, grid.day)] = np.nan
            lost = light_lost_to_shade(grid, finest.lat[station], finest.lon[station])
            days.loc[rows, "lost"] = pd.Series(lost, grid.day).loc[day].to_numpy()
    return Network(days, faults)


def beside_cams(data: Path) -> None:
    """Print how the months of the shaded stations compare with a satellite that the correction has not seen."""
    cams = pd.read_csv(data / "cams_2023_daily.csv").set_index(["station", "date"])["ghi_mj_m2"].rename("cams")
    days = checked_networks(data)[0].days.query("not is_aside").join(cams, on=["station", "date"]).dropna()
    months = days.groupby(["station", days["date"].str[:7]])[["ghi_mj_m2", "lost", "cams"]].sum()
    is_shaded = months["lost"].groupby("station").transform("sum") > 0
    measured = months["ghi_mj_m2"] / months["cams"]
    corrected = measured + months["lost"] / months["cams"]
    in_the_open = measured[~is_shaded].groupby("date").mean()
    cases = {"open": measured[~is_shaded], "shaded": measured[is_shaded], "corrected": corrected[is_shaded]}
    for name, ratios in cases.items():
        relative = ratios.div(in_the_open, level="date")
        print(
            f"Beside CAMS, {name} stations read {relative.mean():.3f} of open ones, with an SD of {relative.std():.3f}."
        )


def report(data: Path) -> None:
    """Print a row for each station that has a fault."""
    print("| station | faults | light added | days set aside |\n|---|---|---|---|")
    for network in checked_networks(data):
        for name, days in network.days.groupby("station"):
            if network.faults[name]:
                kept = days[~days["is_aside"]]
                added = kept["lost"].sum() / kept["ghi_mj_m2"].sum() if len(kept) else 0
                faults = "; ".join(f"{fault.kind} {fault.dates}" for fault in network.faults[name])
                print(f"| {name} | {faults} | {added:.1%} | {days['is_aside'].sum()} of {len(days)} |")
    beside_cams(data)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    warnings.simplefilter("ignore", siamsun.Notice)
    report(**vars(parser.parse_args()))
