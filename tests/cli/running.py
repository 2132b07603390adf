"""Running the command line in this process, and a rulebook with one of everything to run it on."""

import json

from click.testing import CliRunner

from ruleengine.cli import main
from tests.support import filing, rule, write_book

VOCABULARY = """
    format: 1
    title: Parcels
    timezone: Pacific/Kiritimati
    tables:
      depots: {key: Code}
    facts:
      zone: {type: enum, values: [home, abroad], description: Where it goes.}
      weight: {type: decimal, check: weight > 0, description: In kilograms.}
      fragile: {type: boolean, default: false}
      code: {type: text, optional: true}
      remote: {type: boolean, default: false, lookup: {table: depots, key: code, column: Remote}}
      declared: {type: decimal}
    terms:
      postage: {type: decimal, description: The price of sending it.}
      bulky: {type: boolean, default: weight > 20}
      cover: {type: decimal, default: declared + postage(weight = 1)}
    decisions:
      send: {description: "Can it be sent?", outputs: [postage]}
      insure: {outputs: [cover]}
"""


def tiers(light):
    return {"by": "weight", "rows": [{"to": "2", "value": light}, {"above": "2", "value": "9.00"}]}


def parcels(folder, **more):
    first = filing(
        "F1",
        url="https://example.org/f1",
        add=[
            rule("base", summary="Light parcels cost less.", define="postage", tiers=tiers("3.00"), tags=["rates"]),
            rule("abroad", when='zone == "abroad"', define="postage", value="20", overrides=["rates"]),
            rule("limit", decision="send", require="not bulky", message="{weight} kg is too heavy"),
            rule("depot", when="remote", exempts=["limit"], assumption="Depots have a hoist."),
            rule("glass", when="fragile", decision="send", caveat="Pack it well", confirmed_through="2020-06-30"),
        ],
    )
    rise = [rule("base", summary="Light parcels cost less.", define="postage", tiers=tiers("3.50"), tags=["rates"])]
    filings = {
        "f1": first,
        "f2": filing("F2", "2021-01-01", through="2021-12-31", basis="secondary", amend=rise),
        "f3": filing("F3", "2023-01-01", repeal=["glass"]),
        "f4": filing("F4", "2025-01-01", filed="2024-01-01", amend=[rule("limit", decision="send", require="true")]),
        "f5": filing("F5", None, filed="2024-06-01", reschedule=[{"filing": "F4", "operative": "stayed"}]),
        "f6": filing("F6", None, filed="2025-06-01", reschedule=[{"filing": "F4", "operative": "2026-01-01"}]),
    }
    return write_book(folder, VOCABULARY, **filings | more)


def run(*words, status=0, **options):
    result = CliRunner().invoke(main, [str(word) for word in words], env={"COLUMNS": "100"} | options)
    assert result.exit_code == status, result.output
    assert "internal error" not in result.stderr
    return result


def run_json(*words):
    return json.loads(run(*words, "--format", "json").stdout)


def flowing(text):
    """Text without its wrapping and alignment."""
    return " ".join(text.split())
