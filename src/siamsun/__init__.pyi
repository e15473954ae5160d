# scripts/write_stub.py writes this file from the declared options. Do not edit it.

import datetime
import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.figure
import numpy
import pandas
import xarray

from siamsun import solar as solar
from siamsun.errors import InputError as InputError
from siamsun.errors import Notice as Notice
from siamsun.version import __version__ as __version__

__all__ = [
    "InputError",
    "Notice",
    "__version__",
    "atlas",
    "check",
    "coefficients",
    "ensemble",
    "estimate",
    "expected",
    "fit",
    "plot",
    "portfolio",
    "portfolio_series",
    "qgis_plugin",
    "site",
    "site_series",
    "solar",
    "stations",
    "terrain",
    "validate",
    "write",
    "zones",
]

def atlas(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    crs: Any = None,
    like: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
) -> xarray.Dataset:
    """Map the long-term radiation and PV yield. `siamsun.write` makes of the maps a folder with a QGIS project.

    Parameters
    ----------
    res : float
        Cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m
        (default: 0.05).
    bbox : str | Sequence[float] | None
        West, south, east and north in degrees, or in the units of crs, widened to cells (default: the
        region's).
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    crs : Any
        The grid's CRS, such as EPSG:32647 for UTM zone 47N (default: EPSG:4326).
    like : Any
        A raster whose CRS, extent and cells the grid takes (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).

    Returns
    -------
    xarray.Dataset
        Lazy float32 maps, each with its `units`. `ghi`, `dni`, `dhi`, `gti`, `pvout`, `temp_air`, `ghi_clear` and
        `clearness` are (time, lat, lon) with twelve months, and `NAME_annual` is their mean. `ghi_month_se` is the
        error of each month. The rest are single maps: `optimal_tilt`, `ghi_p50` … `ghi_p99`, `pvout_p50` …
        `pvout_p99`, `ghi_se`, `ghi_year_sd`, `station_distance` and the coefficients. A projected grid has y and x
        for lat and lon.

    Examples
    --------
    >>> maps = siamsun.atlas(region="Chiang Mai", res=0.1, units="kWh")
    >>> files = siamsun.write(maps, "chiang-mai")
    """

def check(
    records: Any,
    *,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
) -> pandas.DataFrame:
    """Find the faults of radiation sensors: zeros, stuck values, a wrong clock, shade, tilt, a wrong gain and drift.

    Records by the hour or finer get every check. Days and months get those that they allow. The faults are reported
    whether or not `skip_invalid` is given, which here only passes over values that cannot be read or cannot be.

    Parameters
    ----------
    records : Any
        A table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of
        them.
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).

    Returns
    -------
    pandas.DataFrame
        A row for each fault, and none for a sound record: `station`, `fault`, its days from `start` to `end`, a
        `detail`, and `effect_pct`, by which it moves the mean of that record. `attrs["sensors"]` lists every sensor,
        with the checks that it did not allow. `siamsun.plot` draws their clearness by day and time of day.

    Examples
    --------
    >>> faults = siamsun.check("measured.csv")
    >>> shaded = faults[faults["fault"] == "shade"]
    """

def coefficients(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    crs: Any = None,
    like: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    vars: str | Sequence[str] | None = None,
) -> xarray.Dataset:
    """Map the coefficients of a station table.

    Parameters
    ----------
    res : float
        Cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m
        (default: 0.05).
    bbox : str | Sequence[float] | None
        West, south, east and north in degrees, or in the units of crs, widened to cells (default: the
        region's).
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    crs : Any
        The grid's CRS, such as EPSG:32647 for UTM zone 47N (default: EPSG:4326).
    like : Any
        A raster whose CRS, extent and cells the grid takes (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).

    Returns
    -------
    xarray.Dataset
        Lazy float32 (lat, lon) maps of those of `a`, `b` and `c0` … `c4` that the table has, each with its standard
        error as `NAME_se`. `c2` and `c4` are phases in degrees, and the others have no unit.

    Examples
    --------
    >>> maps = siamsun.coefficients(res=0.25, vars=["c0", "c0_se"])
    """

