"""Values that a table marks as forecasts, with which Meteostat and others fill the gaps in measurements."""

import re

import numpy as np

from siamsun.errors import counted, notify
from siamsun.readers.tables.sheet import Sheet
from siamsun.readers.tables.words import SOURCE_ROLES, plain

# How a source is known for a forecast, as dwd_mosmix and metno_forecast are. A cell may list several sources.
_FORECAST = re.compile("mosmix|forecast|พยากรณ์")


def empty_forecasts(sheet: Sheet) -> None:
    """Make gaps of the values that have a forecast among their sources, with a notice.

    A column of sources that marks none is taken out of the sheet, and so counts as unused.
    """
    counts = []
    for quantity, source_role in SOURCE_ROLES.items():
        if source_role not in sheet.data:
            continue
        names_forecast = np.array([bool(_FORECAST.search(plain(text))) for text in sheet.texts])
        values = sheet.data[quantity]
        is_forecast = names_forecast[sheet.data[source_role]] & np.isfinite(values)
        if is_forecast.any():
            values[is_forecast] = np.nan
            counts.append(f"{counted(int(is_forecast.sum()), 'value')} of {sheet.column(quantity).title}")
        else:
            del sheet.data[source_role]
    if counts:
        notify(
            f"{sheet.label}: what it marks as forecasts is not measured, and was taken for gaps: {', '.join(counts)}."
        )
