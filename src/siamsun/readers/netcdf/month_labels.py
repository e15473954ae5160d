"""Which month each of twelve labels stands for, such as "2022-07-16", "July (07)", "ก.ค." or "srad_07"."""

import re
from collections.abc import Sequence

import numpy as np

from siamsun.readers.tables.words import MONTHS, plain, squashed

_YEAR = r"(?P<year>(1[89]|2\d)\d\d)"
# The forms of a date, in the order in which they are tried. The last is that of the United States.
_DATES = [
    re.compile(rf"(?<!\d){form}(?!\d)")
    for form in (
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)?",
        rf"{_YEAR}[-_./m](?P<month>\d\d?)([-_./](?P<day>\d\d?))?",
        rf"(?P<day>\d\d?)[-./](?P<month>\d\d?)[-./]{_YEAR}",
        rf"(?P<month>\d\d?)[-./](?P<day>\d\d?)[-./]{_YEAR}",
    )
]
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
_WORD = re.compile(r"[a-z]+|[ก-๎][ก-๎.]*")
# A number, with the word before it. The day of a unit, as in "kWh/m2/day 07", is no such word.
_COUNT = re.compile(r"(?:(?<![/a-z])(?<!per )(?P<word>[a-z]+|[ก-๎]+)[\s_=:.#-]*)?(?P<number>\d+)(?:\.0(?!\d))?")
_FIRST_YEAR, _LAST_YEAR = 1800, 2999
_SHORTEST_MONTH_DAYS, _LONGEST_MONTH_DAYS = 28, 31

# What these words count is not months.
_OTHER_THAN_MONTHS = re.compile(
    r"(year|yr|day|date|doy|dayofyear|week|hour|member|mem|realization|realisation|number|ensemble|ens|run|sample|model"
    r"|scenario|level|lev|plev|height|depth|quantile|percentile|variable)s?|ปี|วัน|วันที่"
)
# These words count bands in the order of some file, which says nothing of their months.
_POSITIONS = ("band", "b", "layer", "lyr")


def months_in(labels: Sequence[str], dimension: str) -> list[int] | None:
    """Return the month of each label, counting January as 0, or None unless every month of the year is there once."""
    texts = [plain(label) for label in labels]
    months = _named_months(texts) or _dated_months(texts)
    if months is None and not _counts_other_things(texts, dimension):
        months = _numbered_months(texts)
    return months if months and sorted(months) == list(range(12)) else None


def are_other_than_months(labels: Sequence[str], dimension: str) -> bool:
    """Say whether labels that `months_in` rejects, along a dimension of that name, plainly stand for something else."""
    texts = [plain(label) for label in labels]
    if _counts_other_things(texts, dimension):
        return True
    if len(set(texts)) == 1:
        return False
    if _named_months(texts) or _dated_months(texts):
        return True
    for word, numbers in _counts(texts):
        are_years = len(set(numbers)) > 2 and min(numbers) >= _FIRST_YEAR and max(numbers) <= _LAST_YEAR
        if are_years or _OTHER_THAN_MONTHS.fullmatch(word):
            return True
    return False


def are_positions(labels: Sequence[str]) -> bool:
    """Say whether labels are all alike, or only number the bands."""
    texts = [plain(label) for label in labels]
    return len(set(texts)) == 1 or any(word in _POSITIONS for word, _ in _counts(texts))


def _counts_other_things(texts: Sequence[str], dimension: str) -> bool:
    """Say whether the dimension is named for something else than months, or the texts differ in the time of day."""
    times_of_day = {match[0] for text in texts if (match := _TIME_OF_DAY.search(text))}
    return len(times_of_day) > 1 or bool(_OTHER_THAN_MONTHS.fullmatch(dimension.lower()))


def _named_months(texts: Sequence[str]) -> list[int] | None:
    """Return the month that each text names, or None if some text names none."""
    months = []
    for text in texts:
        words = [squashed(word.removeprefix("เดือน")) for word in _WORD.findall(text)]
        named = [MONTHS[word] for word in words if word in MONTHS]
        if not named:
            return None
        months.append(named[0] - 1)
    return months


def _dated_months(texts: Sequence[str]) -> list[int] | None:
    """Return the month of the date in each text, or None unless all have one in the same form, and some differ."""
    for form in _DATES:
        matches = [match for text in texts if (match := form.search(text))]
        months = [int(match["month"]) - 1 for match in matches]
        are_dates = len(matches) == len(texts) and min(months) >= 0 and max(months) < 12
        if not are_dates or len({match[0] for match in matches}) == 1:
            continue
        first_days = np.array([f"{match['year']}-{int(match['month']):02d}" for match in matches], "datetime64[D]")
        days = first_days + np.array([int(match["day"] or 1) - 1 for match in matches])
        gaps = np.diff(days).astype(int)
        if len(set(months)) < 12 and gaps.min() >= _SHORTEST_MONTH_DAYS and gaps.max() <= _LONGEST_MONTH_DAYS:
            # Even steps of 30 days from 1 January fall twice in that month, but their middles do not.
            return ((days + 15).astype("datetime64[M]").astype(int) % 12).tolist()
        return months
    return None


def _numbered_months(texts: Sequence[str]) -> list[int] | None:
    """Return the months of texts that are numbered from 1 to 12 or from 0 to 11, unless they count something else."""
    for word, numbers in _counts(texts):
        first = min(numbers)
        is_twelve = first in (0, 1) and sorted(numbers) == list(range(first, first + 12))
        if is_twelve and word not in _POSITIONS and not _OTHER_THAN_MONTHS.fullmatch(word):
            return [number - first for number in numbers]
    return None


def _counts(texts: Sequence[str]) -> list[tuple[str, list[int]]]:
    """Return each number that differs between the texts: the word before it, and its value in each text."""
    counts = []
    for matches in zip(*(_COUNT.finditer(text) for text in texts), strict=False):
        numbers = [int(match["number"]) for match in matches]
        if len(set(numbers)) > 1:
            counts.append((matches[0]["word"] or "", numbers))
    return counts