def ensemble(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    crs: Any = None,
    like: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    start: str | datetime.date | numpy.datetime64 | None = None,
    end: str | datetime.date | numpy.datetime64 | None = None,
    years: int = 1,
    step: str = "day",
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    vars: str | Sequence[str] | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
    members: int = 10,
    seed: int = 0,
    independent: bool = False,
    given: Any = None,
) -> xarray.Dataset:
    """Simulate random weather that is coherent in space and time.

    A value depends only on the stations, options, seed, member, date and place: a smaller box, a shorter period or
    fewer members give the same numbers where they overlap. With `given` records, the members agree with the measured
    days at the stations, and the period follows the records.

    Parameters
    ----------
    res : float
        Cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m
        (default: 0.05).
    bbox : str | Sequence[float] | None
        West, south, east and north in degrees, or in the units of crs, widened to cells (default: the
        region's).
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    crs : Any
        The grid's CRS, such as EPSG:32647 for UTM zone 47N (default: EPSG:4326).
    like : Any
        A raster whose CRS, extent and cells the grid takes (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    start : str | datetime.date | None
        First Thai civil day, YYYY-MM-DD (default: 2023-01-01, or the records' first).
    end : str | datetime.date | None
        Last day, included (default: a year on, or the records' last).
    years : int
        How many years the period lasts, if no end is given (default: 1).
    step : str
        Hour, day, month or year (default: 'day').
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).
    members : int
        Size of the ensemble (default: 10).
    seed : int
        Random seed (default: 0).
    independent : bool
        Leave out persistence between days or years, as in the papers (default: False).
    given : Any
        Measured days of radiation that the members agree with; the period follows them (default: free
        weather).

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, realization, lat, lon) cube of each of `vars`, with its `units`. By default that is
        `ghi`, and by the hour `dni` and `dhi` too. Times are in UTC, and `time_bnds` has each step's ends.

    Examples
    --------
    >>> years = siamsun.ensemble(region="Phuket", members=100, years=20, step="year")
    """

def estimate(
    records: Any,
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    crs: Any = None,
    like: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    start: str | datetime.date | numpy.datetime64 | None = None,
    end: str | datetime.date | numpy.datetime64 | None = None,
    step: str | None = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    vars: str | Sequence[str] | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
    spread: str = "departures",
) -> xarray.Dataset:
    """Map real days or months, from records of radiation, of sunshine, or of Tmax and Tmin.

    Stations' records are kriged as departures from the long-term climate, so far from them the result is the map.
    Sunshine and temperature may also be a NetCDF grid. The model, the period and the step follow the records unless
    they are given.

    Parameters
    ----------
    records : Any
        A table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of
        them.
    res : float
        Cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m
        (default: 0.05).
    bbox : str | Sequence[float] | None
        West, south, east and north in degrees, or in the units of crs, widened to cells (default: the
        region's).
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    crs : Any
        The grid's CRS, such as EPSG:32647 for UTM zone 47N (default: EPSG:4326).
    like : Any
        A raster whose CRS, extent and cells the grid takes (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    start : str | datetime.date | None
        First Thai civil day, YYYY-MM-DD (default: 2023-01-01, or the records' first).
    end : str | datetime.date | None
        Last day, included (default: a year on, or the records' last).
    step : str | None
        Hour, day, month or year (default: that of the records).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).
    spread : str
        Departures from normals, or values with each day split as if it were known, as in earlier releases
        (default: 'departures').

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, lat, lon) cube of each of `vars`, with its `units`. By default they are `ghi`,
        `ghi_clear`, `ghi_toa` and `clearness`, and from stations a `ghi_se` for every step. Steps without
        records are NaN.

    Examples
    --------
    >>> days = siamsun.estimate("sunshine.csv", region="Chiang Mai")
    """

