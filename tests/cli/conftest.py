import pytest

from tests.cli.running import parcels


@pytest.fixture
def in_parcels(tmp_path, monkeypatch):
    """Works in a folder whose ./rulebook is the parcels rulebook."""
    parcels(tmp_path / "rulebook")
    monkeypatch.chdir(tmp_path)
    return tmp_path
