"""Values that cannot be right, gathered so that the user sees the first few at once."""

from collections.abc import Callable

import numpy as np

from siamsun.errors import InputError, counted, notify

_SHOWN = 5


class Problems:
    def __init__(self, label: str) -> None:
        self.label, self.count = label, 0
        self._first: list[tuple[int, str]] = []

    def add(self, wrong: np.ndarray, rows: np.ndarray, describe: Callable[[int], str]) -> None:
        """Note the entries that `wrong` marks. `describe` takes an entry's index, and says what is wrong with it."""
        found = np.flatnonzero(wrong)
        self.count += found.size
        earliest = found[np.argsort(rows[found], kind="stable")[:_SHOWN]]
        self._first = sorted([*self._first, *((int(rows[i]), describe(int(i))) for i in earliest)])[:_SHOWN]

    def settle(self, skip: bool) -> None:
        """Stop with the list or, if the user said to go on without them, say how many there were."""
        if not self.count:
            return
        lines = "".join(f"\n  row {row}, {text}" for row, text in self._first)
        lines += f"\n  and {self.count - len(self._first):,} more" if self.count > len(self._first) else ""
        if not skip:
            raise InputError(
                f"{self.label} has {counted(self.count, 'invalid value')}:{lines}\n"
                "Correct the file, or add --skip-invalid to go on without them."
            )
        notify(f"{self.label}: skipped {counted(self.count, 'invalid value')}:{lines}")