def expected(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    crs: Any = None,
    like: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    start: str | datetime.date | numpy.datetime64 | None = None,
    end: str | datetime.date | numpy.datetime64 | None = None,
    years: int = 1,
    step: str = "day",
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    vars: str | Sequence[str] | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
) -> xarray.Dataset:
    """Work out clear-sky radiation, expected clearness and expected radiation through a period.

    `dni`, `dhi` and `gti` are averages over the weather that `ensemble` draws with the same options.

    Parameters
    ----------
    res : float
        Cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m
        (default: 0.05).
    bbox : str | Sequence[float] | None
        West, south, east and north in degrees, or in the units of crs, widened to cells (default: the
        region's).
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    crs : Any
        The grid's CRS, such as EPSG:32647 for UTM zone 47N (default: EPSG:4326).
    like : Any
        A raster whose CRS, extent and cells the grid takes (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    start : str | datetime.date | None
        First Thai civil day, YYYY-MM-DD (default: 2023-01-01, or the records' first).
    end : str | datetime.date | None
        Last day, included (default: a year on, or the records' last).
    years : int
        How many years the period lasts, if no end is given (default: 1).
    step : str
        Hour, day, month or year (default: 'day').
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, lat, lon) cube of each of `vars`, with its `units`. By default they are `ghi`, `dni`,
        `dhi`, `ghi_clear`, `ghi_toa` and `clearness`. Times are in UTC, and `time_bnds` has each step's ends.

    Examples
    --------
    >>> months = siamsun.expected(region="Chiang Mai", step="month", units="kWh")
    """

def fit(
    records: Any,
    *,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
) -> pandas.DataFrame:
    """Fit a station table to daily or monthly records, ready for `stations=`.

    Files that share no station are separate networks.

    Parameters
    ----------
    records : Any
        A table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of
        them.
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).

    Returns
    -------
    pandas.DataFrame
        A row for each station. Radiation gives `c0` … `c4`; with sunshine, `a` and `b` too; with Tmax and Tmin, the
        temperature model. Each fit comes with `MODEL_rmse` (MJ/m²/day), `MODEL_correlation` and `MODEL_count`. With
        several networks or a `reference`, there are also `network_number` and `record_se`, by which maps weigh the
        stations.

    Examples
    --------
    >>> table = siamsun.fit("measured.csv")
    >>> maps = siamsun.atlas(stations=table)
    """

def plot(
    source: Any,
    *,
    var: str | None = None,
    time: str | None = None,
    member: int | None = None,
) -> matplotlib.figure.Figure:
    """Draw a map of a Dataset or of a file that siamsun wrote, or chart a table that it returned.

    The tables are those of `site`, `portfolio`, `validate` and `check`. A map shows `var` for one `member`, averaged
    over the steps whose Thai date begins with `time`. Totals that make up whole years are shown as the total of a year.

    Parameters
    ----------
    source : Any
        A .nc, .tif or .zarr, an atlas folder, or what a function returned.
    var : str | None
        The variable (default: ghi, or the first).
    time : str | None
        A step, or the start of several: 2023-07-14T12, 2023-07, July (default: the mean of all).
    member : int | None
        The member (default: the first).

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which `siamsun.write` saves as .png, .pdf or .svg.

    Examples
    --------
    >>> figure = siamsun.plot(siamsun.expected(res=0.25, step="month"), time="2023-07")
    """

def portfolio(
    plants: Any,
    *,
    crs: Any = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    tilt: float | str = "optimal",
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
    seed: int = 0,
    independent: bool = False,
    years: int = 100,
) -> pandas.DataFrame:
    """Report the yield of many plants, each alone and all together.

    The weather and the map's error are correlated as they are between the places. The plants' own planes and
    systems come before the arguments.

    Parameters
    ----------
    plants : Any
        A table or a vector file with place and capacity_mw, and perhaps a plane and a system.
    crs : Any
        The CRS of a table's eastings and northings, such as EPSG:32647 for UTM zone 47N (default: degrees).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).
    seed : int
        Random seed (default: 0).
    independent : bool
        Leave out persistence between days or years, as in the papers (default: False).
    years : int
        How many years are simulated; 30 at least are (default: 100).

    Returns
    -------
    pandas.DataFrame
        A row for each plant, with its `energy_mwh` a year, its `pvout` and exceedance values in kWh/kWp a day (a year
        with `totals`), and its worst days in kWh/kWp a day. `attrs["overall"]` has the same for all plants together.
        `attrs["each_alone"]` has what the plants' own figures add up to, so the difference is what spreading them
        gains.

    Examples
    --------
    >>> joint = siamsun.portfolio("plants.csv", years=30).attrs["overall"]["energy_p90_mwh"]
    """

