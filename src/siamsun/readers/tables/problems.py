"""Values that cannot be right, gathered so that the user sees the first few at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from siamsun.errors import InputError, counted, notify

_MOST_SHOWN = 5


class _Problem(NamedTuple):
    """One invalid value. Problems sort by their rows."""

    row: int
    description: str


class Problems:
    """The invalid values of one table. All are counted, and those in the earliest rows are described."""

    def __init__(self, label: str) -> None:
        """Begin with no problems. `label` is what messages call the table."""
        self.label = label
        self.count = 0
        self._shown: list[_Problem] = []

    def add(self, wrong: np.ndarray, rows: np.ndarray, describe: Callable[[int], str]) -> None:
        """Note the entries that the mask `wrong` marks.

        `rows` has the number of each entry's row. `describe` takes an entry's index, and says what is wrong with it.
        It is called at once, and only for the few entries that may be shown.
        """
        entries = np.flatnonzero(wrong)
        self.count += entries.size
        by_row = np.argsort(rows[entries], kind="stable")
        earliest = entries[by_row[:_MOST_SHOWN]]
        problems = [_Problem(int(rows[entry]), describe(entry)) for entry in earliest.tolist()]
        self._shown = sorted(self._shown + problems)[:_MOST_SHOWN]

    def settle(self, skip: bool) -> None:
        """Raise an InputError that lists any problems, or only give notice of them if the user said to `skip` them."""
        if not self.count:
            return
        total = counted(self.count, "invalid value")
        listing = "".join(f"\n  row {problem.row}, {problem.description}" for problem in self._shown)
        not_shown = self.count - len(self._shown)
        if not_shown > 0:
            listing += f"\n  and {not_shown:,} more"
        if not skip:
            raise InputError(
                f"{self.label} has {total}:{listing}\nCorrect the file, or add --skip-invalid to go on without them."
            )
        notify(f"{self.label}: skipped {total}:{listing}")
