"""YAML nodes that know where they were written. They are plain str, dict and list to everything else."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from ruleengine.diagnostics import Place

_LINE_BREAK = re.compile("[\n\x85\u2028\u2029]")


class File:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def lines(self) -> list[str]:
        return _LINE_BREAK.split(self.text)

    def place(self, line: int, column: int, length: int = 1) -> Place:
        """The place at a line and column that count from 0, as YAML's do."""
        source = self.lines[line] if line < len(self.lines) else ""
        return Place(self.name, line + 1, column + 1, length, source)


class Text(str):
    """A scalar, as text whatever it looks like. `start` and `end` are (line, column) from 0."""

    __slots__ = ("end", "file", "start", "style")
    file: File
    start: tuple[int, int]
    end: tuple[int, int]
    style: str

    @property
    def is_null(self) -> bool:
        return not self.style and self in ("null", "~", "")

    @property
    def place(self) -> Place:
        return Span(self, 0, len(self)).place

    def written(self) -> Iterator[tuple[str, int, int]]:
        """Each character between the scalar's quotes or below its block header, with its line and column."""
        line, column = self.start
        if self.style in ("|", ">"):
            line, column = line + 1, 0
        elif self.style:
            column += 1
        for number, source in enumerate(self.file.lines[line : self.end[0] + 1], line):
            stop = self.end[1] if number == self.end[0] else len(source)
            for at in range(column if number == line else 0, min(stop, len(source))):
                yield source[at], number, at


class Span(NamedTuple):
    """A stretch of a scalar's value, such as a part of an expression."""

    text: Text
    start: int
    end: int

    @property
    def source(self) -> str:
        return " ".join(self.text[self.start : self.end].split())

    @property
    def place(self) -> Place:
        # Folding and escapes only drop characters or change blanks, so the value is a subsequence of the source.
        written = self.text.written()
        spots = []
        last = None
        for offset, character in enumerate(self.text[: self.end]):
            if not character.isspace():
                last = next((spot for spot in written if spot[0] == character), last)
                if last and offset >= self.start:
                    spots.append(last)
        if not spots:
            return self.text.file.place(last[1], last[2] + 1) if last else self.text.file.place(*self.text.start)
        _, line, column = spots[0]
        return self.text.file.place(line, column, max(at for _, on, at in spots if on == line) - column + 1)


class Mapping(dict[Any, Any]):
    """`faults` holds the keys at or below which the schema found a fault; None stands for a missing key."""

    __slots__ = ("end", "faults", "file", "start")
    file: File
    start: tuple[int, int]
    end: tuple[int, int]
    faults: frozenset[str | None]

    def key(self, name: str) -> Text:
        key: Text = next(key for key in self if key == name)
        return key

    def sound(self, name: str, default: Any = None) -> Any:
        """The value of a key, unless it is absent or the schema found a fault in it."""
        return default if name in self.faults else self.get(name, default)

    @property
    def place(self) -> Place:
        return self.key(next(iter(self))).place if self else self.file.place(*self.start)


class Sequence(list[Any]):
    __slots__ = ("end", "file", "start")
    file: File
    start: tuple[int, int]
    end: tuple[int, int]

    @property
    def place(self) -> Place:
        return self.file.place(*self.start)


def plain(node: Any) -> Any:
    """A node as built-in str, dict and list, with None for a bare `null`."""
    if isinstance(node, dict):
        return {str(key): plain(value) for key, value in node.items()}
    if isinstance(node, list):
        return [plain(item) for item in node]
    return None if node.is_null else str(node)
