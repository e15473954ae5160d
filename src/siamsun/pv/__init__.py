"""From light and air to kilowatt-hours: arrays in, arrays out."""
