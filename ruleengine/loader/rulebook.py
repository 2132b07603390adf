"""Reading a whole rulebook."""

from collections.abc import Sequence
from pathlib import Path

from ruleengine.diagnostics import Findings, Place
from ruleengine.loader.context import Context
from ruleengine.loader.filings import read_filing
from ruleengine.loader.links import check_links
from ruleengine.loader.rules import RuleReader
from ruleengine.loader.vocabulary import included_files, read_vocabulary
from ruleengine.model.filings import Rulebook
from ruleengine.source.files import filing_paths, vocabulary_path
from ruleengine.source.schema import read_document


def read_rulebook(folder: Path, overlays: Sequence[Path], findings: Findings) -> Rulebook | None:
    """All that could be read. It may be evaluated only if `findings` gained no error."""
    path = vocabulary_path(folder)
    if path is None:
        message = "there is no rulebook.yaml in this folder" if folder.is_dir() else "there is no such folder"
        findings.error("no-rulebook", Place(str(folder)), message, "start one with `ruleengine new rulebook DIR`")
        return None
    root = read_document(path, "rulebook", findings)
    paths = [*filing_paths(folder), *overlays]
    documents = [document for one in paths if (document := read_document(one, "filing", findings)) is not None]
    if root is None:
        return None
    context = Context(findings)
    included = included_files(root, folder, context)
    vocabulary = read_vocabulary(root, list(included.values()), context)
    rules = RuleReader(vocabulary, context)
    filings = sorted((read_filing(one, rules, context) for one in documents), key=lambda one: (one.known, one.id))
    # A misspelt `add` hides its rules as surely as a file that does not parse.
    hides_rules = any(
        isinstance(one.get(key), list) for one in documents for key in one.faults - {"add", "amend", "examples"}
    )
    check_links(filings, len(documents) == len(paths) and not hides_rules, findings)
    by_id = {filing.id: filing for filing in filings}
    return Rulebook(folder, tuple(overlays), (path, *included, *paths), vocabulary, by_id)
