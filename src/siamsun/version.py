"""The release, and the version of the formats that it writes."""

__version__ = "0.1.0"

# Raised only when a stored table or cube would be misread without a migration.
FORMAT_VERSION = 1
