"""The answers that each filing changed, from the prover."""

import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ruleengine.engine import Engine

if TYPE_CHECKING:
    from ruleengine.proofs import Comparison


class Witnesses:
    """Nothing is proved until a filing's page is asked for. A server's threads then take turns at the one solver."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._lock = threading.Lock()
        self._comparisons: Mapping[str, Comparison] | None = None

    def of(self, filing: str) -> "Comparison":
        with self._lock:
            if self._comparisons is None:
                from ruleengine.proofs import filing_changes

                self._comparisons = filing_changes(self._engine)
            return self._comparisons[filing]