def portfolio_series(
    plants: Any,
    *,
    crs: Any = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    tilt: float | str = "optimal",
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
    seed: int = 0,
    independent: bool = False,
    start: str | datetime.date | numpy.datetime64 | None = None,
    end: str | datetime.date | numpy.datetime64 | None = None,
    years: int = 1,
    step: str = "hour",
    member: int | None = 0,
) -> pandas.DataFrame:
    """Simulate the joint output of many plants in one member's weather. It is the sum of their `site_series`.

    `member=None` gives the expected values.

    Parameters
    ----------
    plants : Any
        A table or a vector file with place and capacity_mw, and perhaps a plane and a system.
    crs : Any
        The CRS of a table's eastings and northings, such as EPSG:32647 for UTM zone 47N (default: degrees).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).
    seed : int
        Random seed (default: 0).
    independent : bool
        Leave out persistence between days or years, as in the papers (default: False).
    start : str | datetime.date | None
        First Thai civil day, YYYY-MM-DD (default: 2023-01-01, or the records' first).
    end : str | datetime.date | None
        Last day, included (default: a year on, or the records' last).
    years : int
        How many years the series lasts; the report takes as many, but 30 at least, and 100 if none are
        given (default: 1).
    step : str
        Hour, day, month or year (default: 'hour').
    member : int | None
        Which member of the ensemble the series is (default: 0).

    Returns
    -------
    pandas.DataFrame
        The joint `pvout` in `attrs["pvout_units"]`, the mean `power_mw` and the `energy_mwh` of each step, indexed by
        its start in Thai time.

    Examples
    --------
    >>> hours = siamsun.portfolio_series("plants.csv")
    """

def qgis_plugin(
    path: str | os.PathLike[str],
) -> pathlib.Path:
    """Write the Processing plugin as a .zip for QGIS's "Install from ZIP".

    The plugin calls this installation of siamsun, so write it again after moving or upgrading that.

    Parameters
    ----------
    path : str | os.PathLike[str]
        The file or folder to write, whose suffix picks the format.

    Returns
    -------
    pathlib.Path
        The .zip file that was written.

    Examples
    --------
    >>> written = siamsun.qgis_plugin("siamsun.zip")
    """

def site(
    lat: float | None = None,
    lon: float | None = None,
    *,
    crs: Any = None,
    elevation: float | None = None,
    sites: Any = None,
    reach: float = 30.0,
    height_units: str | None = None,
    terrain: Any = None,
    horizon: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    model: str | None = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
) -> pandas.DataFrame:
    """Report the long-term light and PV yield of one place, or of each of a table of `sites`.

    The sites' own planes and systems come before the arguments. `lat` may also be a pasted position.

    Parameters
    ----------
    lat : float | None
        Latitude, in degrees north.
    lon : float | None
        Longitude, in degrees east.
    crs : Any
        The CRS of a table's eastings and northings, such as EPSG:32647 for UTM zone 47N (default: degrees).
    elevation : float | None
        The height of the site, for its air, in metres (default: that of a 9 km grid).
    sites : Any
        A table of places, each perhaps with its own plane and system, or a file of points or plots
        (default: the one place given).
    reach : float
        How far shadows are followed over a DEM, in km (default: 30.0).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    terrain : Any
        A DEM whose skyline shades each site; the tilt may then be surface (default: none).
    horizon : Any
        A table of the skyline's compass azimuths and elevations in degrees (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).

    Returns
    -------
    pandas.DataFrame
        Thirteen rows for each site, whose `month` is "Jan" … "Dec" and "year". The column `units` names the unit of
        radiation, and `attrs["pvout_units"]` that of the yield. The year's row also has `optimal_tilt`, the exceedance
        values and the two uncertainties; among several sites, it says how far `pvout` is behind the best one's.
        Settings that the rows of `sites` have, such as `tilt`, are columns too, and a capacity adds `energy_mwh`.
        `ghi_month_se` is the error of each month. With `measured`, the year's row also has the figures of the map
        alone, such as `map_ghi` and `map_pvout_p90`, and those of the `nearest_sensor` alone, such as `record_ghi`.
        `siamsun.plot` makes a page of the report.

    Examples
    --------
    >>> report = siamsun.site(13.73, 100.56, units="kWh")
    """

