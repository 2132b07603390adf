"""What the vocabulary says of the names that some rules use."""

from collections.abc import Mapping, Sequence

from ruleengine.model.rules import Reaction, Rule
from ruleengine.model.vocabulary import Fact, Term, Trigger, Vocabulary
from ruleengine.reports.page import Page, Styled
from ruleengine.reports.reach import names_in


def write_glossary(page: Page, rules: Sequence[Rule], vocabulary: Vocabulary) -> None:
    meanings = set()
    for rule in rules:
        scopes = _scopes(vocabulary, rule.stream)
        triggers = rule.effect.triggers if isinstance(rule.effect, Reaction) else ()
        for name in {*names_in(rule.expressions()), *triggers}:
            word = f"{name} (in {rule.stream})" if rule.stream else name
            texts = (scope[name].description for scope in scopes if name in scope)
            if meaning := next(filter(None, texts), None):
                meanings.add((rule.stream or "", word, meaning))
    if meanings:
        page.gap()
        page.write(Styled("Words used above", "heading"))
        page.table([(word, meaning) for _, word, meaning in sorted(meanings)], indent=2)


def _scopes(vocabulary: Vocabulary, name: str | None) -> list[Mapping[str, Fact | Term | Trigger]]:
    if name is None:
        return [vocabulary.facts, vocabulary.terms]
    stream = vocabulary.streams[name]
    columns = [table.columns for table in stream.tables.values()]
    return [stream.parameters, stream.state, stream.terms, stream.triggers, *columns]
