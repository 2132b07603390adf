"""Sets of a block's rows. All rows and none are True and False, so that they cost nothing and can be tested for."""

from collections.abc import Callable, Iterable
from functools import reduce

import polars as pl

# A Series here has no nulls, and holds both values.
Mask = pl.Series | bool

# Takes the rows whose values columns can't hold, which the interpreter will decide.
Spill = Callable[[Mask], None]


def mask_of(flags: pl.Series) -> Mask:
    """The rows where a Boolean column is true. A column of one row stands for all."""
    if flags.has_nulls():
        flags = flags.fill_null(False)
    return flags.any() and (flags.all() or flags)


def present(column: pl.Series) -> Mask:
    nulls = column.null_count()
    return not nulls or (nulls < len(column) and column.is_not_null())


def both(one: Mask, other: Mask) -> Mask:
    if isinstance(one, bool):
        return one and other
    if isinstance(other, bool):
        return other and one
    if one is other:
        return one
    flags = one & other
    return flags.any() and flags


def either(one: Mask, other: Mask) -> Mask:
    if isinstance(one, bool):
        return one or other
    if isinstance(other, bool):
        return other or one
    flags = one | other
    return flags.all() or flags


def without(rows: Mask, others: Mask) -> Mask:
    if rows is False or rows is others:
        return False
    return both(rows, not others if isinstance(others, bool) else ~others)


def union(masks: Iterable[Mask]) -> Mask:
    return reduce(either, masks, False)


def count(rows: Mask, height: int) -> int:
    return height * rows if isinstance(rows, bool) else int(rows.sum())


def first(rows: Mask) -> int:
    return 0 if isinstance(rows, bool) else rows.arg_max() or 0


def positions(rows: Mask, height: int) -> pl.Series:
    return kept(pl.int_range(height, dtype=pl.UInt32, eager=True), rows)


def kept(column: pl.Series, rows: Mask) -> pl.Series:
    if isinstance(rows, bool):
        return column if rows else column.clear()
    return column.filter(rows)


def chosen(rows: Mask, then: pl.Series, otherwise: pl.Series) -> pl.Series:
    """Either column may be of one row, which stands for all."""
    if isinstance(rows, bool):
        return then if rows else otherwise
    return then.zip_with(rows, otherwise)


def filled(column: pl.Series, height: int) -> pl.Series:
    return column if len(column) == height else column.new_from_index(0, height)


def flags_of(rows: Mask, height: int) -> pl.Series:
    return filled(pl.Series([rows]), height) if isinstance(rows, bool) else rows


def woven(pieces: Iterable[tuple[Mask, pl.Series]], dtype: pl.DataType, height: int) -> pl.Series:
    """One column from pieces, each of one value or of a value for each of its rows. Other rows are null."""
    parts = [pl.Series([None], dtype=dtype)]
    index, offset = whole(0), 1
    for rows, piece in pieces:
        if rows is True:
            return filled(piece, height)
        if rows is not False:
            at = whole(offset) if len(piece) == 1 else rows.cast(pl.UInt32).cum_sum() + whole(offset - 1)
            index, offset = at.zip_with(rows, index), offset + len(piece)
            parts.append(piece)
    return filled(pl.concat(parts, rechunk=True)[index], height)


def whole(number: int) -> pl.Series:
    """An index, as a column of one row."""
    return pl.Series([number], dtype=pl.UInt32)
