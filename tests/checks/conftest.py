import pytest
from click.testing import CliRunner

from ruleengine.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command line in a scratch folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RULEENGINE_TRACEBACK", "1")
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
