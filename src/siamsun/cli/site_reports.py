"""The reports of sites and portfolios, as text for a terminal and as JSON."""

import numpy as np
import pandas as pd

from siamsun.cli.reports import as_json, table_text
from siamsun.core.variables import BY_MONTH, LEVELS, VARIABLES, unit_named
from siamsun.errors import counted
from siamsun.pictures.wording import (
    LOSSES,
    amount,
    azimuth_of,
    is_behind,
    plane_of,
    system_of,
    to_yearly,
    uncertainty_of,
)

_FACTS = ("stations", "tilt", "albedo", "mount", "losses", "dc_ac", "temp_coefficient", "wind_speed", "pvout_units")
_MOST_PLANTS = 20


def site_json(report: pd.DataFrame, many: bool) -> str:
    rows, facts, found = report.to_dict("records"), report.attrs, []
    numbers = [name for name in report if name in VARIABLES or name.startswith("behind_best")]
    for start in range(0, len(rows), 13):
        *months, year = rows[start : start + 13]
        found.append(
            {
                **{key: year[key] for key in ("site", "lat", "lon", "units", "nearest_station")},
                **{key: facts[key] for key in (*_FACTS, "elevation", "stage_losses") if key in facts},
                "azimuth": azimuth_of(year, facts),
                **({"tilt": "tracker", "azimuth": None} if facts["mount"] == "tracker" else {}),
                **{name: float(f"{year[name]:.6g}") for name in numbers},
                "monthly": [
                    {"month": i, **{name: float(f"{month[name]:.6g}") for name in numbers if name in BY_MONTH}}
                    for i, month in enumerate(months, 1)
                ],
            }
        )
    return as_json(found if many else found[0])


def site_text(report: pd.DataFrame) -> str:
    year, facts, unit = report.iloc[-1], report.attrs, unit_named(report["units"].iloc[0])
    if len(report) > 13:
        return _comparison(report)
    (light, output), span = to_yearly(report), " a year" * unit.totals
    shading = []
    if "shading_loss" in year:
        shading.append(
            f"Skyline          takes {year['shading_loss']:.1f}% of the light on the plane; sky view "
            f"{year['sky_view']:.3f}"
        )

    def levels(name: str, label: str, factor: float, yearly: str) -> list[str]:
        values = {level.upper(): year[f"{name}_{level}"] for level in LEVELS}
        return [
            f"{f'{name.upper()} {level}':17}"
            + (
                f"{value:,.0f} {label}{span}"
                if unit.totals
                else f"{value:.2f} {label}  ({value * factor:,.0f} {yearly} a year)"
            )
            for level, value in values.items()
        ]

    hours = "; sun_hours in h" * ("sun_hours" in report)
    lines = [
        f"Site {year['site']}, {'totals' if unit.totals else 'daily means'} in {unit.label}; "
        f"pvout in {unit.pvout.label}; temp_air in °C{hours}",
        "",
        table_text(report[["month", *(name for name in report if name in BY_MONTH)]], 2),
        "",
        f"Best tilt        {year['optimal_tilt']:.1f}° at azimuth {azimuth_of(year, facts):.4g}°",
        f"On the plane     {year['gti'] * light:,.0f} kWh/m² a year {plane_of(year, facts)}, "
        f"{year['gti'] / year['ghi'] - 1:+.1%} on the horizontal",
        *shading,
        *levels("ghi", unit.label, light, "kWh/m²"),
        f"PV system        {system_of(facts)}; air at {facts['elevation']:,} m",
        "Losses           " + "; ".join(f"{LOSSES[name]} {lost:.1f}%" for name, lost in facts["stage_losses"].items()),
        *levels("pvout", unit.pvout.label, output, "kWh/kWp"),
        f"Uncertainty      {uncertainty_of(year)}",
        f"Nearest station  {year['nearest_station']}, {year['station_distance']:.0f} km ({facts['stations']})",
    ]
    return "\n".join(lines)


