"""From a block of rows to their answers."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import Any

import polars as pl

from ruleengine.columns import outputs, units
from ruleengine.columns.cases import Cases, as_numbers, other_than, where
from ruleengine.columns.cells import CellReader, normal, python_values
from ruleengine.columns.decisions import decide
from ruleengine.columns.evaluation import Block, Entangled, Evaluation
from ruleengine.columns.lookups import Index
from ruleengine.columns.masks import (
    Mask,
    chosen,
    count,
    either,
    first,
    flags_of,
    kept,
    positions,
    union,
    without,
    woven,
)
from ruleengine.columns.schedule import Calendar, Schedule
from ruleengine.columns.trace import LONG, UNHELD, Fault, Trace
from ruleengine.engine import Engine
from ruleengine.errors import InputError, RuleEngineError, UndecidedError
from ruleengine.model.rules import Rule
from ruleengine.values.types import BOOLEAN, DATE, TEXT

# With no more places than this, everyday numbers and their products stay within 64 or 128 bits.
_USUAL_PLACES = 9
# The interpreter decides this many rows in about the time that a pass over columns takes to start.
_FEW_ROWS = 24
_FAILURE = ("error", "cause", "field")

Patch = tuple[Mask, list[pl.Series]]


class Answerer:
    """One decision, asked of frames from any thread.

    A frame has `date` and any facts; other columns are passed over. Its answers come in the same order, under `names`.
    `cause` is `input` or that of an UndecidedError, and `field` is that of an InputError. With `as_text`, all outputs
    or those that it names are spelled as `decide` spells them, except booleans, and integers that fit 64 bits.
    """

    def __init__(
        self, engine: Engine, decision: str, as_text: bool | Collection[str] = False, with_applied: bool = False
    ) -> None:
        engine.check_decision(decision)
        self._engine, self._with_applied = engine, with_applied
        self._vocabulary = vocabulary = engine.vocabulary
        self._decision = vocabulary.decisions[decision]
        self._lists = ("violations", "caveats", "applied") if with_applied else ("violations", "caveats")
        self._own = ("allowed", *self._lists, *_FAILURE)
        self._outputs = {
            name: (vocabulary.terms[name].type, as_text if isinstance(as_text, bool) else name in as_text)
            for name in self._decision.outputs
        }
        self._types = [(BOOLEAN, False), *self._outputs.values(), *((TEXT, True) for _ in self._own[1:])]
        titles = [unused(name, "output", self._own) for name in self._decision.outputs]
        self.names = [self._own[0], *titles, *self._own[1:]]
        self._indexes = {
            name: Index(engine.data.columns[fact], fact, vocabulary.facts[fact.lookup.key], vocabulary.zone)
            for name, fact in vocabulary.facts.items()
            if fact.lookup and fact in engine.data.columns
        }
        self._schedule = lru_cache(64)(lambda periods: Schedule([*map(engine.period_at, periods)], decision))

    def reads(self, columns: Sequence[str]) -> list[str]:
        """Those of a frame's columns that it uses."""
        if "date" not in columns:
            raise InputError("the frame has no `date` column, which says which rules apply to each row", "date")
        return ["date", *(name for name in self._vocabulary.facts if name in columns)]

    def __call__(self, frame: pl.DataFrame) -> pl.DataFrame:
        cells = {name: normal(frame[name].rechunk()) for name in self.reads(frame.columns)}
        answers = self._answer(cells, _USUAL_PLACES) if frame.height else self._interpret(cells)
        return pl.DataFrame(dict(zip(self.names, answers, strict=True)))

    def _answer(self, cells: dict[str, pl.Series], most_places: int) -> list[pl.Series]:
        height, trace = len(cells["date"]), Trace()
        reader = CellReader(self._vocabulary.zone, most_places, trace)
        dates = reader.read(cells["date"], DATE)
        trace.fail(Fault(), where(dates, None))
        facts = self._vocabulary.facts
        given = {name: reader.read(column, facts[name].type) for name, column in cells.items() if name != "date"}
        block = self._block(other_than(dates, None), height, trace)
        try:
            answers = self._decide(Evaluation(block, given, without(True, trace.failed), trace))
        except (Entangled, RecursionError):
            return self._by_halves(cells, block.calendar, most_places)
        faults = dict(trace.faults)
        left, long = faults.pop(UNHELD, False), faults.pop(LONG, False)
        patches = []
        if most_places < units.MOST_PLACES and count(long, height) > _FEW_ROWS:
            patches.append((long, self._answer(_of(cells, long), units.MOST_PLACES)))
        else:
            left = either(left, long)
        failures, unworded = self._word(faults, cells)
        if (left := either(left, unworded)) is not False:
            patches.append((left, self._interpret(_of(cells, left))))
        return _patched([*answers, *failures], patches)

    def _block(self, dates: Cases, height: int, trace: Trace) -> Block:
        days = as_numbers(dates, trace.spill)
        calendar = Calendar(days.units, self._engine.timeline)
        schedule, loaded = self._schedule(calendar.periods), self._engine.data.loaded
        return Block(self._vocabulary, height, days, calendar, schedule, self._indexes, loaded, self._is_traced)

    def _is_traced(self, rule: Rule) -> bool:
        return self._with_applied or rule.confirmed_through is not None

    def _decide(self, run: Evaluation) -> list[pl.Series]:
        """Every column but those of a failure."""
        height, verdicts = run.block.height, decide(run, self._decision)
        columns = [flags_of(without(True, union(verdicts.violations.values())), height)]
        for name, (type, as_text) in self._outputs.items():
            columns.append(outputs.from_cases(verdicts.outputs[name], type, as_text, height, run.trace.spill))
        columns += [outputs.listed(getattr(verdicts, name), height) for name in self._lists]
        if (failed := run.trace.failed) is False:
            return columns
        return [chosen(failed, outputs.nulls(column.dtype, height), column) for column in columns]

    def _by_halves(self, cells: dict[str, pl.Series], calendar: Calendar, most_places: int) -> list[pl.Series]:
        """Fewer periods at a time. The terms of any one have no cycle, and are within the limit on depth."""
        if len(calendar.periods) == 1:
            return self._interpret(cells)
        early = calendar.rows((1 << len(calendar.periods) // 2) - 1)
        halves = [(rows, self._answer(_of(cells, rows), most_places)) for rows in (early, without(True, early))]
        return _patched([outputs.nulls(column.dtype, len(cells["date"])) for column in halves[0][1]], halves)

    def _word(self, faults: dict[Fault, Mask], cells: dict[str, pl.Series]) -> tuple[list[pl.Series], Mask]:
        """The interpreter words one row of each fault, and the others differ from it only in their quotes.

        Also returns the rows that are left for the interpreter: a few are quicker so.
        """
        height = len(cells["date"])
        left: list[Mask] = []
        pieces: tuple[list[tuple[Mask, pl.Series]], ...] = ([], [], [])
        quoted = lru_cache(None)(lambda quote: quote(left.append))
        for fault, rows in faults.items():
            if fault.quotes and count(rows, height) <= max(_FEW_ROWS, height // 200):
                left.append(rows)
                continue
            row = [python_values(column.slice(first(rows), 1))[0] for column in cells.values()]
            message, cause, field = self._ask(row, cells)[-len(_FAILURE) :]
            messages = message and _requoted(message, [kept(quoted(quote), rows) for quote in fault.quotes])
            if messages is None:
                left.append(rows)
                continue
            for found, piece in zip(pieces, (messages, _text(cause), _text(field)), strict=True):
                found.append((rows, piece))
        return [woven(found, pl.String(), height) for found in pieces], union(left)

    def _interpret(self, cells: dict[str, pl.Series]) -> list[pl.Series]:
        """Row by row, asking once for rows that are alike."""
        rows = list(zip(*map(python_values, cells.values()), strict=True))
        is_comparable = not any(one.dtype.is_nested() or one.dtype == pl.Object for one in cells.values())
        numbers: dict[Any, int] = {}
        answers: list[Sequence[Any]] = []
        index = []
        for at, row in enumerate(rows):
            index.append(numbers.setdefault(row if is_comparable else at, len(answers)))
            if index[-1] == len(answers):
                answers.append(self._ask(row, cells))
        gather = pl.Series(index, dtype=pl.UInt32)
        return [
            outputs.from_values([answer[at] for answer in answers], type, as_text)[gather]
            for at, (type, as_text) in enumerate(self._types)
        ]

    def _ask(self, row: Sequence[Any], names: Iterable[str]) -> Sequence[Any]:
        facts = dict(zip(names, row, strict=True))
        try:
            answer = self._engine.interpret(self._decision.name, facts.pop("date"), facts)
        except RuleEngineError as error:
            cause = error.cause if isinstance(error, UndecidedError) else "input"
            return [*(None for _ in self._types[len(_FAILURE) :]), str(error), cause, getattr(error, "field", None)]
        lists = (outputs.SEPARATOR.join(one.rule for one in getattr(answer, name)) or None for name in self._lists)
        return [answer.allowed, *(answer.outputs[name] for name in self._decision.outputs), *lists, None, None, None]


def unused(name: str, suffix: str, taken: Sequence[str]) -> str:
    """The name if it is free, and else NAME_SUFFIX, NAME_SUFFIX_2 and so on."""
    names = [name, f"{name}_{suffix}", *(f"{name}_{suffix}_{number}" for number in range(2, len(taken) + 2))]
    return next(one for one in names if one not in taken)


def _text(value: str | None) -> pl.Series:
    return pl.Series([value], dtype=pl.String)


def _of(cells: dict[str, pl.Series], rows: Mask) -> dict[str, pl.Series]:
    return {name: kept(column, rows) for name, column in cells.items()}


def _requoted(message: str, quotes: Sequence[pl.Series]) -> pl.Series | None:
    """The first row's message, with each row's own quotes. None if it does not have the first row's."""
    messages = _text("")
    for quote in quotes:
        before, found, message = message.partition(quote[0] or "\0")
        if not found:
            return None
        messages = messages + _text(before) + quote
    return messages + _text(message)


def _patched(columns: list[pl.Series], patches: Sequence[Patch]) -> list[pl.Series]:
    """With the rows of each patch put in their places."""
    if not patches:
        return columns
    height = offset = len(columns[0])
    index = positions(True, height)
    for rows, patch in patches:
        if rows is True:
            return patch
        index = chosen(rows, flags_of(rows, height).cast(pl.UInt32).cum_sum() + (offset - 1), index)
        offset += len(patch[0])
    return [
        outputs.stacked([column, *(patch[at] for _, patch in patches)]).rechunk()[index]
        for at, column in enumerate(columns)
    ]
