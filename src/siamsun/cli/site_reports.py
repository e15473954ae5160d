"""The reports of sites and portfolios, as text for a terminal and as JSON."""

from typing import Any

import numpy as np
import pandas as pd

from siamsun.cli.reports import as_json, table_text
from siamsun.core.variables import BY_MONTH, LEVELS, MONTH_ERROR, SITE_ROWS, SPELL_DAYS, VARIABLES
from siamsun.errors import counted
from siamsun.pictures.wording import (
    LOSS_LABELS,
    Facts,
    azimuth_of,
    describe_best_tilt,
    describe_plane,
    describe_sensor,
    describe_system,
    describe_uncertainty,
    format_amount,
    is_behind,
    mean_daily_yield,
    unit_of,
    yearly_factors,
)
from siamsun.readers.tables.sites.titles import SETTINGS

Row = dict[str, Any]

# A site has a row for each month, and then one for the year.
_ROWS_PER_SITE = len(SITE_ROWS)
# The columns and the attributes of a report that its JSON repeats as they are.
_JSON_COLUMNS = ("site", "lat", "lon", "units", "nearest_station")
_JSON_FACTS = (
    "stations", "tilt", "albedo", "mount", "losses", "dc_ac", "temp_coefficient", "wind_speed", "pvout_units",
    "elevation", "stage_losses", "best_under_skyline",
)  # fmt: skip
_COMPARED_COLUMNS = (
    "site", "lat", "lon", "ghi", "dni", "gti", "optimal_tilt", "ghi_p50", "ghi_p90", "pvout", "pvout_p90",
    "shading_loss", "map_ghi", "record_ghi",
)  # fmt: skip
# The results that are no variables have names that begin so.
_OTHER_FIGURES = ("behind_best", "energy_mwh", "map_", "record_", "sensor_")
# What is set side by side for the map, a sensor's record and the two together, by the prefix of its columns.
_EVIDENCE = {"map alone": "map_", "record alone": "record_", "together": ""}
# A report has these columns only where the user's table has its own.
_OWN_COLUMNS = (*SETTINGS, "capacity_mw", "nearest_sensor")
_PLANT_COLUMNS = ["plant", "capacity_mw", "mount", "tilt", "azimuth", "energy_mwh", "pvout", "pvout_p90"]
_MOST_PLANTS = 20
# The kinds of year whose worst spells a portfolio's report gives.
_YEAR_LABELS = {"typical": "a typical year", "one_in_ten": "one year in ten"}
_LABEL_CHARACTERS = 17


def site_json(report: pd.DataFrame, many: bool) -> str:
    """Return a table from `siamsun.site` as JSON: a list of sites if `many` were asked for, or else the one site."""
    rows = report.to_dict("records")
    variables = [name for name in report if _is_figure(name)]
    facts = report.attrs
    sites = []
    for start in range(0, len(rows), _ROWS_PER_SITE):
        *months, year = rows[start : start + _ROWS_PER_SITE]
        sites.append(_site_entry(months, year, facts, variables))
    return as_json(sites if many else sites[0])


def _is_figure(name: str) -> bool:
    """Say whether a report's column holds a result, and not a place or a setting."""
    return (name in VARIABLES and name not in SETTINGS) or name.startswith(_OTHER_FIGURES)


def _site_entry(months: list[Row], year: Row, facts: Facts, variables: list[str]) -> dict[str, Any]:
    """Return the JSON object of one site: its place and system, the year's variables, and a list of the months'."""
    entry = {name: year[name] for name in _JSON_COLUMNS}
    entry |= {name: facts[name] for name in _JSON_FACTS if name in facts}
    entry["azimuth"] = azimuth_of(year, facts)
    entry |= {name: year[name] for name in _OWN_COLUMNS if name in year}
    if entry["mount"] == "tracker":
        entry["azimuth"] = None
        entry["tilt"] = "tracker"
    entry |= {name: _six_figures(year[name]) for name in variables if name != MONTH_ERROR}

    entry["monthly"] = []
    for number, month in enumerate(months, 1):
        values = {name: _six_figures(month[name]) for name in variables if name in BY_MONTH}
        entry["monthly"].append({"month": number, **values})
    return entry


def _six_figures(value: float) -> float:
    """Return a value rounded to six significant figures, which is as many as a float32 is sure to hold."""
    return float(f"{value:.6g}")


