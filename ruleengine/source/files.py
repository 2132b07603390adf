"""Finding a rulebook's files and reading them as text."""

import os
from pathlib import Path

from ruleengine import limits
from ruleengine.decoding import evident_encoding
from ruleengine.diagnostics import Findings, Place
from ruleengine.resources import BUNDLED_RULEBOOK
from ruleengine.source.nodes import File

VOCABULARY_NAMES = ("rulebook.yaml", "rulebook.yml")


def vocabulary_path(folder: Path) -> Path | None:
    return next((folder / name for name in VOCABULARY_NAMES if os.path.isfile(folder / name)), None)


def rulebook_folder(path: str | os.PathLike[str] | None) -> Path:
    """The folder meant by `path`. With none: ./rulebook if it is a rulebook, else the bundled one."""
    if path is None:
        return Path("rulebook") if vocabulary_path(Path("rulebook")) else BUNDLED_RULEBOOK
    folder = Path(path)
    return folder.parent if folder.name in VOCABULARY_NAMES and os.path.isfile(folder) else folder


def filing_paths(folder: Path) -> list[Path]:
    return yaml_paths(folder / "filings")


def yaml_paths(folder: Path) -> list[Path]:
    """Every YAML file below a folder, but for the hidden ones that editors and archivers leave."""
    found = []
    visited = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        visited.add(os.path.realpath(parent))
        folders[:] = [
            name for name in folders if not name.startswith(".") and os.path.realpath(Path(parent, name)) not in visited
        ]
        found += [Path(parent, name) for name in names if name.lower().endswith((".yaml", ".yml")) and name[0] != "."]
    return sorted(found)


def read_file(path: Path, findings: Findings) -> File | None:
    name = str(path)
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        findings.error("unreadable-file", Place(name), f"can't read this file: {(error.strerror or '').lower()}")
        return None
    if len(data) > limits.FILE_BYTES:
        findings.error("limit", Place(name), f"the file is past the limit of {limits.FILE_BYTES >> 20} MiB", "split it")
        return None
    text = _decode(name, data, findings)
    if text is None:
        return None
    return File(name, text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"))


def _decode(name: str, data: bytes, findings: Findings) -> str | None:
    encoding = evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        place = Place(name, data.count(b"\n", 0, error.start) + 1)
    if encoding is None:
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            message = "this line is not UTF-8, so the file was read as Windows-1252"
            findings.warn("encoding", place, message, "save it as UTF-8: another code page would spell it differently")
            return text
    findings.error(
        "encoding", place, f"this line is not valid {(encoding or 'utf-8').upper()}", "save the file as UTF-8"
    )
    return None
