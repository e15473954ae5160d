"""From a request to a lazy Dataset: the area is cut into tiles, and each tile works out its own values."""