def site_text(report: pd.DataFrame) -> str:
    """Return a table from `siamsun.site` as text: one site's months and year, or a line for each of several sites."""
    if len(report) > _ROWS_PER_SITE:
        return _comparison_text(report)
    unit = unit_of(report)
    quantity = "totals" if unit.totals else "daily means"
    site = report["site"].iloc[-1]
    heading = f"Site {site}, {quantity} in {unit.label}; pvout in {unit.pvout.label}; temp_air in °C"
    if "sun_hours" in report:
        heading += "; sun_hours in h"
    monthly_variables = [name for name in report if name in BY_MONTH]
    by_month = report[["month", *monthly_variables]]
    months = table_text(by_month.fillna({MONTH_ERROR: report["ghi_se"].iloc[-1]}), decimals=2)
    year_lines = [f"{label:{_LABEL_CHARACTERS}}{text}" for label, text in _year_summary(report).items()]
    lines = [heading, "", months, "", *year_lines]
    if "nearest_sensor" in report:
        year = report.iloc[-1]
        lines += ["", f"These figures are of the map and your sensors together. {describe_sensor(year)}."]
        lines += ["", _evidence_text(year)]
    return "\n".join(lines)


def _evidence_text(year: pd.Series) -> str:
    """Return a table of one site's year by the map alone, by the nearest sensor's record alone, and by both."""
    rows = []
    for label, prefix in _EVIDENCE.items():
        row = {"evidence": label, "ghi": year[f"{prefix}ghi"]}
        row["error_pct"] = 100 * year[f"{prefix}ghi_se"] / year[f"{prefix}ghi"]
        rows.append(row | {name: year[prefix + name] for name in ("ghi_p90", "pvout", "pvout_p90")})
    return table_text(pd.DataFrame(rows), decimals=2)


def _year_summary(report: pd.DataFrame) -> dict[str, str]:
    """Return what is said of one site's year, by the label of each line."""
    year = report.iloc[-1]
    facts = report.attrs
    gti = year["gti"] * yearly_factors(report).radiation
    gain = year["gti"] / year["ghi"] - 1
    losses = [f"{LOSS_LABELS[stage]} {percent:.1f}%" for stage, percent in facts["stage_losses"].items()]

    lines = {}
    lines["Best tilt"] = describe_best_tilt(year, facts)
    lines["On the plane"] = f"{gti:,.0f} kWh/m² a year {describe_plane(year, facts)}, {gain:+.1%} on the horizontal"
    if "shading_loss" in year:
        sky_view = year["sky_view"]
        lines["Skyline"] = f"takes {year['shading_loss']:.1f}% of the light on the plane; sky view {sky_view:.3f}"
    lines |= _exceedance_lines(report, "ghi")
    lines["PV system"] = f"{describe_system(facts)}; air at {facts['elevation']:,} m"
    lines["Losses"] = "; ".join(losses)
    lines |= _exceedance_lines(report, "pvout")
    if pd.notna(year.get("energy_mwh")):
        lines["Energy"] = f"{format_amount(year['energy_mwh'])} MWh a year from {year['capacity_mw']:,.6g} MWp"
    lines["Uncertainty"] = describe_uncertainty(year)
    lines["Nearest station"] = f"{year['nearest_station']}, {year['station_distance']:.0f} km ({facts['stations']})"
    return lines


def _exceedance_lines(report: pd.DataFrame, name: str) -> dict[str, str]:
    """Return one site's P50 to P99 of "ghi" or "pvout", by the label of each line.

    A daily mean is followed by the total of the year.
    """
    year = report.iloc[-1]
    unit = unit_of(report)
    if name == "pvout":
        unit_label = unit.pvout.label
        to_yearly = yearly_factors(report).pvout
        yearly_label = "kWh/kWp"
    else:
        unit_label = unit.label
        to_yearly = yearly_factors(report).radiation
        yearly_label = "kWh/m²"

    lines = {}
    for level in LEVELS:
        value = year[f"{name}_{level}"]
        if unit.totals:
            text = f"{value:,.0f} {unit_label} a year"
        else:
            text = f"{value:.2f} {unit_label}  ({value * to_yearly:,.0f} {yearly_label} a year)"
        lines[f"{name} {level}".upper()] = text
    return lines


