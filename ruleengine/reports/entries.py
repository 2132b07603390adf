"""The entries of a rule's description, laid out for a terminal."""

from collections.abc import Iterable
from datetime import date

from ruleengine.reports.description import Entry
from ruleengine.reports.page import Page, Phrase, Styled

LABEL_WIDTH = 12


def write_entries(page: Page, entries: Iterable[Entry], indent: int = 0) -> None:
    for entry in entries:
        is_doubt = entry.key in ("assumption", "unconfirmed")
        page.write(Styled(entry.text, "warning" if is_doubt else ""), indent=indent, label=label(entry.label))
        for depth, text in (line for clause in entry.outline for line in clause.lines(1)):
            page.write(text, indent=indent, label=label("", depth))
        if entry.table:
            headings: list[Phrase] = [Styled(heading, "strong") for heading in entry.table.headings]
            page.table([headings, *entry.table.rows], indent + LABEL_WIDTH + 2)


def label(text: str, depth: int = 0) -> Styled:
    """What goes left of a line: the entry's label, and the bullet of a line in its outline."""
    return Styled(f"{text} ".ljust(LABEL_WIDTH) + ("  " * (depth - 1) + "- " if depth else ""), "faint")


def days(first: date | None, last: date | None) -> str:
    if first == last:
        return f"on {first} only"
    return f"from {first}" + (f" through {last}" if last not in (None, date.max) else "")
