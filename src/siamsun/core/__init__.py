"""Plain values that all layers share: grids, cells, periods, records and variables."""