def _comparison_text(report: pd.DataFrame) -> str:
    """Return a table with the year of each of several sites, and a note on its units."""
    years = report.iloc[_ROWS_PER_SITE - 1 :: _ROWS_PER_SITE]
    columns = [name for name in _COMPARED_COLUMNS if name in years]
    columns[3:3] = [name for name in SETTINGS if name in years]
    if "energy_mwh" in years:
        columns.append("energy_mwh")
    table = years[columns].assign(
        behind_pct=years["behind_best_pct"],
        beyond_error=np.where(is_behind(years), "yes", "no"),
        nearest_station=years["nearest_station"],
        station_distance=years["station_distance"],
    )
    unit = unit_of(report)
    quantity = "totals" if unit.totals else "means"
    units_note = f"Annual {quantity} in {unit.label}, and pvout in {unit.pvout.label}; tilt in degrees, distance in km"
    if "shading_loss" in report:
        units_note += ", shading_loss in %; optimal_tilt is that of the open site"
    if "map_ghi" in report:
        units_note += "; map_ghi is without your sensors, and record_ghi by the nearest of them alone"
    if "energy_mwh" in report:
        units_note += "; energy_mwh is a year's"
    return (
        f"{table_text(table, decimals=2)}\n\n{units_note}.\n"
        "behind_pct is how far pvout is below the best site's, "
        "and beyond_error whether that is over twice the map's error in the difference."
    )


def portfolio_json(report: pd.DataFrame) -> str:
    """Return a table from `siamsun.portfolio` as JSON: the plants together, the sum of each alone, and each plant."""
    plants = report.to_dict("records")
    for plant in plants:
        for name, value in plant.items():
            if isinstance(value, float) and name not in ("lat", "lon"):
                plant[name] = _six_figures(value)
    facts = report.attrs
    return as_json({**facts["overall"], **facts["system"], "each_alone": facts["each_alone"], "per_plant": plants})


def portfolio_text(report: pd.DataFrame) -> str:
    """Return a table from `siamsun.portfolio` as text: the largest plants, and what spreading them gains."""
    together = report.attrs["overall"]
    alone = report.attrs["each_alone"]

    largest = report.nlargest(_MOST_PLANTS, "capacity_mw").sort_index()
    own_settings = [name for name in SETTINGS if name in report and name not in _PLANT_COLUMNS]
    # Roofs of a few kW need more decimals to show in MW.
    decimals = 2 if largest["capacity_mw"].max() > 1 else 4
    units_note = f"energy_mwh is a year's, pvout is in {together['pvout_units']}, and angles are in degrees."
    if len(report) > _MOST_PLANTS:
        units_note += f" These are the {_MOST_PLANTS} largest; --report FILE.csv writes all."

    heading = (
        f"{counted(together['plants'], 'plant')}, {together['capacity_mw']:,.6g} MWp; "
        f"{describe_system(report.attrs['system'], report)}; {together['years']} simulated years"
    )
    together_column = _portfolio_column(together, together)
    alone_column = _portfolio_column(alone, together)
    comparison = pd.DataFrame(
        {
            "": list(together_column),
            "together": list(together_column.values()),
            "the sum of each alone": list(alone_column.values()),
        }
    )
    paragraphs = [
        table_text(largest[_PLANT_COLUMNS + own_settings], decimals),
        units_note,
        heading,
        table_text(comparison),
        _spreading_gain(together, alone),
    ]
    return "\n\n".join(paragraphs)


def _portfolio_column(yields: Facts, together: Facts) -> dict[str, str]:
    """Return the cells of one column of a portfolio's comparison, by the label of each row.

    `yields` has the figures of that column. Those of the plants `together` give the capacity and the mean yield.
    """
    cells = {}
    for level in LEVELS:
        energy_mwh = yields[f"energy_{level}_mwh"]
        specific_yield = energy_mwh / together["capacity_mw"]
        cells[f"{level.upper()} of a year"] = f"{format_amount(energy_mwh)} MWh ({specific_yield:,.0f} kWh/kWp)"
    cells["SD of weather between years"] = f"{yields['pvout_year_sd'] / yields['pvout']:.1%}"
    cells["SD of the map's error"] = f"{yields['pvout_se'] / yields['pvout']:.1%}"
    for days in SPELL_DAYS:
        span = "day" if days == 1 else f"{days} days"
        for kind_of_year, year_label in _YEAR_LABELS.items():
            daily_yield = yields[f"worst_{days}_{kind_of_year}"]
            share = daily_yield / mean_daily_yield(together)
            cells[f"worst {span} of {year_label}"] = f"{daily_yield:.2f} kWh/kWp/day ({share:.0%} of the mean)"
    return cells


def _spreading_gain(together: Facts, alone: Facts) -> str:
    """Return the sentence that says how far the P90 of the plants together is above the sum of their own P90s."""
    gain_mwh = together["energy_p90_mwh"] - alone["energy_p90_mwh"]
    share = abs(gain_mwh) / max(alone["energy_p90_mwh"], 1e-9)
    rounded_mwh = round(gain_mwh, 3)
    amount = f"{format_amount(abs(rounded_mwh))} MWh a year, or {share:.1%}"
    if rounded_mwh < 0:
        return f"Spreading the plants takes {amount}, from the P90."
    return f"Spreading the plants adds {amount}, to the P90."
