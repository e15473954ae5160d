"""The user's rasters, in any format that GDAL reads or as NetCDF.

`opening.open_raster_file` is the one way to open one, and returns a `file.RasterFile`. Only `gdal` and `netcdf` know
how the formats are read. On that description stand its uses: `sampling` at places, `grids` to copy or to read by
windows, `dem` for the kriging's drift, and `ground` for shadows. The last two check their heights in `heights`.
"""
