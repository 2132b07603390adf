import shutil
from pathlib import Path

import yaml

from tests.support import filing, rule

ORDERS = "date,price,quantity\n2016-10-17,10.05,1\n2016-10-17,10.01,1\n2016-10-17,0.5,9000\n2016-02-01,2.01,9000\n"


def draft(**changes):
    Path("draft.yaml").write_text(yaml.safe_dump(filing("draft", "2016-10-10", **changes)))
    return "draft.yaml"


def test_only_the_rows_that_a_draft_changes_are_written(replay):
    wide = rule("wide", define="step", value="0.05", when="price >= 1", overrides=["step"])
    idle = rule("idle", decision="order", require="quantity > 0", message="None.")
    result = replay(ORDERS, "--what-if", draft(add=[wide, idle]))
    titles = "place", "changed_by", "allowed_before", "allowed_after", "step_after", "violations_after"
    assert [tuple(row[title] for title in titles) for row in result.rows] == [
        ("in.csv, line 2", "wide", "true", "true", "0.05", ""),
        ("in.csv, line 3", "wide", "true", "false", "0.05", "grid"),
    ]
    assert result.exit_code == 0
    assert result.said == (
        "4 rows: 2 with another answer, 0 undecided "
        "Changes 1 allowed to refused 1 still allowed Changed, by rule 2 wide"
    )


def test_a_repeal_is_named(replay):
    result = replay(ORDERS, "--what-if", draft(repeal=["size"]))
    assert (result.column("price"), result.column("changed_by")) == (["0.5"], ["size"])


def test_a_respelling_changes_no_answer(replay):
    assert replay(ORDERS, "--what-if", draft(amend=[rule("step", define="step", value="0.0100")])).rows == []


def test_a_draft_that_makes_a_conflict(replay):
    result = replay(ORDERS, "--what-if", draft(add=[rule("rival", define="step", value="0.05", when="price < 1")]))
    assert (result.exit_code, result.column("changed_by"), result.column("allowed_after")) == (1, ["rival"], [""])
    assert "1 refused to undecided" in result.said


def test_another_date(replay):
    result = replay(ORDERS, "--what-if-date", "2017-01-01")
    assert [(row["date"], row["changed_by"]) for row in result.rows] == [("2016-02-01", "size")]


def test_another_rulebook_with_a_rule_edited_in_place(replay):
    first = Path(shutil.copytree("rulebook", "branch"), "filings", "first.yaml")
    first.write_text(first.read_text().replace("5000", "9000"))
    result = replay(ORDERS + "2016-10-17\n", "--what-if", "branch")
    assert (result.column("changed_by"), result.column("allowed_after")) == (["size"], ["true"])
    assert "1 malformed" in result.said
