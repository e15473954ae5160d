"""From light and air to kilowatt-hours: arrays in, arrays out. The head of output.py lists the steps."""
