"""Finding facts in the lines of text with which a file begins.

What is missing raises a ValueError, whose text becomes the cause in the message about a damaged file.
"""

import re

from siamsun.readers.tables.rows import Reading


def lines_of(reading: Reading) -> list[str]:
    """Return the first rows of a file as lines of text again, without the commas or semicolons that pad them."""
    delimiter = reading.delimiter or ","
    return [delimiter.join(cells).rstrip(",; ") for cells in reading.head]


def stated(lines: list[str], pattern: str, what: str) -> str:
    """Return what the group of a pattern holds in the first line that has it, in any letter case.

    `what` names the fact in the error, if no line has it.
    """
    for line in lines:
        match = re.search(pattern, line, re.IGNORECASE)
        if match:
            return match[1]
    raise ValueError(f"it does not state its {what}")


def row_of(lines: list[str], pattern: str, what: str) -> int:
    """Return the index of the first line that begins with a pattern. `what` names that line in the error."""
    for index, line in enumerate(lines):
        if re.match(pattern, line):
            return index
    raise ValueError(f"it has no {what}")
