"""A site's real months beside its normal ones, as a table, as text for a terminal and as JSON."""

import json
from typing import Any

import numpy as np
import pandas as pd

import siamsun
from siamsun.cli.reports import as_json, table_text
from siamsun.core.units import label_of

_VARIABLES = ["ghi", "gti", "pvout"]
_NORMALS = [f"{name}_normal" for name in _VARIABLES]
_JSON_DECIMALS = 3


def real_months(for_series: dict[str, Any], for_report: dict[str, Any]) -> pd.DataFrame:
    """Return each site's totals by month and the share that was measured, beside the normal totals of the same days.

    The arguments are those of the site's series and of its long-term report. `site` counts the sites from 0.
    """
    units = "MJ" if str(for_series.get("units")).lower() == "mj" else "kWh"
    as_totals: dict[str, Any] = {"step": "day", "totals": True, "units": units, "vars": _VARIABLES}
    real = siamsun.site_series(**for_series | as_totals)
    dates = {"start": real.index[0].date(), "end": real.index[-1].date()}
    normal = siamsun.site_series(**for_report | as_totals | dates, member=None)

    days = real[[*_VARIABLES, "measured"]].astype(float)
    days[_NORMALS] = normal[_VARIABLES].to_numpy(float)
    days["days"] = 1
    days["month"] = real.index.strftime("%Y-%m")
    days["site"] = np.cumsum(real.index == real.index[0]) - 1
    months = days.groupby(["site", "month"], as_index=False).sum()
    months["measured"] /= months["days"]
    names = real.loc[real.index == real.index[0], "site"].tolist() if "site" in real else None
    months.attrs = {name: real.attrs[name] for name in ("units", "pvout_units", "weather")} | {"names": names}
    return months


def months_text(months: pd.DataFrame) -> str:
    """Return a table from `real_months` as text. Several months are followed by their sum."""
    facts = months.attrs
    heading = (
        f"Real days, as totals in {label_of(facts['units'])}; pvout in {label_of(facts['pvout_units'])}. "
        "The normals are the long-term means of the same days."
    )
    parts = []
    for site, rows in months.groupby("site"):
        table = _with_sum(rows) if len(rows) > 1 else rows.copy()
        table["measured_pct"] = 100 * table["measured"]
        table["pvout_vs_normal_pct"] = 100 * (table["pvout"] / table["pvout_normal"] - 1)
        table = table[["month", "days", "measured_pct", *_VARIABLES, *_NORMALS, "pvout_vs_normal_pct"]]
        if facts["names"]:
            table.insert(0, "site", facts["names"][site])
        parts.append(table)
    return "\n".join([heading, "", table_text(pd.concat(parts), decimals=1)])


def _with_sum(rows: pd.DataFrame) -> pd.DataFrame:
    """Return one site's months with a last row for all of them."""
    whole = {name: rows[name].sum() for name in ("days", *_VARIABLES, *_NORMALS)}
    whole |= {"month": "all", "measured": np.average(rows["measured"], weights=rows["days"])}
    return pd.concat([rows, pd.DataFrame([whole])], ignore_index=True)


def with_months_json(report_json: str, months: pd.DataFrame) -> str:
    """Return the JSON of a site's report, or of a list of sites, with each one's rows of `real_months` added."""
    report = json.loads(report_json)
    entries = report if isinstance(report, list) else [report]
    for entry, (_, rows) in zip(entries, months.groupby("site"), strict=True):
        entry["real"] = {
            "units": months.attrs["units"],
            "pvout_units": months.attrs["pvout_units"],
            "monthly": rows.drop(columns="site").round(_JSON_DECIMALS).to_dict("records"),
        }
    return as_json(report)
