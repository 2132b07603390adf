"""Which rules, terms and facts a decision can come to read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ruleengine.language import tree
from ruleengine.model.rules import Caveat, Definition, Exemption, Requirement, Rule
from ruleengine.model.vocabulary import Decision, Vocabulary
from ruleengine.timeline.fold import Timeline


class Reach(NamedTuple):
    """`rules` are its requirements, then their exemptions, then its caveats. `terms` start with its outputs."""

    rules: list[Rule]
    terms: list[str]
    facts: list[str]


def every_text(timeline: Timeline) -> list[Rule]:
    """The texts that are in force on some day."""
    rules = (reign.change.rule for reigns in timeline.reigns.values() for reign in reigns)
    return list(dict.fromkeys(rule for rule in rules if rule))


def reach(decision: Decision, vocabulary: Vocabulary, rules: Iterable[Rule]) -> Reach:
    rules = [rule for rule in rules if rule.stream is None]
    required = [one for one in rules if isinstance(one.effect, Requirement) and decision.name in one.effect.decisions]
    names = {name for rule in required for name in (rule.id, *rule.tags)}
    own = [
        *required,
        *(one for one in rules if isinstance(one.effect, Exemption) and names.intersection(one.effect.targets)),
        *(one for one in rules if isinstance(one.effect, Caveat) and decision.name in one.effect.decisions),
    ]
    sources: dict[str, list[tree.Expr]] = defaultdict(list)
    for rule in rules:
        if isinstance(rule.effect, Definition):
            sources[rule.effect.term] += rule.expressions()
    covers = (cover.when for cover in decision.covers if cover.when)
    pending = [*decision.outputs, *names_in([*covers, *(expr for rule in own for expr in rule.expressions())])]
    found: dict[str, None] = {}
    for name in pending:
        if name in found:
            continue
        found[name] = None
        if term := vocabulary.terms.get(name):
            pending += names_in([*sources[name], *filter(None, [term.default])])
        elif fact := vocabulary.facts.get(name):
            pending += [*names_in(filter(None, [fact.check])), *([fact.lookup.key] if fact.lookup else [])]
    terms = [name for name in found if name in vocabulary.terms]
    return Reach(own, terms, [name for name in vocabulary.facts if name in found])


def names_in(expressions: Iterable[tree.Expr]) -> Iterator[str]:
    for node in (node for expr in expressions for node in expr.walk()):
        if isinstance(node, tree.Reference) or (isinstance(node, tree.Probe) and node.question != "loaded"):
            yield node.name
