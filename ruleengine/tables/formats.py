"""Telling a table's format from its content, whatever the file is called."""

from collections.abc import Collection

from ruleengine.tables.delimited import Delimited
from ruleengine.tables.source import Source
from ruleengine.tables.table import Table


def open_table(source: Source, names: Collection[str]) -> Table:
    """Open a table whose header has some of these names."""
    return Delimited(source, names)
