"""Interpolation from values at stations, or on a grid, to values anywhere. Arrays go in and arrays come out."""
