"""A model, its stations and their interpolation. Fitted once, they give the mean clearness at any place on any day."""
