"""Records that state no place, and so are taken to be of a sensor at the one site of a request."""

from collections.abc import Callable

import numpy as np

from siamsun.core.records import Records
from siamsun.errors import InputError, tell
from siamsun.options.reading import RecordOptions


def read_at_site(
    read: Callable[[RecordOptions], Records], options: RecordOptions, lat: np.ndarray, lon: np.ndarray
) -> Records:
    """Return what `read` gives with the options. If there is one site, records that state no place take the site's."""
    try:
        return read(options)
    except InputError as error:
        if "--positions" not in str(error) or options["positions"] is not None or lat.size != 1:
            raise
    records = read({**options, "positions": (float(lat[0]), float(lon[0]))})
    tell("records that state no place were taken for a sensor at the site")
    return records
