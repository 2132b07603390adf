import errno
import json
from pathlib import Path

import pytest

from ruleengine import InputError
from ruleengine.site import folder as folders
from ruleengine.site.folder import MANIFEST, write_folder
from tests.site.support import run_site, write_site
from tests.support import filing, rule, write_book

OLD = {"index.html": b"old\n", "rule/gone.html": b"gone\n", "rule/kept.html": b"kept\n"}
NEW = {"index.html": b"new\n", "rule/kept.html": b"kept\n", "filing/fresh.html": b"fresh\n"}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def book_with(folder, *ids):
    return write_book(folder, a=filing("A", add=[rule(id, decision="order", caveat="note") for id in ids]))


def test_a_later_run_gives_what_a_first_would_and_keeps_other_files(tmp_path):
    site = write_site(tmp_path / "deep/site", book_with(tmp_path / "book", "one", "two"))
    others = {"CNAME": b"rules.example", "rule/notes.html": b"mine"}
    for name, content in others.items():
        (site / name).write_bytes(content)
    book = book_with(tmp_path / "book", "two", "three")
    assert contents(write_site(site, book)) == contents(write_site(tmp_path / "afresh", book)) | others
    assert not (site / "rule/one.html").exists()
    assert [path.name for path in site.parent.iterdir()] == ["site"]


def test_someone_elses_file_is_not_overwritten(tmp_path):
    book = book_with(tmp_path, "one")
    (tmp_path / "index.html").write_text("mine")
    before = contents(tmp_path)
    result = run_site(tmp_path, book)
    assert (result.exit_code, contents(tmp_path)) == (2, before)
    assert "index.html was not written by `site`" in result.stderr


@pytest.mark.parametrize("name", ["index.html", "rule/gone.html"])
def test_an_edited_page_is_not_lost(tmp_path, name):
    write_folder(tmp_path, OLD)
    (tmp_path / name).write_text("edited")
    with pytest.raises(InputError, match="was changed since"):
        write_folder(tmp_path, NEW)
    assert (tmp_path / name).read_text() == "edited"


def test_changed_line_ends_and_deleted_pages_are_no_edit(tmp_path):
    write_folder(tmp_path, OLD)
    (tmp_path / "index.html").write_bytes(b"old\r\n")
    (tmp_path / "rule/gone.html").unlink()
    write_folder(tmp_path, NEW)
    assert contents(tmp_path).items() >= NEW.items()


@pytest.mark.parametrize("name", ["rule", "index.html"])
def test_nothing_is_written_through_a_link(tmp_path, name):
    (tmp_path / "site").mkdir()
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "site" / name).symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError):
        write_folder(tmp_path / "site", NEW)
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("manifest", ["{", "[]", '{"files": {"index.html": 1}}', '{"files": {"../mine": []}}'])
def test_a_damaged_manifest_is_refused(tmp_path, manifest):
    (tmp_path / MANIFEST).write_text(manifest)
    with pytest.raises(InputError, match="is damaged"):
        write_folder(tmp_path, NEW)


def test_a_broken_rulebook_or_a_file_in_the_way_writes_nothing(tmp_path):
    assert run_site(tmp_path / "site", write_book(tmp_path / "broken", a="filing: [")).exit_code == 1
    assert not (tmp_path / "site").exists()
    book = book_with(tmp_path / "book", "one")
    assert [run_site(book / name, book).exit_code for name in ("rulebook.yaml", "rulebook.yaml/site")] == [2, 2]


def failing_at(count, function, error):
    calls = iter(range(1000))

    def call(*arguments):
        if next(calls) == count:
            raise error
        return function(*arguments)

    return call


@pytest.mark.parametrize("has_site", [False, True])
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, monkeypatch, has_site):
    if has_site:
        write_folder(tmp_path / "site", OLD)
    before = sorted(tmp_path.rglob("*")), contents(tmp_path)
    monkeypatch.setattr(Path, "write_bytes", failing_at(2, Path.write_bytes, OSError(errno.ENOSPC, "No space left")))
    with pytest.raises(InputError, match="no space left"):
        write_folder(tmp_path / "site", NEW)
    assert (sorted(tmp_path.rglob("*")), contents(tmp_path)) == before


@pytest.mark.parametrize("step", range(6))
def test_an_interruption_at_any_step_is_undone(tmp_path, monkeypatch, step):
    write_folder(tmp_path, OLD)
    before = contents(tmp_path)
    monkeypatch.setattr(folders, "_put", failing_at(step, folders._put, KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, NEW)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("step", range(6))
def test_the_next_run_mends_what_a_killed_one_left(tmp_path, monkeypatch, step):
    def put_until_killed(target, source, steps=iter(range(1000)), put=folders._put):  # noqa: B008
        if next(steps) >= step:
            raise OSError("killed, so nothing is undone either")
        put(target, source)

    write_folder(tmp_path, OLD)
    with monkeypatch.context() as patched, pytest.raises(InputError):
        patched.setattr(folders, "_put", put_until_killed)
        write_folder(tmp_path, NEW)
    write_folder(tmp_path, NEW)
    found = contents(tmp_path)
    assert set(json.loads(found.pop(MANIFEST))["files"]) == set(NEW)
    assert found == NEW
