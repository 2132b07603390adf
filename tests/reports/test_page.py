import re

from hypothesis import given
from hypothesis import strategies as st

from ruleengine.reports.page import Page, Styled, Terminal, harmless


def written(terminal, *phrases, **layout):
    page = Page(terminal)
    page.write(*phrases, **layout)
    return str(page)


@given(st.lists(st.text(max_size=30), max_size=6), st.integers(1, 60))
def test_wrapping_loses_nothing_and_colour_moves_nothing(texts, width):
    phrases = [Styled(text, "name" if at % 2 else "") for at, text in enumerate(texts)]
    plain = written(Terminal(width), *phrases)
    assert "".join(plain.split()) == "".join(harmless("".join(texts)).split())
    assert re.sub(r"\x1b\[[0-9;]+m", "", written(Terminal(width, True), *phrases)).split() == plain.split()


def test_a_paragraph_hangs_from_its_label_and_never_splits_a_word():
    address = "https://example.org/" + "x" * 30
    assert written(Terminal(30), f"see the page at {address} for more", indent=2, label="Note  ").splitlines() == [
        "  Note  see the page at",
        f"        {address}",
        "        for more",
    ]


def test_columns_allow_for_wide_characters_and_give_way_on_a_narrow_screen():
    wide, narrow = Page(Terminal(40)), Page(Terminal(8))
    for page in (wide, narrow):
        page.table([("東京", "1"), ("Amsterdam", "2")])
    assert str(wide).splitlines() == ["東京       1", "Amsterdam  2"]
    assert str(narrow).splitlines() == ["東京", "  1", "Amsterdam", "  2"]
