"""The user's rasters: files that GDAL reads, NetCDF files, xarray objects, or tiles of any of them.

`opening.open_raster_file` is the one way to open one, and returns a `file.RasterFile`. Only `gdal`, `netcdf` and
`mosaic` know how they are read. On that description stand its uses: `sampling` at places, `grids` to copy its cells,
`dem` for the kriging's drift, and `ground` for shadows. The last two get their heights, checked, from `heights`.
"""
