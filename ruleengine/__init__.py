"""Rules as data. The names in `__all__` are the public API; every submodule is private."""

from ruleengine.answer import Answer, Citation, Notice
from ruleengine.book import Book, load
from ruleengine.diagnostics import Diagnostic
from ruleengine.errors import InputError, RulebookError, RuleEngineError, UndecidedError
from ruleengine.versions import Version

__all__ = [
    "Answer",
    "Book",
    "Citation",
    "Diagnostic",
    "InputError",
    "Notice",
    "RuleEngineError",
    "RulebookError",
    "UndecidedError",
    "Version",
    "load",
]
