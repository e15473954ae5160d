"""Tables of sites and of plants, which are one kind of table. reading.py has their one reader."""
