"""From files, and from the data that ship with the package, to plain values."""
