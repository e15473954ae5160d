"""Finding the faults of radiation sensors in their records."""
