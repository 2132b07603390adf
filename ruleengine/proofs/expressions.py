"""The typed tree as formulas. It follows `interpreter.expressions` step for step, errors and their order included."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ruleengine.language import tree
from ruleengine.language.tree import Expr
from ruleengine.model.rules import Definition, Rule
from ruleengine.proofs import nonlinear
from ruleengine.proofs.clashes import Reported, clashes
from ruleengine.proofs.domain import DAY, Domain
from ruleengine.proofs.formulas import FALSE, TRUE, Node
from ruleengine.proofs.outcomes import Site, Symbolic, Trail, plain
from ruleengine.timeline.period import TermPlan
from ruleengine.timeline.precedence import Contender


class Standing(NamedTuple):
    """A contender among its rivals. `is_rivalled` if there is one that it neither overrides nor yields to."""

    rule: Rule
    condition: Symbolic
    wins: Node
    is_rivalled: bool


class Encoder:
    """Subclasses say what names mean. `rule` is the one that an expression belongs to."""

    def __init__(self, domain: Domain, today: Node) -> None:
        self.domain = domain
        self.f = domain.f
        self.today = today

    def name(self, expr: Expr, rule: Rule | None) -> Symbolic:
        """A FactRef, TermRef, Variable, Probe or Allows."""
        raise NotImplementedError

    def whole(self, expr: Expr, rule: Rule | None) -> Symbolic:
        """An expression that is no part of another. Subclasses may remember these."""
        return self.encode(expr, rule)

    def is_true(self, result: Symbolic) -> Node:
        return self.f.all(result.ok, result.value)

    def encode(self, expr: Expr, rule: Rule | None) -> Symbolic:
        f, trail = self.f, Trail(self.f)
        match expr:
            case tree.Constant(value=None):
                return plain(self.domain.blank(expr.type), TRUE)
            case tree.Constant():
                return plain(self.domain.constant(expr.value))
            case tree.Today():
                return plain(self.today)
            case tree.Unary():
                return self._unary(expr, self.encode(expr.operand, rule), rule)
            case tree.And() | tree.Or():
                goes_on = TRUE
                for operand in expr.operands:
                    value = trail.take(self.encode(operand, rule), goes_on)
                    goes_on = f.all(goes_on, value if isinstance(expr, tree.And) else f.no(value))
                return trail.result(goes_on if isinstance(expr, tree.And) else f.no(goes_on))
            case tree.If():
                test = trail.take(self.encode(expr.test, rule))
                return trail.chosen(
                    [(test, self.encode(expr.then, rule)), (f.no(test), self.encode(expr.otherwise, rule))]
                )
            case tree.Binary() | tree.Call():
                operands = []
                for child in expr.children():
                    operands.append(trail.take(self.encode(child, rule)))
                if isinstance(expr, tree.Compare):
                    return trail.result(self._compare(expr.operator, *operands))
                site = Site("", (rule,) if rule else (), expr)
                if isinstance(expr, tree.Call):
                    return trail.result(self._call(expr, operands, trail, site))
                assert isinstance(expr, tree.Arithmetic)
                return trail.result(self._arithmetic(expr, operands[0], operands[1], trail, site))
        return self.name(expr, rule)

    def standings(self, contenders: Sequence[Contender], trail: Trail) -> list[Standing]:
        """Try each condition in order, but for those of rules that are already beaten."""
        f = self.f
        overriding: dict[int, list[Node]] = defaultdict(list)
        above = [0] * len(contenders)
        standings = []
        for at, (rule, beats) in enumerate(contenders):
            beaten = f.any(*overriding.pop(at, ()))
            condition = self.whole(rule.condition, rule)
            holds = trail.take(condition, f.no(beaten))
            is_rivalled = (above[at] | beats).bit_count() < len(contenders) - 1
            standings.append(Standing(rule, condition, f.all(f.no(beaten), holds), is_rivalled))
            # Links are transitive, so it is enough to tell the nearest rules below.
            while beats:
                nearest = (beats & -beats).bit_length() - 1
                overriding[nearest].append(f.any(beaten, holds))
                above[nearest] |= above[at] | 1 << at
                beats &= ~(1 << nearest | contenders[nearest].beats)
        return standings

    def define(self, plan: TermPlan, reported: Reported) -> tuple[Symbolic, list[Standing]]:
        f, trail, solver = self.f, Trail(self.f), self.domain.solver
        standings = self.standings(plan.contenders, trail)
        rules = tuple(standing.rule for standing in standings)
        wins = {standing.rule: standing.wins for standing in standings if standing.is_rivalled}
        conflict = f.any(*solver.without_impossible(clashes(f, wins)))
        if reported and conflict is not FALSE:
            trail.fail(Site("conflict", rules, None, plan.term), f.any(*clashes(f, wins, reported)))
        trail.fail(None if reported else Site("conflict", rules, None, plan.term), conflict)
        cases = []
        for standing in standings:
            assert isinstance(standing.rule.effect, Definition)
            cases.append((standing.wins, self.whole(standing.rule.effect.value, standing.rule)))
        undefined = f.all(*(f.no(standing.condition.value) for standing in standings))
        if plan.term.default:
            cases.append((undefined, self.whole(plan.term.default, None)))
        else:
            trail.fail(Site("gap", rules, None, plan.term), undefined)
        return trail.chosen(cases or [(TRUE, plain(self.domain.blank(plan.term.type)))]), standings

    def _unary(self, expr: tree.Unary, operand: Symbolic, rule: Rule | None) -> Symbolic:
        f, value = self.f, operand.value
        match expr:
            case tree.Not():
                return operand._replace(value=f.no(value))
            case tree.In():
                options = (f.equal(value, self.domain.constant(option)) for option in expr.options)
                return operand._replace(value=f.any(*options))
            case tree.IsNull():
                return operand._replace(value=operand.null, null=FALSE)
            case tree.Widen():
                return operand
            case tree.Negate():
                return operand._replace(value=f.scale(value, -1))
        trail = Trail(f)
        trail.take(operand)
        trail.fail(Site("null-use", (rule,) if rule else (), expr), operand.null)
        return trail.result(self.domain.blank(expr.type) if operand.null is TRUE else value)

    def _compare(self, operator: str, left: Node, right: Node) -> Node:
        f = self.f
        if operator in ("==", "!="):
            return f.equal(left, right) if operator == "==" else f.no(f.equal(left, right))
        low, high = (left, right) if operator[0] == "<" else (right, left)
        return f.at_most(low, high) if operator.endswith("=") else f.less(low, high)

    def _arithmetic(self, expr: tree.Arithmetic, left: Node, right: Node, trail: Trail, site: Site) -> Node:
        f = self.f
        if expr.operator == "/":
            trail.fail(site._replace(code="zero-divisor"), f.equal(right, f.zero))
            return nonlinear.quotient(f, left, right)
        if expr.operator == "*":
            result = nonlinear.product(f, left, right)
            return self._whole(result, 1, trail, site) if expr.type.kind == "duration" else result
        if expr.type.kind == "date":
            right = self._whole(right, DAY, trail, site)
        result = f.plus(left, right) if expr.operator == "+" else f.minus(left, right)
        return f.scale(result, DAY) if expr.right.type.kind == "date" else result

    def _whole(self, microseconds: Node, unit: int, trail: Trail, site: Site) -> Node:
        f = self.f
        count = f.cases(microseconds, lambda case: f.floor(case, unit))
        trail.fail(site._replace(code="bad-duration"), f.no(f.equal(f.scale(count, unit), microseconds)))
        return count

    def _call(self, expr: tree.Call, arguments: list[Node], trail: Trail, site: Site) -> Node:
        f, value = self.f, arguments[0]
        if expr.function == "abs":
            return f.size(value)
        if expr.function in ("min", "max"):
            for other in arguments[1:]:
                is_kept = f.at_most(value, other) if expr.function == "min" else f.at_most(other, value)
                value = f.choose(is_kept, value, other)
            return value
        trail.fail(site._replace(code="bad-step"), f.at_most(arguments[1], f.zero))
        midnight = f.scale(f.floor(value, DAY), DAY) if expr.arguments[0].type.kind == "timestamp" else f.zero

        def rounded(step: Node) -> Node:
            down = f.plus(midnight, nonlinear.round_down(f, f.minus(value, midnight), step))
            if expr.function == "round_down":
                return down
            if expr.function == "round_nearest":
                stays = f.less(f.minus(value, down), f.scale(step, Fraction(1, 2)))
            else:
                stays = f.at_most(value, down)
            return stays if expr.function == "multiple_of" else f.choose(stays, down, f.plus(down, step))

        return f.cases(arguments[1], rounded)
