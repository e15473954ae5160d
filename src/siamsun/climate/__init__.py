"""A model, its stations and their interpolation, fitted once: the mean clearness at any place on any day."""