def site_series(
    lat: float | None = None,
    lon: float | None = None,
    *,
    crs: Any = None,
    elevation: float | None = None,
    sites: Any = None,
    reach: float = 30.0,
    height_units: str | None = None,
    terrain: Any = None,
    horizon: Any = None,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    model: str | None = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
    start: str | datetime.date | numpy.datetime64 | None = None,
    end: str | datetime.date | numpy.datetime64 | None = None,
    years: int = 1,
    step: str = "day",
    vars: str | Sequence[str] | None = None,
    member: int | None = 0,
    typical: str | bool | None = None,
    seed: int = 0,
    independent: bool = False,
    given: Any = None,
) -> pandas.DataFrame:
    """Simulate one member's weather at a place. `member=None` gives the expected values.

    The series equals `ensemble` at a cell whose centre is there. `siamsun.write` makes a weather file of a year of
    its hours.

    With `given` records the series is of real days, and its period follows theirs. The hours or days of a sensor within
    2 km stay as they were measured, and stations further off are kriged. Gaps are filled with the best guess or, if a
    `member` or a `seed` is given, with random weather that agrees with the records.

    Parameters
    ----------
    lat : float | None
        Latitude, in degrees north.
    lon : float | None
        Longitude, in degrees east.
    crs : Any
        The CRS of a table's eastings and northings, such as EPSG:32647 for UTM zone 47N (default: degrees).
    elevation : float | None
        The height of the site, for its air, in metres (default: that of a 9 km grid).
    sites : Any
        A table of places, each perhaps with its own plane and system, or a file of points or plots
        (default: the one place given).
    reach : float
        How far shadows are followed over a DEM, in km (default: 30.0).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    terrain : Any
        A DEM whose skyline shades each site; the tilt may then be surface (default: none).
    horizon : Any
        A table of the skyline's compass azimuths and elevations in degrees (default: none).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).
    start : str | datetime.date | None
        First Thai civil day, YYYY-MM-DD (default: 2023-01-01, or the records' first).
    end : str | datetime.date | None
        Last day, included (default: a year on, or the records' last).
    years : int
        How many years the period lasts, if no end is given (default: 1).
    step : str
        Hour, day, month or year (default: 'day').
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).
    member : int | None
        Which member of the ensemble the series is (default: 0).
    typical : str | bool | None
        One year of typical months, whose total is that of p50, p75, p90 or p99 (default: one member's
        weather).
    seed : int
        Random seed (default: 0).
    independent : bool
        Leave out persistence between days or years, as in the papers (default: False).
    given : Any
        Measured days of radiation that the members agree with; the period follows them (default: free
        weather).

    Returns
    -------
    pandas.DataFrame
        A column for each of `vars`, under the names that pvlib uses, indexed by the start of each step in Thai time.
        With a table of `sites`, a `site` column tells them apart. `attrs["units"]` and `attrs["pvout_units"]` name the
        units. Hours are by default in W/m²; they are means, so take the sun's position 30 minutes after the index.
        With `given`, the column `measured` is the share of each step that was measured at the site, from 0 to 1.

    Examples
    --------
    >>> hours = siamsun.site_series(13.73, 100.56, step="hour", years=2)
    """

def stations(
    name: str | None = None,
) -> pandas.DataFrame:
    """List the built-in station tables or, given a name, show that table.

    Parameters
    ----------
    name : str | None
        A built-in table to show (default: list them).

    Returns
    -------
    pandas.DataFrame
        Without a name, a row for each table with its `models`, `summary` and `source`. With one, a row for each
        station with its coefficients; `source` credits the row, and `inferred` names any value that is not as
        published or fitted.

    Examples
    --------
    >>> table = siamsun.stations("exell1984")
    """

def terrain(
    dem: Any,
    *,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    reach: float = 30.0,
    height_units: str | None = None,
    bbox: str | Sequence[float] | None = None,
    region: str | os.PathLike[str] | None = None,
    where: str | None = None,
    mask: bool = True,
    tilt: float | str = "surface",
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    model: str | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
) -> xarray.Dataset:
    """Map the long-term radiation and PV yield on a DEM's own grid, with its slopes and shadows.

    The DEM gives only the geometry: the climate does not change with it. Ground outside `bbox` or `region` still casts
    its shadow. `siamsun.write` makes of the maps a folder with a QGIS project.

    Parameters
    ----------
    dem : Any
        Heights of the ground or of roofs: a GeoTIFF or NetCDF with a CRS, or its tiles.
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    reach : float
        How far shadows are followed over a DEM, in km (default: 30.0).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    bbox : str | Sequence[float] | None
        The part to map, in the DEM's units or in degrees (default: all of it).
    region : str | os.PathLike[str] | None
        A province, or a file of polygons, to map (default: all of the DEM).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    mask : bool
        Leave the cells outside the region empty (default: True).
    tilt : float | str
        The plane for gti: the surface as it lies, optimal, or degrees (default: 'surface').
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).

    Returns
    -------
    xarray.Dataset
        Lazy float32 maps, each with its `units`. `ghi`, `gti`, `pvout` and `sun_hours` have twelve months, and
        `NAME_annual` is their mean. `slope`, `aspect`, `sky_view` and `shading_loss` are single maps.

    Examples
    --------
    >>> maps = siamsun.terrain("dem.tif", units="kWh")
    >>> files = siamsun.write(maps, "terrain")
    """

