from unittest.mock import patch

from hypothesis import given, settings

import ruleengine
from ruleengine.book import engine_of
from ruleengine.source.nodes import plain
from ruleengine.web import tracing
from ruleengine.web.editions import Edition
from tests.random_books import books, questions
from tests.support import filing, rule, write_book


def told(ask, *arguments):
    try:
        answer = ask(*arguments)
    except ruleengine.RuleEngineError as error:
        return type(error), str(error)
    return answer.to_dict(), answer.explain()


def check(edition, decision, day, facts):
    """The answer is the interpreter's, which is fallen back on only to word an error."""
    expected = told(edition.engine.interpret, decision, day, facts)
    with patch.object(tracing, "interpreted_answer", wraps=tracing.interpreted_answer) as fallback:
        assert told(edition.decide, edition.book, decision, day, facts) == expected
    assert fallback.called != isinstance(expected[0], dict)


@settings(max_examples=settings().max_examples // 2)
@given(books, questions)
def test_random_rulebooks(book, asked):
    edition = Edition(book.load())
    for day, facts in asked:
        check(edition, "ask", day, facts)


def test_the_bundled_examples(bundled):
    edition = Edition(bundled)
    examples = [one for filed in engine_of(bundled).rulebook.filings.values() for one in filed.examples if one.decision]
    assert len(examples) > 50
    for example in examples:
        check(edition, example.decision, example.day, plain(example.node.get("facts", {})))


def test_a_thousand_exemptions(tmp_path):
    exemptions = [rule(f"e{at:04}", exempts="never", when=f"quantity == {at}") for at in range(1000)]
    rules = [rule("s", define="step", value="1"), rule("never", decision="order", require="false"), *exemptions]
    edition = Edition(ruleengine.load(write_book(tmp_path, a=filing("A", add=rules))))
    answer = edition.decide(edition.book, "order", edition.engine.day("2020-01-01"), {"quantity": 999})
    assert answer.allowed
    assert [one.rule for one in answer.applied] == ["e0999", "never", "s"]
