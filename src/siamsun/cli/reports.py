"""Tables as text for a terminal, and as JSON."""

import json
import math
import textwrap
import unicodedata
from typing import Any

import pandas as pd

from siamsun.core.variables import attributes, label_of, unit_named


def _width(text: str) -> int:
    """Thai vowel and tone marks take no room of their own."""
    return sum(unicodedata.category(letter) != "Mn" for letter in text)


def table_text(frame: pd.DataFrame, digits: int | None = None) -> str:
    columns = []
    for name, column in frame.items():
        numeric = column.dtype.kind in "iuf"
        form = "{:.6g}" if digits is None or name in ("lat", "lon") or column.dtype.kind != "f" else f"{{:.{digits}f}}"
        cells = [
            str(name),
            *("" if pd.isna(value) else form.format(value) if numeric else str(value) for value in column),
        ]
        widest = max(map(_width, cells))
        pads = [" " * (widest - _width(cell)) for cell in cells]
        columns.append([pad + cell if numeric else cell + pad for pad, cell in zip(pads, cells, strict=True)])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def as_json(value: Any) -> str:
    """In ASCII, which no shell's code page can spoil."""

    def clean(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: clean(inner) for key, inner in item.items()}
        if isinstance(item, list):
            return [clean(inner) for inner in item]
        if isinstance(item, float):
            return float(f"{item:.8g}") if math.isfinite(item) else None
        return item

    return json.dumps(clean(value), indent=2)


def validation_json(scores: pd.DataFrame) -> str:
    return as_json({**scores.attrs["overall"], "per_station": scores.to_dict("records")})


def validation_text(scores: pd.DataFrame) -> str:
    overall = scores.attrs["overall"]
    lines = [
        table_text(scores.drop(columns=["lat", "lon"]).dropna(axis=1, how="all"), 2),
        "",
        f"{overall['estimate']}: {overall['stations']} stations, {overall['months']} station-months, "
        "means in MJ/m²/day",
    ]
    lines += _score_lines(overall)
    for network in overall.get("networks", ()):
        lines += [f"network {network['network_number']}: {network['stations']} stations", *_score_lines(network)]
    for name, other in overall.get("other_backgrounds", {}).items():
        gain = other["annual_rmsd_pct"] - overall["annual_rmsd_pct"]
        verdict = "as good" if abs(gain) < 0.05 else "worse" if gain > 0 else "better"
        lines += [f"with --background {name}, which is {verdict} in the annual mean:", *_score_lines(other)]
    return "\n".join(lines)


def _score_lines(scores: dict[str, Any]) -> list[str]:
    lines = []
    if "days" in scores:
        lines.append(f"  {'daily':8} RMSD {scores['daily_rmsd_pct']:5.2f}%   on {scores['days']:,} station-days")
    if "map_daily_rmsd_pct" in scores:
        lines[-1] += f", where the long-term map alone has {scores['map_daily_rmsd_pct']:.2f}%"
        lines.append(f"  {scores['days_within_2se_pct']:.0f}% of the days lie within two standard errors")
    for step, prefix in (("monthly", ""), ("annual", "annual_")):
        correlation = scores[f"{prefix}correlation"]
        tail = f"   correlation {correlation:.2f}" if math.isfinite(correlation) else ""
        lines.append(
            f"  {step:8} RMSD {scores[f'{step}_rmsd_pct']:5.2f}%   MBD {scores[f'{prefix}mbd_pct']:+.2f}%{tail}"
        )
    if "long_monthly_rmsd_pct" in scores:
        lines.append(f"  months of three years or more: RMSD {scores['long_monthly_rmsd_pct']:.2f}%")
    if math.isfinite(scores["within_2se_pct"]):
        lines.append(f"  {scores['within_2se_pct']:.0f}% of the stations' means lie within two standard errors")
    return lines


def zones_text(table: pd.DataFrame) -> str:
    # The fields of the source stand before the area.
    means = [name for name in table.loc[:, "area_km2":] if name.endswith("_mean")]
    first = means[0].removesuffix("_mean")
    columns = [
        name
        for name in ("rank", "name", "name_th", "area_km2", means[0], f"{first}_min", f"{first}_max", *means[1:])
        if name in table
    ]
    overall = (table[means[0]] * table["area_km2"]).sum() / table["area_km2"].sum()
    unit = unit_named(table["units"].iloc[0])
    own = label_of(attributes(first, unit)["units"])
    units = (
        f"Annual {'totals' if unit.totals else 'means'}; radiation is in {unit.label} and pvout in {unit.pvout.label}."
    )
    whole = f"Over all {table['area_km2'].sum():,.0f} km², {first} is {overall:.2f} {own}".rstrip()
    return f"{table_text(table[columns], 2)}\n\n{units} {whole}."


def stations_text(table: pd.DataFrame) -> str:
    if "summary" in table:
        return "\n".join(
            f"{row['name']}: {row['stations']} stations, for --model {row['models'].replace(' ', ' or ')}\n"
            + "".join(
                textwrap.fill(text, 100, initial_indent="  ", subsequent_indent="  ") + "\n"
                for text in (f"{row['summary']}.", f"Source: {row['source']}.")
            )
            for row in table.to_dict("records")
        ).rstrip()
    sources = "; ".join(table["source"].unique())
    return f"{table_text(table.drop(columns=['source', 'siamsun_format']))}\n\nSource: {sources}"
