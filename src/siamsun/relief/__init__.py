"""The lie of the land and what it does to light: arrays in, arrays out."""
