"""Every proof that `validate` makes, period by period."""

from ruleengine.diagnostics import Diagnostic, Findings
from ruleengine.engine import Engine
from ruleengine.proofs.decisions import Encodings
from ruleengine.proofs.domain import Domain
from ruleengine.proofs.faults import Faults
from ruleengine.proofs.inputs import Inputs
from ruleengine.proofs.solver import Solver
from ruleengine.proofs.usefulness import Usefulness

SECONDS = 10.0


def prove(engine: Engine, *, seconds: float = SECONDS) -> list[Diagnostic]:
    """What is wrong with a rulebook that loads, in order of place. `seconds` is the limit for each claim."""
    return prove_with(Solver(seconds), engine)


def prove_with(solver: Solver, engine: Engine) -> list[Diagnostic]:
    inputs = Inputs(Domain(solver), [engine.vocabulary])
    shared = Encodings(inputs, engine.vocabulary, inputs.today)
    shared.assume(shared.checks())
    faults, usefulness = Faults(engine, shared), Usefulness(engine, shared)
    for index in range(len(engine.timeline.boundaries)):
        period = engine.period_at(index)
        for decision in engine.vocabulary.decisions:
            faults.search(period, decision)
            usefulness.search(period, decision)
    findings = Findings()
    for diagnostic in (*faults.diagnostics(), *usefulness.diagnostics()):
        findings.add(diagnostic)
    return findings.sorted()
