"""Tables as text for a terminal, and as JSON."""

import json
import math
import textwrap
import unicodedata
from typing import Any

import pandas as pd

from siamsun.core.variables import BY_MONTH, EXCEEDANCE, UNITS, VARIABLES, label_of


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


def _json(value: Any) -> str:
    def clean(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: clean(inner) for key, inner in item.items()}
        if isinstance(item, list):
            return [clean(inner) for inner in item]
        if isinstance(item, float):
            return float(f"{item:.8g}") if math.isfinite(item) else None
        return item

    return json.dumps(clean(value), indent=2, ensure_ascii=False)


def validation_json(scores: pd.DataFrame) -> str:
    return _json({**scores.attrs["overall"], "per_station": scores.to_dict("records")})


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


def _azimuth(year: Any, plane: dict) -> float:
    return float(year["aspect"] if plane["tilt"] == "surface" and year["slope"] else plane["azimuth"])


def site_json(report: pd.DataFrame, many: bool) -> str:
    rows, found = report.to_dict("records"), []
    for start in range(0, len(rows), 13):
        *months, year = rows[start : start + 13]
        found.append(
            {
                **{key: year[key] for key in ("site", "lat", "lon", "units", "nearest_station")},
                **{key: report.attrs[key] for key in ("stations", "tilt", "azimuth", "albedo")},
                "azimuth": _azimuth(year, report.attrs),
                **{name: float(f"{year[name]:.6g}") for name in report if name in VARIABLES},
                "monthly": [
                    {"month": i, **{name: float(f"{month[name]:.6g}") for name in report if name in BY_MONTH}}
                    for i, month in enumerate(months, 1)
                ],
            }
        )
    return _json(found if many else found[0])


def site_text(report: pd.DataFrame) -> str:
    year, unit = report.iloc[-1], next(unit for unit in UNITS.values() if unit.cf == report["units"].iloc[0])
    if len(report) > 13:
        columns = [
            "site",
            "lat",
            "lon",
            "ghi",
            "dni",
            "gti",
            "optimal_tilt",
            "ghi_p50",
            "ghi_p90",
            *(["shading_loss"] if "shading_loss" in report else []),
            "nearest_station",
            "station_distance",
        ]
        table = table_text(report.iloc[12::13][columns], 2)
        loss = ", loss in %" * ("shading_loss" in report)
        return f"{table}\n\nAnnual means in {unit.label}; tilt in degrees, distance in km{loss}."
    tilt = year.get({"optimal": "optimal_tilt", "surface": "slope"}.get(report.attrs["tilt"]), report.attrs["tilt"])
    azimuth = _azimuth(year, report.attrs)
    yearly = 365 / 3.6 / unit.per_mj
    return "\n".join(
        [
            f"Site {year['site']}, daily means in {unit.label}",
            "",
            table_text(report[["month", *(name for name in report if name in BY_MONTH)]], 2),
            "",
            f"Best tilt        {year['optimal_tilt']:.1f}° at azimuth {azimuth:.4g}°",
            f"On the plane     {year['gti'] * yearly:,.0f} kWh/m² a year at tilt {tilt:.1f}°, "
            f"{year['gti'] / year['ghi'] - 1:+.1%} on the horizontal",
            *_shade_lines(year),
            *(
                f"GHI {name[4:].upper():13}{year[name]:.2f}  ({year[name] * yearly:,.0f} kWh/m² a year)"
                for name in EXCEEDANCE
            ),
            f"Uncertainty      map {year['ghi_se'] / year['ghi']:.1%}, "
            f"weather between years {year['ghi_year_sd'] / year['ghi']:.1%} (one SD each)",
            f"Nearest station  {year['nearest_station']}, "
            f"{year['station_distance']:.0f} km ({report.attrs['stations']})",
        ]
    )


def _shade_lines(year: pd.Series) -> list[str]:
    if "shading_loss" not in year:
        return []
    return [
        f"Skyline          takes {year['shading_loss']:.1f}% of the light on the plane; sky view "
        f"{year['sky_view']:.3f}; the sun is above it for {year['sun_hours']:.1f} hours a day"
    ]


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
    return (
        f"{table_text(table[columns], 2)}\n\nAnnual means; radiation is in {label_of(table['units'].iloc[0])}. "
        f"Over all {table['area_km2'].sum():,.0f} km², {first} is {overall:.2f}."
    )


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
