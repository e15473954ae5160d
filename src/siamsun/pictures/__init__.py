"""Maps, charts and report pages as matplotlib figures. Nothing here writes a file."""
