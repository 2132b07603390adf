"""A rulebook's examples, run, and filed under their filings and the rules that they exercise."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ruleengine.checks.examples import ExampleResult, run_examples
from ruleengine.timeline.fold import Timeline
from ruleengine.values.showing import show


class Examples:
    def __init__(self, timeline: Timeline) -> None:
        self.of_filing: dict[str, list[ExampleResult]] = defaultdict(list)
        self._of_rule: dict[str, list[ExampleResult]] = defaultdict(list)
        for result in run_examples(timeline):
            if result.filing in timeline.filings:
                self.of_filing[result.filing].append(result)
                for id in {rule.id for rule in result.exercised}:
                    self._of_rule[id].append(result)

    def of_rule(self, id: str, filings: Iterable[str]) -> tuple[list[ExampleResult], list[ExampleResult]]:
        """Those that exercise a rule: from the filings that changed it, and from any other."""
        own = set(filings)
        results = self._of_rule.get(id, [])
        return [one for one in results if one.filing in own], [one for one in results if one.filing not in own]


def written(value: Any) -> str:
    """A value of an example, as its author wrote it."""
    if isinstance(value, dict):
        return ", ".join(f"{name} {written(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(written, value)) or "none"
    return show(value) or "null"
