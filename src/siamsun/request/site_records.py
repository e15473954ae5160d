"""The records that a site's series is given: those of a sensor at the site itself, and those of stations elsewhere."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from siamsun.calibration.yardstick import built_in_maps
from siamsun.climate.site_record import SiteRecord, recorded_days
from siamsun.core.period import Period, dates_of
from siamsun.core.records import Records
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import distance_km
from siamsun.options.reading import RecordOptions
from siamsun.quality.diagnosis import faults_of
from siamsun.readers.records import read_radiation
from siamsun.readers.tables.places import Sites
from siamsun.request.own_place import read_at_site
from siamsun.request.radiation import check_given, following_radiation, period_of_records
from siamsun.request.request import Request
from siamsun.request.run import once
from siamsun.request.stations import station_table

# A sensor within this distance counts as standing at the site.
AT_SITE_KM = 2.0
_MINUTES_PER_HOUR = 60
_SLOW_FAULTS = ("shade", "tilt", "gain", "drift")
_MOST_SHOWN = 5


@dataclass(frozen=True)
class GivenAtSites:
    """The records of --given, as some sites see them."""

    period: Period
    simulation: Simulation
    """The simulation that follows the daily totals of all the stations."""
    records: Records
    sensors: list[list[int]]
    """For each site, the stations that stand at it, the nearest first."""

    @classmethod
    def of(cls, request: Request, simulation: Simulation, places: Sites) -> "GivenAtSites":
        """Read the request's records, and say what they tell of each of the places."""
        options = request.options
        identity = ("given", options["given"], request.values_of(RecordOptions), places.lat, places.lon)
        read = partial(read_radiation, options["given"], part_days=True)
        everything = once(lambda: read_at_site(read, options, places.lat, places.lon), *identity)
        check_given(request, everything, is_random=simulation.seed is not None)
        km = distance_km(places.lat, places.lon, everything.lat, everything.lon)
        sensors = _sensors_at_sites(everything, km)

        # Only whole days are kriged, so the hours of incomplete days count only at a site.
        is_at_a_site = np.isin(np.arange(everything.lat.size), [station for each in sensors for station in each])
        whole_days = everything.having("ghi")
        days = np.union1d(whole_days.day, recorded_days(whole_days.of_stations(is_at_a_site)))
        if not days.size:
            raise InputError(
                f"{everything.source} has no complete day, and its hours count only at a site within "
                f"{AT_SITE_KM:g} km of its sensor. Give the sensor's own place."
            )
        request, period = period_of_records(request, everything.source, days)
        gaps = np.setdiff1d(period.days, days)
        if gaps.size:
            notify(f"Filled {counted(gaps.size, 'day')} without records: {some(dates_of(gaps), 3)}.")
        _notify_of_sensors(everything, places, sensors, km)
        if not everything.modelled:
            once(lambda: _notify_of_slow_faults(whole_days, sensors), "faults", *identity)
        if everything.modelled and any(sensors):
            notify(
                f"The radiation of {some(everything.modelled)} comes from a satellite or a model, and not from a "
                "sensor. The series keeps it all the same, and marks it as measured."
            )
        if simulation.skylines and any(sensors):
            notify(
                "A sensor at the site already stands in the shade of its skyline, so the skyline was not applied to "
                "its real days again. It shades only long-term figures, and sites without a sensor."
            )

        simulation = replace(simulation, fills_gaps=True)
        if whole_days.day.size:
            table = station_table(request)
            simulation = following_radiation(request, table, simulation, whole_days, by_day=True)
        return cls(period, simulation, everything, sensors)

    def at_site(self, simulation: Simulation, site: int) -> Simulation:
        """Return the simulation of the one site in this row of the table, with the record of any sensor there.

        Such a sensor is taken out of the kriging, so that the other stations can help to fill its gaps.
        """
        stations = self.sensors[site]
        if not stations:
            return simulation
        others = simulation.measured
        if others:
            values = others.values.copy()
            values[:, stations] = np.nan
            others = replace(others, values=values)
        skylines = simulation.skylines
        if skylines and simulation.plane.lies_on_surface:
            # The ground under the skyline still gives the plane its slope.
            skylines = replace(skylines, tangents=np.zeros_like(skylines.tangents))
        else:
            skylines = None
        record = SiteRecord.of(self.records.having("ghi"), stations)
        return replace(simulation, measured=others, skylines=skylines, site_record=record)


