"""Whether each option for reading records decided anything, and the notices about those that did not.

The steps of reading note a `Use` wherever an option settles what a file leaves open. A call may read several files,
and an option is needless only if none of them had a use for it.
"""

from collections.abc import Iterable

from siamsun.core.paths import listed
from siamsun.errors import notify
from siamsun.options.reading import RecordOptions
from siamsun.readers.tables.units import given_units
from siamsun.readers.tables.words import QUANTITIES

Use = str
"""An option's keyword, such as "era". Those that may be given for each role have it added, as in "column ghi"."""

# Why a table may have no use for each of the options that hold for all its columns.
_WHY_NEEDLESS = {
    "era": "no year of two digits was left in doubt",
    "date_order": "no date left the order of day and month in doubt",
    "decimal": "no number left the decimal mark in doubt",
    "positions": "the records state their own positions",
}


def use_for(keyword: str, role: str) -> Use:
    """Return the use of --column or of --input-units for one role."""
    return f"{keyword} {role}"


def contradiction(label: str, keyword: str, fact: str, outcome: str) -> Use:
    """Give notice that a `fact` of the file `label` contradicts an option, and of the `outcome`.

    The use that is returned accounts for the option, which then gets no second notice.
    """
    notify(f"{label}: {_flag(keyword)} contradicts the file, in which {fact}. {outcome}.")
    return keyword


def notify_of_needless_options(options: RecordOptions, uses: Iterable[Use], source: str = "") -> None:
    """Give notice of each option that was given, but is not among the `uses` of all the tables that were read.

    The tables of --measured are read apart from any others. Beside that option, the notice names the `source`.
    """
    uses = set(uses)
    needless = f"was not needed for {source}" if source and listed(options.get("measured")) else "was not needed"
    for keyword, reason in _WHY_NEEDLESS.items():
        if options.get(keyword) is not None and keyword not in uses:
            notify(f"{_flag(keyword)} {needless}: {reason}.")
    for role, name in (options.get("column") or {}).items():
        if use_for("column", role) not in uses:
            notify(f"--column {role}={name} {needless}: that column is taken without it.")
    texts = (options.get("input_units") or "").split(",")
    for text, unit in zip(texts, given_units(options.get("input_units")), strict=False):
        if not any(use_for("input_units", quantity) in uses for quantity in QUANTITIES if unit.suits(quantity)):
            notify(f"--input-units {text.strip()} {needless}: no column that could be in this unit lacks its own.")


def notify_of_options_for_tables(options: RecordOptions) -> None:
    """Give notice of each option that was given for records that are grids, but serves only tables."""
    for keyword in _WHY_NEEDLESS:
        if options.get(keyword) is not None:
            notify(f"{_flag(keyword)} was not used: it is for tables, and the records are a grid.")


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")
