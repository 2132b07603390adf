"""Proofs about a rulebook, and about the difference between two. Importing this package imports Z3."""

from ruleengine.proofs.prover import prove

__all__ = ["prove"]
