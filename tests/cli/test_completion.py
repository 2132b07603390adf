import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.running import run

pytestmark = pytest.mark.usefixtures("in_parcels")


def offered(line, shell="fish", *more):
    kind, *words = run("completion", shell, "--line", f"ruleengine {line}", *more).stdout.splitlines()
    return [word.partition("\t")[0] for word in words] if kind == "words" else kind


def in_shell(shell, script):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    Path("setup").write_text(run("completion", shell).stdout)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "HOME": os.getcwd()}
    return subprocess.run([shell, "-c", script], capture_output=True, text=True, env=environment, check=True).stdout


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("d", ["decide", "diff"]),
        ("decide ", ["send", "insure"]),
        ("decide insure ", ["zone=", "declared="]),
        ("decide insure zone=home ", ["declared="]),
        ("decide send --date 2020-01-01 zone=A", ["zone=abroad"]),
        ("decide send 'fragile=", ["fragile=true", "fragile=false"]),
        ("decide send weight=", []),
        ("decide send --ex", ["--explain"]),
        ("rules --format=j", ["--format=json"]),
        ("rules de", ["depot", "declared="]),
        ("history l", ["limit"]),
        ("new filing F9 --amend b", ["base"]),
        ("rules --data ", ["depots="]),
        ("rules --data depots=rule", ["depots=rulebook/"]),
        ("rules --overlay ", "file"),
        ("history --rulebook rulebook/filings ", []),
    ],
)
def test_what_is_offered(line, words):
    assert offered(line) == words


def test_each_shell_gets_its_own_form():
    Path("my $list.csv").touch()
    assert offered("rules --data depots=my", "bash", "--word", "my") == [r"my\ \$list.csv"]
    assert offered("decide send z", "zsh") == ["open zone=:Where it goes."]


def test_bash_completes_after_an_equals_sign():
    script = 'source setup; COMP_LINE="ruleengine decide send zone=a"; COMP_POINT=99; _ruleengine ruleengine a'
    assert in_shell("bash", script + '; echo "${COMPREPLY[@]}"') == "abroad\n"


def test_fish_completes_a_value():
    assert in_shell("fish", "source setup; complete -C 'ruleengine decide send zone=a'").split() == ["zone=abroad"]


def test_zsh_offers_a_fact_with_no_blank_after_it():
    stubs = 'compdef() { :; }; _describe() { print -r -- "$whole|$open"; }'
    script = f"{stubs}; source ./setup; words=(ruleengine decide send z) CURRENT=4 PREFIX=z; _ruleengine"
    assert in_shell("zsh", script) == "|zone=:Where it goes.\n"
