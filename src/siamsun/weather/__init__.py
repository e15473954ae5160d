"""Random weather: arrays in, arrays out."""
