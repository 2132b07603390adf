"""The answers that each filing changed, from the prover."""

import threading
from typing import Any, NamedTuple

from ruleengine.engine import Engine


class Effect(NamedTuple):
    """As `diff --format json` gives them. `notices` are changes to the violations or caveats alone."""

    changes: list[dict[str, Any]]
    notices: list[dict[str, Any]]
    unproved: list[dict[str, Any]]


class Witnesses:
    """Proved once, when the first filing's page is asked for. A server's threads wait for that one proof."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._lock = threading.Lock()
        self._effects: dict[str, Effect] | None = None

    def of(self, filing: str) -> Effect:
        with self._lock:
            if self._effects is None:
                from ruleengine.proofs import filing_changes

                self._effects = {
                    id: Effect(*([one.to_dict() for one in part] for part in (it.changes, it.notices, it.unproved)))
                    for id, it in filing_changes(self._engine).items()
                }
            return self._effects[filing]
