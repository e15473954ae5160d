"""Tables as text for a terminal, and as JSON."""

import json
import math
import textwrap
import unicodedata
from typing import Any

import pandas as pd

from siamsun.core.units import label_of, unit_named
from siamsun.core.variables import attributes

# Two backgrounds whose annual RMSDs differ by less than this are called equally good.
_LEAST_RMSD_DIFFERENCE_PCT = 0.05
_LINE_CHARACTERS = 100


def table_text(table: pd.DataFrame, decimals: int | None = None) -> str:
    """Return a table as aligned columns under their names, with numbers to the right and text to the left.

    Floats have `decimals` decimals. Without that, and always for positions and whole numbers, a number has up to six
    significant figures.
    """
    columns = [_column_lines(str(name), column, decimals) for name, column in table.items()]
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _column_lines(name: str, column: pd.Series, decimals: int | None) -> list[str]:
    """Return a column's name and then its cells, all padded to one width. A missing value is left blank."""
    is_numeric = column.dtype.kind in "iuf"
    has_fixed_decimals = decimals is not None and column.dtype.kind == "f" and name not in ("lat", "lon")
    number_format = f".{decimals}f" if has_fixed_decimals else ".6g"
    cells = [name]
    for value in column:
        if pd.isna(value):
            cells.append("")
        elif is_numeric:
            cells.append(format(value, number_format))
        else:
            cells.append(str(value))

    widest = max(_printed_width(cell) for cell in cells)
    lines = []
    for cell in cells:
        padding = " " * (widest - _printed_width(cell))
        lines.append(padding + cell if is_numeric else cell + padding)
    return lines


def _printed_width(text: str) -> int:
    """Return the columns that text takes in a terminal. Thai vowel and tone marks take no room of their own."""
    return sum(unicodedata.category(letter) != "Mn" for letter in text)


def as_json(value: Any) -> str:
    """Return nested dictionaries and lists as JSON. It is in ASCII, which no shell's code page can spoil."""
    return json.dumps(_with_tidy_floats(value), indent=2)


