"""The language's operators and functions, on cases."""

import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import reduce
from itertools import product
from math import prod
from typing import Any

import polars as pl

from ruleengine.columns import numbers, units
from ruleengine.columns.cases import (
    FEW,
    Cases,
    always,
    as_numbers,
    as_texts,
    is_column,
    is_textual,
    joined,
    spelled,
    spilling,
)
from ruleengine.columns.masks import Mask, Spill, both, mask_of, union, without
from ruleengine.columns.numbers import Numbers
from ruleengine.columns.trace import Fault, Trace
from ruleengine.language import tree
from ruleengine.language.functions import COMPARISONS, FUNCTIONS
from ruleengine.values import arithmetic

_COMBINATIONS = 64
_ARITHMETIC = {"+": numbers.add, "-": numbers.subtract, "*": numbers.multiply}
_ZERO = numbers.constant(0)
_DAY = numbers.constant(units.DAY)


def compare(expr: tree.Compare, left: Cases, right: Cases, reach: Mask, trace: Trace) -> Mask:
    test, kind = COMPARISONS[expr.operator], expr.left.type.kind
    if kind == "boolean" or _are_few_constants((left, right)):
        matches = ((rows, [own for own, other in left if test(other, value)]) for rows, value in right)
        return both(reach, union(both(rows, union(found)) for rows, found in matches if found))
    if is_textual(kind):
        return both(reach, mask_of(test(as_texts(left), as_texts(right))))
    spill = spilling(trace.spill, reach)
    return both(reach, numbers.compare(test, as_numbers(left, spill), as_numbers(right, spill), spill))


def is_among(cases: Cases, options: Sequence[Any], reach: Mask, trace: Trace) -> Mask:
    found = []
    for rows, value in cases:
        if not is_column(value):
            found.append(value in options and rows)
        elif (rows := both(rows, reach)) is not False:
            found.append(both(rows, _matching(value, options, spilling(trace.spill, rows))))
    return both(reach, union(found))


def widened(cases: Cases) -> Cases:
    return tuple((rows, Decimal(value) if isinstance(value, int) else value) for rows, value in cases)


def apply(expr: tree.Expr, operands: Sequence[Cases], reach: Mask, trace: Trace, height: int) -> Cases:
    """The value of an Arithmetic, a Call or a Negate."""
    if _are_few_constants(operands):
        return _apply_to_constants(_function(expr), operands, reach, trace)
    spill = spilling(trace.spill, reach)
    columns = [as_numbers(cases, spill) for cases in operands]
    if isinstance(expr, tree.Arithmetic):
        if expr.operator != "/":
            return always(_in_range(_calculate(expr.signature, *columns, spill=spill), expr.type.kind, spill))
        trace.fail(Fault(), both(reach, numbers.compare(operator.eq, columns[1], _ZERO, spill)))
        return always(numbers.divide(columns[0], columns[1], spill))
    if not isinstance(expr, tree.Call):
        return always(numbers.negate(numbers.within(columns[0], numbers.LARGEST, spill)))
    if expr.function == "abs":
        return always(numbers.absolute(numbers.within(columns[0], numbers.LARGEST, spill)))
    if expr.function in ("min", "max"):
        test = operator.lt if expr.function == "min" else operator.gt
        return always(reduce(lambda held, rival: numbers.extreme(test, held, rival, spill), columns))
    if expr.function not in ("round_down", "round_up", "round_nearest", "multiple_of"):
        spill(True)
        return ()
    value, step = columns[0], numbers.exact(columns[1], spill)
    step_kind = expr.arguments[1].type.kind
    bad_step = Fault((lambda spill: "the step is " + spelled(operands[1], step_kind, height, spill) + ", and must",))
    trace.fail(bad_step, both(reach, numbers.compare(operator.le, step, _ZERO, spill)))
    return _stepped(expr, value, step, spill)


def _are_few_constants(operands: Sequence[Cases]) -> bool:
    combinations = prod(map(len, operands))
    if not combinations:
        return True
    is_few = combinations <= max(_COMBINATIONS, *map(len, operands))
    return is_few and not any(is_column(value) for cases in operands for _, value in cases)


def _function(expr: tree.Expr) -> Callable[..., Any]:
    if isinstance(expr, tree.Arithmetic):
        return arithmetic.OPERATIONS[expr.signature][1]
    return FUNCTIONS[expr.function].apply if isinstance(expr, tree.Call) else arithmetic.negate


def _apply_to_constants(function: Callable[..., Any], operands: Sequence[Cases], reach: Mask, trace: Trace) -> Cases:
    results = []
    for combination in product(*operands):
        if (rows := reduce(both, (rows for rows, _ in combination), reach)) is not False:
            try:
                results.append((rows, function(*(value for _, value in combination))))
            except ArithmeticError:
                trace.fail(Fault(), rows)
    return joined(results)


def _matching(column: Numbers | pl.Series, options: Sequence[Any], spill: Spill) -> Mask:
    if isinstance(column, pl.Series):
        if len(options) > FEW // 2:
            return mask_of(column.is_in(list(options)))
        return union(mask_of(column == option) for option in options)
    return union(numbers.compare(operator.eq, column, as_numbers(always(one), spill), spill) for one in options)


def _calculate(signature: tuple[str, str, str], left: Numbers, right: Numbers, *, spill: Spill) -> Numbers:
    """Moving a date by part of a day, or a duration by part of a microsecond, is left for the interpreter to word."""
    if signature[0] == "date" and signature[2] == "duration":
        right = _whole(numbers.divide(right, _DAY, spill), spill)
    result = _ARITHMETIC[signature[1]](left, right, spill)
    if signature == ("date", "-", "date"):
        return numbers.multiply(result, _DAY, spill)
    return _whole(result, spill) if "duration" in signature else result


def _whole(column: Numbers, spill: Spill) -> Numbers:
    if column.scale:
        column, lost = numbers.shortened(column, column.scale)
        spill(lost)
    return numbers.measured(column.units)


def _in_range(column: Numbers, kind: str, spill: Spill) -> Numbers:
    if kind not in units.RANGES:
        return column
    column, outside = numbers.between(column, *units.RANGES[kind])
    spill(outside)
    return column


def _stepped(expr: tree.Call, value: Numbers, step: Numbers, spill: Spill) -> Cases:
    midnight = numbers.rounded("down", value, _DAY, spill) if expr.arguments[0].type.kind == "timestamp" else None
    value = numbers.subtract(value, midnight, spill) if midnight else value
    if expr.function == "multiple_of":
        holds = numbers.is_multiple(value, step, spill)
        return joined([(holds, True), (without(True, holds), False)])
    result = numbers.rounded(expr.function.removeprefix("round_"), value, step, spill)
    return always(_in_range(numbers.add(midnight, result, spill) if midnight else result, expr.type.kind, spill))
