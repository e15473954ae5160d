"""From Datasets, tables and figures to files, each of which appears whole or not at all."""