def validate(
    records: Any,
    *,
    calendar_months: bool = False,
    daily: bool = False,
    leave_one_out: bool = False,
    against: Any = None,
    remove_bias: bool = False,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
) -> pandas.DataFrame:
    """Score a model's monthly means against measured radiation.

    With `leave_one_out`, each station is predicted by a table fitted to the other stations' records or, if
    `stations` is given, by that table without its row there. If the records hold the sunshine or temperatures that
    the model runs on, they drive it. With `daily`, the estimate is that of `siamsun.estimate`: each station's days
    are kriged from the other stations' radiation on those days, and are scored by the day as well.

    Parameters
    ----------
    records : Any
        A table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of
        them.
    calendar_months : bool
        Score each station's mean of each calendar month, over its years (default: False).
    daily : bool
        Score real days, each kriged from the other stations' records of that day (default: False).
    leave_one_out : bool
        Predict each station from a table refitted without it (default: False).
    against : Any
        Another data set, at the same places, to score (default: the model).
    remove_bias : bool
        Scale the estimate to the measured mean first (default: False).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).

    Returns
    -------
    pandas.DataFrame
        A row for each station, with its means and stated errors in MJ/m²/day and its scores in percent.
        `attrs["overall"]` has the scores of all stations together. `siamsun.plot` draws them.

    Examples
    --------
    >>> scores = siamsun.validate("measured.csv", leave_one_out=True)
    >>> rmsd = scores.attrs["overall"]["annual_rmsd_pct"]
    """

def write(
    data: Any,
    path: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: Any = None,
    progress: bool = False,
    format: str | None = None,
) -> list[pathlib.Path]:
    """Write a Dataset, a table or a figure. The output appears whole or not at all, and never replaces an input.

    A Dataset goes to .nc, .tif or .zarr, or for the atlas and the terrain to a folder. A table goes to .csv or .gpkg,
    or for a site's hours to .epw. A figure goes to .png, .pdf or .svg.

    A Dataset is computed as it is written: on `scheduler`, which may also be a dask Client; on the current Client if
    there is one; or else on local threads.

    Parameters
    ----------
    data : Any
        A Dataset, which may have been sliced or reduced, a DataFrame or a Figure.
    path : str | os.PathLike[str]
        The file or folder to write, whose suffix picks the format.
    workers : int | None
        Local threads (default: all cores).
    scheduler : Any
        A dask scheduler, such as tcp://127.0.0.1:8786 (default: the current Client, if any).
    progress : bool
        Show a progress bar (default: False).
    format : str | None
        Sam, for a site's hours in the CSV of SAM (default: by the suffix).

    Returns
    -------
    list of pathlib.Path
        What was written. That is one file or folder, or a GeoTIFF for each variable and member.

    Examples
    --------
    >>> cube = siamsun.ensemble(res=0.5, members=20, step="month")
    >>> files = siamsun.write(cube.mean("realization").sel(time="2023-08"), "august.tif")
    """

