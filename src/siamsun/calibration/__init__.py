"""Fitting the models to measurements, and scoring them."""
