"""From values at stations to values anywhere: arrays in, arrays out."""
