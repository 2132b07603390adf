"""CSV and its kin: finding the separator and the header, and cutting the rest into blocks."""

import re
from collections.abc import Collection, Iterator
from contextlib import closing
from itertools import chain

from ruleengine.tables.dialect import Block, Dialect, readable
from ruleengine.tables.source import HEAD_BYTES, LINE_BYTES, Source
from ruleengine.tables.table import TITLE_ROWS, Record, Table, folded, likeness, no_header, trimmed

# A tab comes first so that a file of one column keeps the comma of `10,5`.
_SEPARATORS = "\t,;|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"])"?[,;\t]*', re.IGNORECASE | re.ASCII)


class Delimited(Table):
    stores_numbers = False

    def __init__(self, source: Source, names: Collection[str]) -> None:
        lines = _first_lines(source)
        hint = _SEPARATOR_LINE.fullmatch(lines[0])
        wanted = {folded(name) for name in names}
        best, header, self.separator, self._header_lines = (0, 0), [""], ",", 0
        for index in range(min(len(lines), TITLE_ROWS)):
            for separator in hint[1] + _SEPARATORS if hint else _SEPARATORS:
                cells, count = Dialect(separator, 0).row_at(lines, index)
                if cells and (score := likeness(trimmed(cells), wanted)) > best:
                    best, header, self.separator, self._header_lines = score, cells, separator, index + count
            if best[0] == len(wanted):
                break
        if not self._header_lines:
            raise no_header(source, names, next((readable(line) for line in lines if line.strip()), None))
        super().__init__(source, [readable(name).strip() for name in trimmed(header)])
        self.dialect = Dialect(self.separator, len(self.header))

    def records(self) -> Iterator[Record]:
        return chain.from_iterable(map(self.dialect.records, self.blocks(LINE_BYTES)))

    def blocks(self, size: int) -> Iterator[Block]:
        """The rows under the header and above any trailer, about `size` bytes at a time."""
        held = None
        for block in self._blocks(size):
            if self._has_rows(block):
                if held:
                    yield held
                held = block
        if held:
            yield self._without_trailer(held)

    def _blocks(self, size: int) -> Iterator[Block]:
        data, line = b"", 1
        for chunk in self.source.chunks(size):
            data += chunk
            while line <= self._header_lines and (end := data.find(b"\n") + 1):
                data, line = data[end:], line + 1
            if line > self._header_lines and (end := self.dialect.last_boundary(data)):
                block, data = Block(data[:end], line), data[end:]
                yield block
                line += block.data.count(b"\n")
            if len(data) - data.rfind(b"\n") > LINE_BYTES:
                raise self.source.long_line(line)
        if line > self._header_lines:
            yield Block(data, line)

    def _has_rows(self, block: Block) -> bool:
        return bool(re.search(rb'[^\s"' + re.escape(self.dialect.separator.encode()) + rb"]", block.data))

    def _without_trailer(self, block: Block) -> Block:
        end = len(block.data.rstrip(b' \t\r\n"' + self.dialect.separator.encode()))
        start = block.data.rfind(b"\n", 0, end) + 1
        tail = Block(block.data[start:], block.line + block.data.count(b"\n", 0, start))
        last = next(self.dialect.records(tail), None)
        if last and tail.data.count(b'"') % 2 == 0 and self.skips_trailer(last):
            return Block(block.data[:start], block.line)
        return block


def _first_lines(source: Source) -> list[str]:
    data = b""
    with closing(source.chunks(HEAD_BYTES)) as chunks:
        for chunk in chunks:
            data += chunk
            if data.count(b"\n") > TITLE_ROWS or len(data) > LINE_BYTES:
                break
    return data.decode(errors="surrogateescape").replace("\r\n", "\n").split("\n", 2 * TITLE_ROWS)[: 2 * TITLE_ROWS]