def _sensors_at_sites(records: Records, km: np.ndarray) -> list[list[int]]:
    """Return the stations with any radiation that stand at each site, the nearest first, from (site, station) km."""
    has_radiation = records.has_radiation
    if not has_radiation.all():
        lacking = counted(int((~has_radiation).sum()), "station")
        notify(f"{records.source}: no usable radiation at {lacking}: {some(records.names[~has_radiation])}.")
    sensors = []
    for distances in km:
        near = np.flatnonzero(has_radiation & (distances <= AT_SITE_KM))
        sensors.append(near[np.argsort(distances[near], kind="stable")].tolist())
    return sensors


def _notify_of_sensors(records: Records, places: Sites, sensors: list[list[int]], km: np.ndarray) -> None:
    """Say which sites have no sensor, which have several, and whose intervals do not fit into clock hours."""
    without = [
        f"{name} (the nearest is {distances.min():,.0f} km away)"
        for name, stations, distances in zip(places.names, sensors, km, strict=True)
        if not stations
    ]
    if without:
        notify(
            f"{records.source} has no sensor within {AT_SITE_KM:g} km of {some(without, 3)}. The stations' daily "
            "totals are kriged there, and nothing is marked as measured."
        )
    for name, stations in zip(places.names, sensors, strict=True):
        if len(stations) > 1:
            notify(
                f"{records.source} has {len(stations)} sensors at {name}. The series is that of "
                f"{records.names[stations[0]]}, and {some(records.names[stations[1:]])} only fill its gaps."
            )
        if stations and records.intervals is not None:
            _notify_of_hours(records, stations[0])


def _notify_of_slow_faults(records: Records, sensors: list[list[int]]) -> None:
    """Name the faults of the sites' own sensors that the cheap checks of reading do not look for."""
    stations = sorted({own[0] for own in sensors if own})
    maps = built_in_maps(records) if stations else []
    lines = []
    for station in stations:
        for fault in faults_of(records, station, maps[station]):
            if fault.kind in _SLOW_FAULTS:
                lines.append(f"\n  {records.label_of(station)}: {fault.account}")
    if lines:
        more = f"\n  and {len(lines) - _MOST_SHOWN:,} more" if len(lines) > _MOST_SHOWN else ""
        notify(
            f"{records.source} has {counted(len(lines), 'sensor fault')} that the series keeps:"
            f"{''.join(lines[:_MOST_SHOWN])}{more}\nIts yield is off on those days. Run siamsun check to see how far."
        )


def _notify_of_hours(records: Records, station: int) -> None:
    """Say if a station has incomplete days, or intervals that are long and reach over clock hours."""
    assert records.intervals is not None
    intervals = records.intervals.of_station(station)
    own = records.having("ghi").of_stations(np.arange(records.lat.size) == station)
    incomplete = np.setdiff1d(recorded_days(own), own.day)
    if incomplete.size:
        notify(
            f"{records.source}: the series keeps the measured hours of {counted(incomplete.size, 'incomplete day')}, "
            f"and fills the others: {some(dates_of(incomplete), 3)}."
        )
    minute_of_start = (intervals.middle - intervals.length / 2) % _MINUTES_PER_HOUR
    reaches_over = minute_of_start + intervals.length > _MINUTES_PER_HOUR
    is_shared_out = reaches_over & (intervals.length >= _MINUTES_PER_HOUR)
    if is_shared_out.any():
        first = is_shared_out.argmax()
        notify(
            f"{records.source}: its steps of {intervals.length[first]:g} minutes begin {minute_of_start[first]:g} "
            "minutes past the hour, and are no clock hours, so their light was shared out by the sun's height. If the "
            "times mark the start or the end of each step, title their column time_start or time_end."
        )
