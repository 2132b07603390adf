import pytest

import ruleengine
from tests.cli.running import flowing, parcels, run, run_json
from tests.support import filing, rule

pytestmark = pytest.mark.usefixtures("in_parcels")


def headlines(*words):
    return [block.splitlines()[0] for block in run("history", *words).stdout.split("\n\n")[1:]]


def test_an_amendment_is_a_redline_and_the_earlier_text_returns():
    assert headlines("base") == [
        "From 2020-01-01 through 2020-12-31: added by F1",
        "From 2021-01-01 through 2021-12-31: amended by F2",
        "From 2022-01-01: again as added by F1",
    ]
    text = run("history", "base").stdout
    assert text.index("weight at most 2: [-3.00-] {+3.50+}") < text.index("weight at most 2: [-3.50-] {+3.00+}")
    assert text.count("Light parcels cost less.") == 1


def test_a_repeal():
    assert headlines("glass")[-1] == "From 2023-01-01: repealed by F3"


def test_reschedules_are_told_in_order():
    assert (
        "From 2026-01-01: amended by F4 Filing F4 (filed 2024-01-01) As filed in force from 2025-01-01 "
        "Rescheduled on 2024-06-01, F5 stayed it on 2025-06-01, F6 moved its start to 2026-01-01"
    ) in flowing(run("history", "limit").stdout)


def test_a_stayed_change_shows_what_it_would_do():
    assert headlines("limit", "--known", "2024-12-31") == ["From 2020-01-01: added by F1", "Stayed: amended by F4"]
    stayed = run_json("history", "limit", "--known", "2024-12-31")["versions"][1]
    assert stayed["stayed"] and stayed["operative"] is None and stayed["redline"]
    assert stayed["reschedules"] == [
        {"by": "F5", "known": "2024-06-01", "filing": "F4", "stayed": True, "operative": None, "through": None}
    ]


def test_days_out_of_force_are_shown():
    parcels(
        "rulebook",
        f7=filing("F7", "2020-01-01", through="2020-12-31", add=[rule("trial", decision="send", require="true")]),
        f8=filing("F8", None, filed="2020-03-01", reschedule=[{"filing": "F7", "operative": "stayed"}]),
        f9=filing("F9", None, filed="2020-04-01", reschedule=[{"filing": "F7", "operative": "2020-05-01"}]),
    )
    assert headlines("trial") == [
        "From 2020-01-01 through 2020-02-29: added by F7",
        "From 2020-03-01 through 2020-04-30: not in force",
        "From 2020-05-01 through 2020-12-31: again as added by F7",
        "From 2021-01-01: not in force",
    ]


def test_a_change_that_another_supersedes_on_its_first_day():
    later = filing("F7", "2023-01-01", filed="2023-01-02", amend=[rule("glass", decision="send", caveat="Mind it")])
    parcels("rulebook", f7=later)
    assert headlines("glass")[1:] == ["From 2023-01-01: amended by F7", "In force on no day: repealed by F3"]


def test_json_holds_the_python_apis_versions():
    data = run_json("history", "base")
    assert data["rule"] == "base"
    for shown, version in zip(data["versions"], ruleengine.load().history("base"), strict=True):
        assert version.to_dict().items() <= shown.items()
    assert data["versions"][0]["redline"] == []
    assert data["versions"][1]["redline"][0]["lines"][1]["segments"][1:] == [
        {"text": " 3.00", "change": "removed"},
        {"text": " 3.50", "change": "added"},
    ]
