import pytest

from tests.proofs.books import BASE, book_of, codes, needs, proved, vocabulary
from tests.support import filing, rule, underlined

BUYS = 'side == "buy"'


@pytest.mark.parametrize("when", ["price < 0", "price > 2 and price < 1", "date < 2020-01-01", "price * 3 == 1"])
def test_a_condition_that_cannot_hold(tmp_path, when):
    (warning,) = proved(book_of(tmp_path, BASE, needs("r", "price > 1", when=when)))
    assert (warning.code, warning.severity, underlined(warning)) == ("never-applies", "warning", "r")


def test_a_rule_outside_covers(tmp_path):
    words = vocabulary(decisions={"order": {"outputs": [], "covers": [{"from": "2020-01-01", "when": BUYS}]}})
    assert codes(book_of(tmp_path, needs("r", "price > 1", when='side == "sell"'), words=words)) == ["never-applies"]


def test_a_definition_that_no_decision_reads(tmp_path):
    (warning,) = proved(book_of(tmp_path, BASE, rule("w", define="working", value="1 / offset")))
    assert "no covered decision reads `working`" in warning.message


def test_a_definition_that_only_a_message_or_covers_reads(tmp_path):
    working = rule("w", when="price > 5", define="working", value="0")
    assert codes(book_of(tmp_path / "a", BASE, working, needs("r", "price > 1", message="{working}"))) == []
    words = vocabulary(decisions={"order": {"outputs": [], "covers": [{"from": "2020-01-01", "when": "working > 0"}]}})
    assert codes(book_of(tmp_path / "b", working, words=words)) == []


def test_a_definition_that_applies_only_with_a_fact_replaced(tmp_path):
    rules = rule("w", when="price < 0", define="working", value="0"), needs("r", "working(price = price - 1) > 0")
    assert codes(book_of(tmp_path, BASE, *rules)) == []


def test_an_exemption_for_what_never_fails(tmp_path):
    rules = needs("r", "price > 1"), rule("e", when="price > 2", exempts=["r"])
    assert [one.rules for one in proved(book_of(tmp_path, BASE, *rules))] == [("e",)]


def test_always_overridden_by_two_rules_together(tmp_path):
    low = rule("low", when="price < 1", define="step", value="1", overrides=["base"])
    high = rule("high", when="price >= 1", define="step", value="2", overrides=["base"])
    (warning,) = proved(book_of(tmp_path, BASE, low, high))
    assert (warning.code, warning.rules) == ("always-overridden", ("base", "high", "low"))


def test_a_rule_that_counts_in_some_period_is_useful(tmp_path):
    later = filing("F2", "2021-01-01", add=[rule("new", define="step", value="1", overrides=["base"])])
    assert codes(book_of(tmp_path, BASE, later=later)) == []


@pytest.mark.parametrize(
    ("old", "new", "is_narrowed"),
    [({}, {}, True), ({"when": BUYS}, {}, False), ({}, {"when": BUYS}, False), ({}, {"when": "price < 9"}, True)],
)
def test_an_amendment_narrowed_by_its_file(tmp_path, old, new, is_narrowed):
    later = filing("F2", "2021-01-01", when=BUYS, amend=[needs("r", "price > 2", **new)])
    found = proved(book_of(tmp_path, BASE, needs("r", "price > 1", **old), later=later))
    assert [one.code for one in found] == ["narrowed-amendment"] * is_narrowed
    assert all((one.witness["date"], one.witness["facts"]["side"]) == ("2021-01-01", "sell") for one in found)
