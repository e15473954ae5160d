"""Frozen values in, numbers out. The engine sees no option and knows no product.

A `Simulation` (simulation.py) at some cells makes a `Tile` (tile.py). days.py has the function of each variable on a
batch of days, and blocks.py runs those over a period. graph.py lays tiles and blocks out for dask.

The rest are built on blocks.py: the long-term layers (layers.py), a typical year (typical.py) and many plants
together (fleet.py). terrain.py maps the ground of a DEM, and fused.py speeds up the two usual ensembles.
"""
