import gzip
import json
import os
from datetime import datetime
from pathlib import Path

import openpyxl
import polars as pl
import pytest

ORDERS = "date,price,symbol\n2016-10-17,10.050,007\n2016-10-17,0.12345678901234567891,100\n"
OUTPUTS = ["out.csv", "out.TSV", "out.jsonl", "out.csv.gz", "out.jsonl.gz", "out.parquet", "out.xlsx"]


@pytest.mark.parametrize("output", OUTPUTS)
def test_each_format_can_be_replayed_in_turn(replay, output):
    assert replay(ORDERS, "--output", output).stdout == ""
    again = replay(None, output)
    assert again.column("symbol") == ["007", "100"]
    assert again.column("price")[1] == "0.12345678901234567891"
    assert again.column("allowed") == again.column("allowed_input") == ["true", "false"]


@pytest.mark.parametrize("output", OUTPUTS)
def test_no_rows_still_make_a_file(replay, output):
    assert replay("date,price\n", "--output", output).exit_code == 0
    assert Path(output).exists()


def test_a_header_is_written_for_no_rows(replay):
    replay("date,price\n", "--output", "out.csv.gz")
    assert gzip.decompress(Path("out.csv.gz").read_bytes()) == b"date,price,allowed,step,violations,caveats,error\n"


def test_no_column_is_lost_to_a_clash(replay):
    result = replay("date,price,Error,error_input,,note,note,^.*$,*\n2016-10-17,1,a,b,c,d,e,f,g\n")
    assert result.stdout.splitlines() == [
        "date,price,Error_input,error_input_2,column_5,note,note_2,^.*$,*,allowed,step,violations,caveats,error",
        "2016-10-17,1,a,b,c,d,e,f,g,true,0.01,,,",
    ]


@pytest.mark.parametrize("output", OUTPUTS)
def test_a_column_name_is_never_a_pattern(replay, output):
    replay('{"date": "2016-10-17", "price": 1, "^.*$": "a", "*": "b"}', "--output", output)
    assert [replay(None, output).rows[0][name] for name in ("^.*$", "*")] == ["a", "b"]


def test_json_values_are_written_back_as_they_came(replay):
    line = '{"date":"2016-10-17","price":10.0500,"legs":[{"n":1e400},true],"note":"a\\"é"'
    result = replay(line + "}", "--format", "json")
    assert result.stdout == line + ',"allowed":true,"step":"0.01","violations":null,"caveats":null,"error":null}\n'
    assert json.loads(result.stderr)["allowed"] == 1


def test_parquet_columns_keep_their_types(replay):
    frame = pl.DataFrame({"date": [datetime(2016, 10, 17)], "price": [1.5], "legs": [[1, 2]]})
    frame.write_parquet("in.parquet")
    replay(None, "in.parquet", "--output", "out.parquet")
    assert pl.read_parquet("out.parquet").select(frame.columns).equals(frame)


FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1"]
NUMBERS = ["-5", "-0.25", "+1e5"]
NOTES = "date;price;=note\n" + "".join(f"2016-10-17;1;{note}\n" for note in FORMULAS + NUMBERS)


def test_formulas_stay_text_in_csv_and_numbers_stay_numbers(replay):
    assert replay(NOTES).column("'=note") == [f"'{text}" for text in FORMULAS] + NUMBERS


def test_formulas_stay_text_in_a_workbook(replay):
    replay(NOTES + "2016-10-17;1;bell\x07\n", "--output", "out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    cells = [(cell.value, cell.data_type) for cell in sheet["C"]]
    assert cells[:8] == [(text, "s") for text in ["=note", *FORMULAS]] + [(-5, "n"), (-0.25, "n")]
    assert [cell.value for cell in sheet[2]][:5] == [datetime(2016, 10, 17), 1, "=1+1", True, 0.01]


def test_more_rows_than_a_sheet_holds(replay, monkeypatch):
    monkeypatch.setattr("ruleengine.replay.workbook.SHEET_ROWS", 2)
    result = replay(ORDERS, "--output", "out.xlsx")
    assert (result.exit_code, sorted(os.listdir())) == (2, ["in.csv", "rulebook"])
    assert "write CSV or Parquet" in result.said


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_overwritten(replay, link):
    Path("in.csv").write_text(ORDERS)
    if link:
        link("in.csv", "alias.csv")
    result = replay(None, "in.csv", "--output", "alias.csv" if link else "rulebook/../in.csv")
    assert (result.exit_code, Path("in.csv").read_text()) == (2, ORDERS)
    assert "is one of the inputs" in result.said


def test_a_run_that_fails_late_leaves_the_old_output(replay, small_pieces):
    Path("out.csv").write_text("old")
    result = replay("date,price\n" + "2016-10-17,1\n" * 3000 + "01/02/2016,1\n", "--output", "out.csv")
    assert (result.exit_code, Path("out.csv").read_text()) == (2, "old")
    assert "line 3002" in result.said
    assert sorted(os.listdir()) == ["in.csv", "out.csv", "rulebook"]
