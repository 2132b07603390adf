"""A witness as a concrete question: putting it to the interpreter, and making it short."""

from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any, NamedTuple

from ruleengine.answer import Answer
from ruleengine.engine import Engine
from ruleengine.errors import RuleEngineError
from ruleengine.values.showing import show, to_json

_ROUND_NUMBERS = ("1", "10", "100", "2", "5", "0.5", "1000", "0.1", "0.01", "0")
_ROUND_TIMES = (time(12), time(9), time(16), time(0))
_ROUND_DURATIONS = (timedelta(seconds=1), timedelta(minutes=1), timedelta(hours=1), timedelta(days=1), timedelta(0))


class Question(NamedTuple):
    """`data` has the rows of each reference table that must be loaded."""

    day: date
    facts: dict[str, Any]
    data: dict[str, list[dict[str, Any]]]

    def engine(self, engine: Engine) -> Engine:
        """The same rules with this question's reference data, and no other."""
        data = {name: rows for name, rows in self.full_rows(engine).items() if name in engine.vocabulary.tables}
        return Engine(engine.timeline, data) if data or engine.data.loaded else engine

    def full_rows(self, engine: Engine) -> dict[str, list[dict[str, Any]]]:
        """With a blank for each column that is looked up but plays no part."""
        vocabulary = engine.vocabulary
        parameters = [one for stream in vocabulary.streams.values() for one in stream.parameters.values()]
        lookups = [fact.lookup for fact in (*vocabulary.facts.values(), *parameters) if fact.lookup]
        return {
            name: [
                row | {one.column: None for one in lookups if one.table == name and one.column not in row}
                for row in rows
            ]
            for name, rows in self.data.items()
        }

    def ask(self, engine: Engine, decision: str) -> Answer | RuleEngineError:
        """Facts that the vocabulary doesn't declare are left out."""
        facts = {name: show(value) for name, value in self.facts.items() if name in engine.vocabulary.facts}
        try:
            return self.engine(engine).interpret(decision, self.day, facts)
        except RuleEngineError as error:
            return error

    def to_dict(self, engine: Engine) -> dict[str, Any]:
        data = {"data": to_json(self.full_rows(engine))} if self.data else {}
        return {"date": self.day.isoformat(), "facts": to_json(self.facts), **data}


def shortened(question: Question, first: date, shows: Callable[[Question], bool]) -> Question:
    """A question that `shows` the same with facts as few and round as can be found one change at a time."""
    for simpler in (question._replace(day=first) if first > date.min else question, question._replace(data={})):
        merged = question._replace(day=simpler.day) if simpler.data else simpler._replace(day=question.day)
        question = merged if merged != question and shows(merged) else question
    facts = simplest(question.facts, lambda facts: shows(question._replace(facts=facts)))
    return question._replace(facts=facts)


def simplest(values: dict[Any, Any], shows: Callable[[dict[Any, Any]], bool]) -> dict[Any, Any]:
    while True:
        before = values
        for name in reversed(before):
            fewer = {key: value for key, value in values.items() if key != name}
            values = fewer if shows(fewer) else values
        for name in values:
            # Values that are equal may have to stay so.
            twins = [key for key, one in values.items() if type(one) is type(values[name]) and one == values[name]]
            groups = [[name], twins] if len(twins) > 1 else [[name]]
            tries = (values | dict.fromkeys(keys, one) for one in _rounder(values[name]) for keys in groups)
            values = next(filter(shows, tries), values)
        if values == before:
            return values


def _rounder(value: Any) -> Iterator[Any]:
    """Values that are plainer than this one, plainest first. Each step goes down one order, so shortening ends."""
    plain: list[Any] = []
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        plain = [type(value)(Decimal(text)) for text in _ROUND_NUMBERS if isinstance(value, Decimal) or "." not in text]
    elif isinstance(value, time | timedelta):
        plain = list(_ROUND_TIMES if isinstance(value, time) else _ROUND_DURATIONS)
    elif type(value) is date:
        plain = [date(2020, 1, 1)]
    if value in plain:
        yield from plain[: plain.index(value)]
        return
    yield from plain
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        for digits in range(
            1, len(show(abs(int(value)) if isinstance(value, int) else value).replace(".", "").strip("-0"))
        ):
            for rounding in (ROUND_FLOOR, ROUND_CEILING):
                context = Context(digits, rounding, traps=[])
                yield type(value)(Decimal(show(context.normalize(Decimal(value)))))
    elif isinstance(value, time | datetime):
        cuts = (value.replace(minute=0, second=0, microsecond=0), value.replace(second=0, microsecond=0))
        yield from (cut for cut in (*cuts, value.replace(microsecond=0)) if cut != value)
