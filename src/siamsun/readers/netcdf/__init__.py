"""The user's NetCDF files, read by the rules of the CF conventions."""
