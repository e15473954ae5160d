"""The default map, as the yardstick against which a sensor's gain is checked."""

from functools import partial

import numpy as np

from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates
from siamsun.climate.entries import at_entries
from siamsun.climate.fitted import Climate
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.data import builtin
from siamsun.interpolation.distance import nearest
from siamsun.quality.diagnosis import Mapped
from siamsun.quality.series import Totals

# Further than this from all its stations, the map is no yardstick for a sensor.
_MAP_REACH_KM = 300


def built_in_maps(records: Records) -> list[Mapped | None]:
    """Return the default map at each station, or None where it does not reach."""
    table = builtin.table(builtin.DEFAULT_TABLES["exell"])
    climate = Climate.fit("exell", table, "kriging", Covariates(background=Background()))
    _, km = nearest(table.lat, table.lon, records.lat, records.lon)
    return [
        partial(_mapped, climate, records, station) if km[station] <= _MAP_REACH_KM else None
        for station in range(records.lat.size)
    ]


def _mapped(climate: Climate, records: Records, station: int, totals: Totals) -> np.ndarray:
    """Return the map's (entry,) MJ/m²/day on the days or months of some of a station's totals."""
    local = climate.at(Cells.at(records.lat[[station]], records.lon[[station]]))
    own = records.of_station(station)
    entries = own.take(np.isin(own.day, totals.day))
    return at_entries(entries, local.radiation)