def _comparison(report: pd.DataFrame) -> str:
    unit, years = unit_named(report["units"].iloc[0]), report.iloc[12::13]
    shown = (
        "site",
        "lat",
        "lon",
        "ghi",
        "dni",
        "gti",
        "optimal_tilt",
        "ghi_p50",
        "ghi_p90",
        "pvout",
        "pvout_p90",
        "shading_loss",
    )
    table = years[[name for name in shown if name in years]].assign(
        behind_pct=years["behind_best_pct"],
        beyond_error=np.where(is_behind(years), "yes", "no"),
        nearest_station=years["nearest_station"],
        station_distance=years["station_distance"],
    )
    loss = ", shading_loss in %" * ("shading_loss" in report)
    return (
        f"{table_text(table, 2)}\n\nAnnual {'totals' if unit.totals else 'means'} in {unit.label}, and pvout in "
        f"{unit.pvout.label}; tilt in degrees, distance in km{loss}.\nbehind_pct is how far pvout is below the best "
        "site's, and beyond_error whether that is over twice the map's error in the difference."
    )


def portfolio_json(report: pd.DataFrame) -> str:
    rows = [
        {
            key: float(f"{value:.6g}") if isinstance(value, float) and key not in ("lat", "lon") else value
            for key, value in row.items()
        }
        for row in report.to_dict("records")
    ]
    facts = report.attrs
    return as_json({**facts["overall"], **facts["system"], "each_alone": facts["each_alone"], "per_plant": rows})


def portfolio_text(report: pd.DataFrame) -> str:
    joint, alone = report.attrs["overall"], report.attrs["each_alone"]
    capacity, daily = joint["capacity_mw"], joint["energy_p50_mwh"] / joint["capacity_mw"] / 365
    rows = [
        (
            f"{level.upper()} of a year",
            *(f"{amount(each[key])} MWh ({each[key] / capacity:,.0f} kWh/kWp)" for each in (joint, alone)),
        )
        for level in LEVELS
        for key in [f"energy_{level}_mwh"]
    ]
    for label, key in (("weather between years", "pvout_year_sd"), ("the map's error", "pvout_se")):
        rows.append((f"SD of {label}", *(f"{each[key] / each['pvout']:.1%}" for each in (joint, alone))))
    for key in (key for key in alone if key.startswith("worst")):
        days, which = key.split("_", 2)[1:]
        span, year = (
            "day" if days == "1" else f"{days} days",
            "a typical year" if which == "typical" else "one year in ten",
        )
        label = f"worst {span} of {year}"
        rows.append(
            (label, *(f"{each[key]:.2f} kWh/kWp/day ({each[key] / daily:.0%} of the mean)" for each in (joint, alone)))
        )
    columns = ["plant", "capacity_mw", "mount", "tilt", "azimuth", "energy_mwh", "pvout", "pvout_p90"]
    largest = report.nlargest(_MOST_PLANTS, "capacity_mw").sort_index()[columns]
    more = f" These are the {_MOST_PLANTS} largest; --report FILE.csv writes all." * (len(report) > _MOST_PLANTS)
    gain = joint["energy_p90_mwh"] - alone["energy_p90_mwh"]
    share = abs(gain) / max(alone["energy_p90_mwh"], 1e-9)
    lines = [
        table_text(largest, 2 if largest["capacity_mw"].max() > 1 else 4),
        f"\nenergy_mwh is a year's, pvout is in {joint['pvout_units']}, and angles are in degrees.{more}",
        f"\n{counted(joint['plants'], 'plant')}, {capacity:,.6g} MWp; {system_of(report.attrs['system'])}; "
        f"{joint['years']} simulated years\n",
        table_text(pd.DataFrame(rows, columns=["", "together", "the sum of each alone"])),
        f"\nSpreading the plants adds {amount(round(gain, 3) + 0)} MWh a year, or {share:.1%}, to the P90.",
    ]
    return "\n".join(lines)