def zones(
    region: str | os.PathLike[str] | None = None,
    *,
    where: str | None = None,
    name_field: str | None = None,
    res: float = 0.05,
    skip_invalid: bool = False,
    input_units: str | None = None,
    column: Mapping[str, str] | None = None,
    era: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    reference: Any = None,
    stations: Any = None,
    measured: Any = None,
    background: Any = None,
    method: str = "kriging",
    drift: bool = True,
    dem: Any = None,
    height_units: str | None = None,
    model: str | None = None,
    mount: str = "rack",
    losses: float = 14.0,
    dc_ac: float = 1.2,
    temp_coefficient: float = -0.37,
    wind_speed: float = 1.0,
    totals: bool = False,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    units: str | None = None,
    tilt: float | str = "optimal",
    vars: str | Sequence[str] | None = None,
    weather: Mapping[str, Any] | None = None,
    distribution: str = "skewed",
    hourly: str | None = None,
) -> pandas.DataFrame:
    """Average the annual maps over each of the 77 provinces, or over each polygon of the file `region`.

    Cells count by the area that they share with the polygon, so one smaller than a cell gets that cell's value.

    Parameters
    ----------
    region : str | os.PathLike[str] | None
        A province, in English or Thai, or a file of polygons (default: Thailand).
    where : str | None
        Picks features of the file of polygons, or else provinces, in OGR's SQL, such as "name = 'Pak
        Chong'" (default: all of them).
    name_field : str | None
        The attribute that names each polygon (default: the likeliest).
    res : float
        Cell size, on whose multiples edges fall, in degrees (default: 0.05).
    skip_invalid : bool
        Go on without impossible values, and count them (default: False).
    input_units : str | None
        MJ, kWh, Wh, cal/cm2, W or h; add /month for totals (default: what the header says).
    column : Mapping[str, str] | None
        Which column or NetCDF variable is which, such as ghi=SlrW_Avg (default: by its name).
    era : str | None
        Buddhist or western, for years of two digits (default: refused).
    positions : Any
        A second table with each station's lat and lon, or LAT,LON for the one place of records that state
        none (default: none).
    date_order : str | None
        Dmy or mdy, where 03/04/2024 could be either (default: the file's).
    decimal : str | None
        The decimal mark, where 1,234 could be either (default: the file's).
    reference : Any
        Long satellite or reanalysis records, or their normals, which carry short records to the long term
        (default: none).
    stations : Any
        Thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table (default: the
        model's own).
    measured : Any
        Records of your own sensors, which move the map near them and shrink its error (default: none).
    background : Any
        A pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12
        bands (default: thailand with the tables thailand2 and thailand, else none).
    method : str
        Kriging or idw, which also serves under 8 stations without a background (default: 'kriging').
    drift : bool
        Let kriging follow elevation, latitude and a background (default: True).
    dem : Any
        Your elevation model, GeoTIFF or NetCDF, for the drift (default: built in).
    height_units : str | None
        M or ft, for a DEM's heights (default: the file's, or m).
    model : str | None
        Exell, angstrom or temperature (default: exell, or what the input allows).
    mount : str
        Rack; roof, which is hotter; or tracker, on a north-south axis (default: 'rack').
    losses : float
        Losses to soiling, wiring and the like, in percent (default: 14.0).
    dc_ac : float
        The modules' peak power over the inverter's (default: 1.2).
    temp_coefficient : float
        Change of the modules' power for each K, in percent (default: -0.37).
    wind_speed : float
        The constant wind that cools the modules, in m/s (default: 1.0).
    totals : bool
        Give sums over each step, in place of daily means (default: False).
    azimuth : float
        The way that the plane faces, in degrees clockwise from north (default: 180.0).
    albedo : float
        Reflectance of the ground, from 0 to 1 (default: 0.2).
    units : str | None
        MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²) (default: MJ; W for hours; kWh for totals).
    tilt : float | str
        Tilt of the plane for gti and pvout, in degrees (default: 'optimal').
    vars : str | Sequence[str] | None
        The variables; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness, pvout, temp_air,
        temp_dew, wind_speed (default: the usual ones).
    weather : Mapping[str, typing.Any] | None
        Parameters of the weather, such as day_correlation=0.3 (default: as fitted).
    distribution : str
        Law of daily clearness: skewed, beta or binomial (default: 'skewed').
    hourly : str | None
        Hourly generator: shaped2, shaped, correlated, exell or huq (default: shaped2 with the table
        thailand2, else shaped).

    Returns
    -------
    pandas.DataFrame
        A row for each polygon, best first, with its own fields, its `area_km2`, and a `NAME_mean`, `NAME_min` and
        `NAME_max` for each of `vars`. `rank` goes by the mean of the first, `units` names the unit of radiation, and
        `geometry` holds shapely polygons in degrees.

    Examples
    --------
    >>> provinces = siamsun.zones(res=0.25, units="kWh")
    """
