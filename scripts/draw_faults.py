"""Draw the picture of docs/sensors.md, from simulated hours in which four faults are planted.

python scripts/draw_faults.py docs/images/check.png
"""

import sys
import warnings

import numpy as np
import pandas as pd
import pvlib

import siamsun

LAT, LON = 15.05, 100.89


def faulty_record() -> pd.DataFrame:
    hours = siamsun.site_series(LAT, LON, step="hour", vars="ghi,dhi", units="W")
    sun = pvlib.solarposition.ephemeris(hours.index + pd.Timedelta(minutes=30), LAT, LON)
    behind_tree = (sun["elevation"] < 42) & sun["azimuth"].between(105, 150)
    ghi = hours["ghi"].mask(behind_tree.to_numpy(), 0.6 * hours["dhi"]).round().tz_localize(None)
    ghi["2023-04-03":"2023-04-12"] = 0
    ghi["2023-05-10":"2023-06-10"] *= 0.5
    ghi["2023-08-01":"2023-08-20"] = np.roll(ghi["2023-08-01":"2023-08-20"], 2)
    return pd.DataFrame({"station": "Roof", "lat": LAT, "lon": LON, "time": ghi.index, "ghi_w_m2": ghi.to_numpy()})


if __name__ == "__main__":
    from siamsun.cli.check_reports import check_text

    warnings.simplefilter("ignore", siamsun.Notice)
    faults = siamsun.check(faulty_record())
    print(check_text(faults))
    siamsun.write(siamsun.plot(faults), sys.argv[1])
