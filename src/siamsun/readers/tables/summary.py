"""The line on standard error that says how a table was read, and names every column that was not used."""

from collections.abc import Iterable

from siamsun.errors import tell


def tell_read(label: str, kind: str, facts: Iterable[str], unused: Iterable[str]) -> None:
    """Tell the user that the source `label` was read as a `kind` of table, with these facts about it.

    The line ends with all the titles of the columns, or the names of the fields, that are `unused`.
    """
    parts = list(facts)
    titles = [repr(title) for title in unused]
    if titles:
        parts.append(f"not used: {', '.join(titles)}")
    tell(f"read {label} as {kind}: {'; '.join(parts)}")
