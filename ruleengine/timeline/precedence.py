"""Resolving `overrides` and `yields_to` among rivals: the definitions of one term, or the reactions of one step."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import NamedTuple

from ruleengine.model.rules import Rule


class Contender(NamedTuple):
    """Contenders are tried in order, and one that applies takes those that it beats out of the running.

    `beats` is a bit mask of positions in that order, closed over links through every rival in force.
    """

    rule: Rule
    beats: int


def by_name(rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    """The rules that each id or tag names."""
    named = defaultdict(list)
    for rule in rules:
        for name in dict.fromkeys((rule.id, *rule.tags)):
            named[name].append(rule)
    return named


def overriders(rivals: Sequence[Rule]) -> dict[str, set[str]]:
    """For each rival's id, the ids that directly override it."""
    named = by_name(rivals)
    above: dict[str, set[str]] = {rule.id: set() for rule in rivals}
    for rule in rivals:
        for name in rule.overrides:
            for other in named.get(name, ()):
                above[other.id].add(rule.id)
        above[rule.id].update(other.id for name in rule.yields_to for other in named.get(name, ()))
    return {id: ids - {id} for id, ids in above.items()}


def contenders(rivals: Sequence[Rule], keep: frozenset[str] | None = None) -> tuple[Contender, ...]:
    """Rivals in force, each before those that it overrides and otherwise by id. Any not in `keep` are links only."""
    above = overriders(rivals)
    sorter = TopologicalSorter(above)
    sorter.prepare()
    ready: list[str] = []
    order = []
    while sorter.is_active():
        for id in sorter.get_ready():
            heappush(ready, id)
        order.append(heappop(ready))
        sorter.done(order[-1])
    positions = {id: at for at, id in enumerate(id for id in order if keep is None or id in keep)}
    beats = dict.fromkeys(order, 0)
    for id in reversed(order):
        for overrider in above[id]:
            beats[overrider] |= beats[id] | (1 << positions[id] if id in positions else 0)
    rules = {rule.id: rule for rule in rivals}
    return tuple(Contender(rules[id], beats[id]) for id in positions)
