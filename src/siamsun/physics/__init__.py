"""Sun, sky and the empirical models: arrays in, arrays out. Angles are in degrees unless stated."""
