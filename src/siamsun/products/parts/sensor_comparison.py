"""The map alone and the nearest sensor's record alone, which a site's report sets beside the two together."""

import numpy as np
from scipy.special import ndtri

from siamsun.climate.map_error import MapError
from siamsun.climate.sensor_update import Sensors
from siamsun.core.cells import rounded
from siamsun.core.variables import LEVELS
from siamsun.interpolation.distance import nearest
from siamsun.readers.tables.places import Sites

Layers = dict[str, np.ndarray]


def sensor_comparison(of_map: Layers, map_error: MapError, sensors: Sensors, places: Sites) -> Layers:
    """Return the (site,) figures of the map alone as map_NAME, and those of the record alone as record_NAME.

    `of_map` has the sites' long-term layers without the sensors. The record of the nearest sensor is carried to a site
    by the map's pattern, which adds to its error.
    """
    closest, km = nearest(sensors.lat, sensors.lon, places.lat, places.lon)
    ghi = of_map["ghi_annual"].astype(float)
    pvout = of_map["pvout_annual"].astype(float)
    map_alone = {
        "ghi": ghi,
        "ghi_se": of_map["ghi_se"],
        "ghi_p90": of_map["ghi_p90"],
        "pvout": pvout,
        "pvout_p90": of_map["pvout_p90"],
    }

    correlations = map_error.correlation(sensors.lat, sensors.lon, places.lat, places.lon)
    correlation = correlations[closest, np.arange(closest.size)]
    carrying_se = of_map["ghi_se"] * np.sqrt(2 * (1 - correlation))
    record_ghi = ghi * (sensors.record_ghi / sensors.map_ghi)[closest]
    record_se = np.hypot(ghi * (sensors.record_se / sensors.map_ghi)[closest], carrying_se)
    record_p90 = np.maximum(record_ghi - ndtri(LEVELS["p90"]) * np.hypot(record_se, of_map["ghi_year_sd"]), 0)
    # The yield follows the light as it does between the map's P50 and its P90.
    yield_per_light = (pvout - of_map["pvout_p90"]) / (ghi - of_map["ghi_p90"])
    record_alone = {
        "ghi": record_ghi,
        "ghi_se": record_se,
        "ghi_p90": record_p90,
        "pvout": pvout + yield_per_light * (record_ghi - ghi),
        "pvout_p90": pvout + yield_per_light * (record_p90 - ghi),
    }

    figures = {f"map_{name}": values for name, values in map_alone.items()}
    figures |= {f"record_{name}": values for name, values in record_alone.items()}
    figures["sensor_distance"] = km
    of_sensor = {"sensor_days": sensors.days[closest], "nearest_sensor": sensors.names[closest]}
    return {name: rounded(values) for name, values in figures.items()} | of_sensor
