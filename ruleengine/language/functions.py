"""The built-in functions and comparisons, each declared once."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from ruleengine.values import arithmetic

_STEPPED = (("decimal", "decimal"), ("integer", "integer"), ("timestamp", "duration"), ("duration", "duration"))
_ORDERED = tuple((kind, kind) for kind in ("decimal", "integer", "date", "time", "timestamp", "duration"))


class Function(NamedTuple):
    """`reads` is the call in English, with {0} and {1} for its arguments, or {all} for the list of them."""

    usage: str
    reads: str
    apply: Callable[..., Any]
    signatures: tuple[tuple[str, ...], ...]
    variadic: bool = False
    is_test: bool = False


FUNCTIONS = {
    "round_down": Function(
        "round_down(x, step)", "{0} rounded down to a multiple of {1}", arithmetic.round_down, _STEPPED
    ),
    "round_up": Function("round_up(x, step)", "{0} rounded up to a multiple of {1}", arithmetic.round_up, _STEPPED),
    "round_nearest": Function(
        "round_nearest(x, step)", "{0} rounded to the nearest multiple of {1}", arithmetic.round_nearest, _STEPPED
    ),
    "multiple_of": Function(
        "multiple_of(x, step)", "{0} is a multiple of {1}", arithmetic.multiple_of, _STEPPED, is_test=True
    ),
    "min": Function("min(x, y, …)", "the least of {all}", min, _ORDERED, variadic=True),
    "max": Function("max(x, y, …)", "the greatest of {all}", max, _ORDERED, variadic=True),
    "abs": Function(
        "abs(x)", "the absolute value of {0}", arithmetic.absolute, (("decimal",), ("integer",), ("duration",))
    ),
}

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

# What each question about a name takes.
PROBES = {"given": "fact", "looked_up": "fact", "loaded": "reference table", "changed": "state variable"}
