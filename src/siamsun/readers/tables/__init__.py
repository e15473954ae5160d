"""One reader for station tables, records and site lists, in the forms in which people save them."""