def _with_tidy_floats(value: Any) -> Any:
    """Return a copy in which each float has eight significant figures, or is None if it is not finite."""
    if isinstance(value, dict):
        return {key: _with_tidy_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_tidy_floats(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.8g}") if math.isfinite(value) else None
    return value


def validation_json(scores: pd.DataFrame) -> str:
    """Return a table from `siamsun.validate` as JSON: the overall scores, and a list of each station's."""
    return as_json({**scores.attrs["overall"], "per_station": scores.to_dict("records")})


def validation_text(scores: pd.DataFrame) -> str:
    """Return a table from `siamsun.validate` as text.

    The stations come first, then the scores of them all, of each network, and of each other background.
    """
    overall = scores.attrs["overall"]
    stations = scores.drop(columns=["lat", "lon"]).dropna(axis=1, how="all")
    counts = f"{overall['stations']} stations, {overall['months']} station-months"
    lines = [
        table_text(stations, decimals=2),
        "",
        f"{overall['estimate']}: {counts}, means in MJ/m²/day",
        *_score_lines(overall),
    ]
    for network in overall.get("networks", ()):
        lines.append(f"network {network['network_number']}: {network['stations']} stations")
        lines += _score_lines(network)
    for background, its_scores in overall.get("other_backgrounds", {}).items():
        verdict = _verdict(its_scores["annual_rmsd_pct"] - overall["annual_rmsd_pct"])
        lines.append(f"with --background {background}, which is {verdict} in the annual mean:")
        lines += _score_lines(its_scores)
    return "\n".join(lines)


def _verdict(extra_rmsd_pct: float) -> str:
    """Return the word for a background whose annual RMSD is so much above that of the one in use."""
    if abs(extra_rmsd_pct) < _LEAST_RMSD_DIFFERENCE_PCT:
        return "as good"
    return "worse" if extra_rmsd_pct > 0 else "better"


def _score_lines(scores: dict[str, Any]) -> list[str]:
    """Return the indented lines of one set of scores, from the days' to the years'."""
    lines = []
    if "days" in scores:
        lines.append(f"  {'daily':8} RMSD {scores['daily_rmsd_pct']:5.2f}%   on {scores['days']:,} station-days")
    if "map_daily_rmsd_pct" in scores:
        lines[-1] += f", where the long-term map alone has {scores['map_daily_rmsd_pct']:.2f}%"
        lines.append(f"  {scores['days_within_2se_pct']:.0f}% of the days lie within two standard errors")
    lines.append(_error_line("monthly", scores["monthly_rmsd_pct"], scores["mbd_pct"], scores["correlation"]))
    lines.append(
        _error_line("annual", scores["annual_rmsd_pct"], scores["annual_mbd_pct"], scores["annual_correlation"])
    )
    if "long_monthly_rmsd_pct" in scores:
        lines.append(f"  months of three years or more: RMSD {scores['long_monthly_rmsd_pct']:.2f}%")
    if math.isfinite(scores["within_2se_pct"]):
        lines.append(f"  {scores['within_2se_pct']:.0f}% of the stations' means lie within two standard errors")
    return lines


def _error_line(step: str, rmsd_pct: float, mbd_pct: float, correlation: float) -> str:
    """Return the line of the root-mean-square and mean bias deviations, with the correlation if there is one."""
    line = f"  {step:8} RMSD {rmsd_pct:5.2f}%   MBD {mbd_pct:+.2f}%"
    if math.isfinite(correlation):
        line += f"   correlation {correlation:.2f}"
    return line


def zones_text(table: pd.DataFrame) -> str:
    """Return a table from `siamsun.zones` as text.

    It gives the mean of every variable. Of the first variable, which ranks the zones, it also gives the range in each
    zone and the mean over them all.
    """
    # The fields of the source stand before the area, and their names too may end in _mean.
    statistics = table.loc[:, "area_km2":]
    first_mean, *other_means = [name for name in statistics if name.endswith("_mean")]
    variable = first_mean.removesuffix("_mean")
    wanted = ("rank", "name", "name_th", "area_km2", first_mean, f"{variable}_min", f"{variable}_max", *other_means)
    shown = table[[name for name in wanted if name in table]]

    unit = unit_named(table["units"].iloc[0])
    quantity = "totals" if unit.totals else "means"
    units_note = f"Annual {quantity}; radiation is in {unit.label} and pvout in {unit.pvout.label}."

    total_km2 = table["area_km2"].sum()
    overall_mean = (table[first_mean] * table["area_km2"]).sum() / total_km2
    variable_unit = label_of(attributes(variable, unit)["units"])
    overall_note = f"Over all {total_km2:,.0f} km², {variable} is {overall_mean:.2f} {variable_unit}".rstrip()
    return f"{table_text(shown, decimals=2)}\n\n{units_note} {overall_note}."


def stations_text(table: pd.DataFrame) -> str:
    """Return a table from `siamsun.stations` as text: either the list of built-in tables, or one table's stations."""
    lists_tables = "summary" in table
    if lists_tables:
        return "\n\n".join(_table_summary(row) for row in table.to_dict("records"))
    stations = table.drop(columns=["source", "siamsun_format"])
    sources = "; ".join(table["source"].unique())
    return f"{table_text(stations)}\n\nSource: {sources}"


def _table_summary(row: dict[str, Any]) -> str:
    """Return the paragraph that describes one built-in table of stations."""
    models = row["models"].replace(" ", " or ")
    lines = [f"{row['name']}: {row['stations']} stations, for --model {models}"]
    for sentence in (f"{row['summary']}.", f"Source: {row['source']}."):
        lines.append(textwrap.fill(sentence, _LINE_CHARACTERS, initial_indent="  ", subsequent_indent="  "))
    return "\n".join(lines)
