"""Syntax to the typed tree, reporting every fault on the way."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC
from itertools import islice
from typing import Any, cast

from ruleengine import limits
from ruleengine.diagnostics import Findings
from ruleengine.language import tree
from ruleengine.language.coercion import common_type, converted, fits, present
from ruleengine.language.functions import FUNCTIONS, PROBES
from ruleengine.language.parser import ParseFault, Syntax, parse
from ruleengine.language.scope import Scope, Symbol
from ruleengine.language.tree import Constant, Expr
from ruleengine.phrases import listed, quoted, suggest
from ruleengine.source.nodes import Span, Text
from ruleengine.values.arithmetic import OPERATIONS, negate
from ruleengine.values.reading import reader
from ruleengine.values.types import BOOLEAN, DATE, DECIMAL, INVALID, NULL, TEXT, BadValue, Kind, Type

_MESSAGE_PARTS = re.compile(r'\{\{|\}\}|\{((?:[^{}"]|"(?:[^"\\]|\\.)*")*)\}|[{}]')


def check_expression(text: Text, wanted: Type | None, scope: Scope, findings: Findings, optional: bool = False) -> Expr:
    """Parse and check a whole scalar. After a fault, the result has the type INVALID or holds a node that has."""
    if wanted and not text.is_null and _is_bare_value(text, wanted, scope):
        return Constant(wanted, Span(text, 0, len(text)), str(text))
    return _Checker(text, 0, scope, findings).whole(str(text), wanted, optional)


def check_template(text: Text, scope: Scope, findings: Findings) -> tree.Template:
    """Check a message. `{{` and `}}` stand for braces."""
    parts: list[str | Expr] = []
    done = 0
    for match in _MESSAGE_PARTS.finditer(text):
        parts.append(text[done : match.start()])
        done = match.end()
        if match[1] is not None:
            parts.append(_Checker(text, match.start(1), scope, findings).whole(match[1], None, True))
        elif len(match[0]) == 2:
            parts.append(match[0][0])
        else:
            place = Span(text, *match.span()).place
            findings.error("syntax", place, f"this `{match[0]}` has no partner", "write it twice for a literal brace")
    return tuple(part for part in [*parts, text[done:].rstrip()] if part)


def _is_bare_value(text: Text, wanted: Type, scope: Scope) -> bool:
    """YAML strips the quotes of `value: "buy"`, so the scalar may be the value itself."""
    symbol = scope.symbols.get(text)
    if text in wanted.values:
        return bool(text.style) or not symbol or not fits(symbol.type, wanted)
    is_quoted_word = text.style in ("'", '"') and not set(text) & set('"()')
    return wanted.kind == "text" and is_quoted_word and not symbol and not text.startswith("if ")


class _Checker:
    def __init__(self, text: Text, offset: int, scope: Scope, findings: Findings) -> None:
        self.text = text
        self.offset = offset
        self.scope = scope
        self.findings = findings

    def whole(self, source: str, wanted: Type | None, optional: bool) -> Expr:
        try:
            syntax = parse(source)
        except ParseFault as fault:
            return self.fault(fault.code, self.span(fault), fault.message, fault.help)
        expr = self.fitted(syntax, wanted, optional) if wanted else self.check(syntax)
        # A chained comparison shares its middle operand, so a short text can make a large tree.
        if next(islice(expr.walk(), limits.EXPRESSION_NODES, None), None):
            return self.fault(
                "limit", expr.span, f"the expression is past the limit of {limits.EXPRESSION_NODES:,} parts"
            )
        return expr

    def span(self, syntax: Syntax | ParseFault) -> Span:
        return Span(self.text, self.offset + syntax.start, self.offset + syntax.end)

    def fault(self, code: str, span: Span, message: str, help: str | None = None) -> Expr:
        self.findings.error(code, span.place, message, help)
        return Constant(INVALID, span, False)

    def check(self, syntax: Syntax, hint: Type | None = None) -> Expr:
        """`hint` is the type that the context expects. It makes a string or a bare word a value of an enum."""
        method: Callable[[Syntax, Span, Type | None], Expr] = getattr(self, f"_{syntax.kind}", self._literal)
        return method(syntax, self.span(syntax), hint)

    def fitted(self, syntax: Syntax, wanted: Type, optional: bool = False) -> Expr:
        expr = self.check(syntax, wanted)
        if expr.type == NULL and not optional and wanted != INVALID:
            return self.fault(
                "type-mismatch", expr.span, f"expected {wanted}, not null", "only what is `optional` can be null"
            )
        if expr.type != NULL and not fits(expr.type, wanted):
            message = f"expected {wanted}, but {quoted(expr.span.source)} is {expr.type}"
            if expr.type.kind == wanted.kind:
                message = f"{quoted(expr.span.source)} can be other than {listed(wanted.values, 'or')}"
            return self.fault("type-mismatch", expr.span, message)
        return converted(expr if optional else present(expr), wanted)

    def alike(self, operands: Sequence[Syntax], hint: Type | None = None) -> list[Expr]:
        """Check operands that should share a type. Those that may be an enum's values wait to learn which enum."""
        firm = {at: self.check(one, hint) for at, one in enumerate(operands) if not self.is_loose(one)}
        hint = hint or common_type([expr.type for expr in firm.values()])
        return [firm.get(at) or self.check(one, hint) for at, one in enumerate(operands)]

    def is_loose(self, syntax: Syntax) -> bool:
        if syntax.kind in ("group", "conditional"):
            return any(map(self.is_loose, syntax.children[-2:]))
        return syntax.kind == "string" or (syntax.kind == "name" and syntax.word not in self.scope.symbols)

    def _literal(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        if syntax.kind == "null":
            return Constant(NULL, span, None)
        kind = syntax.kind if syntax.kind != "number" else "integer" if syntax.word.isdigit() else "decimal"
        type = Type(cast(Kind, kind))
        try:
            return Constant(type, span, reader(type, UTC)(syntax.word))
        except BadValue as error:
            return self.fault("bad-value", span, str(error))

    def _string(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        value = re.sub(r"\\(.)", r"\1", syntax.word[1:-1])
        if not hint or hint.kind != "enum":
            return Constant(TEXT, span, value)
        if value not in hint.values:
            return self.fault(
                "unknown-value", span, f"{quoted(value)} is not a value of this enum", suggest(value, hint.values)
            )
        return Constant(hint, span, value)

    def _name(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        name = syntax.word
        symbol = self.scope.symbols.get(name)
        if hint and name in hint.values and not (symbol and symbol.type.kind in ("enum", "text")):
            return Constant(hint, span, name)
        if name == "date":
            return tree.Today(DATE, span)
        if symbol is None:
            if self.scope.incomplete or hint == INVALID:
                return Constant(INVALID, span, False)
            help = suggest(name, [*(hint.values if hint else ()), *self.scope.symbols, "date", "true", "false", "null"])
            if hint == TEXT and not (help and help.startswith("did")):
                help = f"""for the text itself, write "{name}" in quotes"""
            return self.fault("unknown-name", span, f"unknown name {quoted(name)}", help)
        if symbol.home == "fact":
            return tree.FactRef(symbol.type, span, name, symbol.optional)
        if symbol.home != "term":
            return tree.Variable(symbol.type, span, name, symbol.optional, cast(tree.Home, symbol.home), symbol.table)
        if symbol.table and symbol.table not in self.scope.rows:
            return self.fault("unknown-name", span, f"`{name}` has a value only on a row of `{symbol.table}`")
        return tree.TermRef(symbol.type, span, name, symbol.optional, {})

    def _group(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        return self.check(syntax.children[0], hint)

    def _inversion(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        return tree.Not(BOOLEAN, span, self.fitted(syntax.children[0], BOOLEAN))

    def _conjunction(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        return tree.And(BOOLEAN, span, tuple(self.fitted(child, BOOLEAN) for child in syntax.children))

    def _disjunction(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        return tree.Or(BOOLEAN, span, tuple(self.fitted(child, BOOLEAN) for child in syntax.children))

    def _conditional(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        test = self.fitted(syntax.children[0], BOOLEAN)
        then, otherwise = self.alike(syntax.children[1:], hint)
        type = common_type([then.type, otherwise.type])
        if type is None:
            return self.fault("type-mismatch", span, f"one branch is {then.type}, and the other is {otherwise.type}")
        return tree.If(type, span, test, converted(then, type), converted(otherwise, type))

    def _comparison(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        operands = self.alike(syntax.children)
        links = []
        for at, operator in enumerate(syntax.word.split()):
            link = Span(self.text, self.span(syntax.children[at]).start, self.span(syntax.children[at + 1]).end)
            links.append(self.compared(operator, operands[at], operands[at + 1], link))
        return links[0] if len(links) == 1 else tree.And(BOOLEAN, span, tuple(links))

    def compared(self, operator: str, left: Expr, right: Expr, span: Span) -> Expr:
        if operator in ("==", "!="):
            for one, other in ((left, right), (right, left)):
                if isinstance(one, Constant) and one.value is None:
                    is_null = tree.IsNull(BOOLEAN, span, other)
                    return is_null if operator == "==" else tree.Not(BOOLEAN, span, is_null)
        type = common_type([left.type, right.type])
        if type == INVALID:
            return Constant(INVALID, span, False)
        if type is None or NULL in (left.type, right.type):
            sides = [f"{quoted(side.span.source)} ({side.type})" for side in (left, right)]
            return self.fault("type-mismatch", span, f"can't compare {sides[0]} with {sides[1]}")
        if type.kind == "enum" and not set(left.type.values) & set(right.type.values):
            return self.fault("type-mismatch", span, "these two enums have no value in common")
        if operator not in ("==", "!=") and not type.is_ordered:
            return self.fault("type-mismatch", span, f"{type} has no order", "use `==` or `in [...]`")
        return tree.Compare(BOOLEAN, span, operator, converted(present(left), type), converted(present(right), type))

    def _membership(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        item, *options = self.alike(syntax.children)
        tests = tuple(self.compared("==", item, option, option.span) for option in options)
        member: Expr = tree.Or(BOOLEAN, span, tests)
        if all(isinstance(test, tree.Compare) and isinstance(test.right, Constant) for test in tests):
            type = common_type([item.type, *(option.type for option in options)]) or item.type
            values = tuple(cast(Constant, converted(option, type)).value for option in options)
            member = tree.In(BOOLEAN, span, converted(present(item), type), values)
        return member if syntax.word == "in" else tree.Not(BOOLEAN, span, member)

    def _negative(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        operand = self.check(syntax.children[0])
        if operand.type.kind not in ("decimal", "integer", "duration"):
            return (
                operand
                if operand.type == INVALID
                else self.fault("type-mismatch", span, f"can't negate {operand.type}")
            )
        if isinstance(operand, Constant):
            return Constant(operand.type, span, negate(operand.value))
        return tree.Negate(operand.type, span, present(operand))

    def _arithmetic(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        left, right = (present(self.check(child)) for child in syntax.children)
        type = common_type([left.type, right.type])
        if type == INVALID:
            return Constant(INVALID, span, False)
        if left.type.is_number and right.type.is_number and (type == DECIMAL or syntax.word == "/"):
            left, right = converted(left, DECIMAL), converted(right, DECIMAL)
        operation = OPERATIONS.get((left.type.kind, syntax.word, right.type.kind))
        if operation is None:
            return self.fault("type-mismatch", span, f"`{syntax.word}` doesn't work on {left.type} and {right.type}")
        return tree.Arithmetic(Type(cast(Kind, operation[0])), span, syntax.word, left, right)

    def _keyword(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        return self.fault("bad-call", span, "only a term takes `name = value`", "compare with `==`")

    def _call(self, syntax: Syntax, span: Span, hint: Type | None) -> Expr:
        name = syntax.word
        symbol = self.scope.symbols.get(name)
        if (
            symbol
            and symbol.home == "term"
            and (name not in FUNCTIONS or (syntax.children[:1] and syntax.children[0].kind == "keyword"))
        ):
            facts = {fact: symbol for fact, symbol in self.scope.symbols.items() if symbol.home == "fact"}
            return tree.TermRef(symbol.type, span, name, symbol.optional, self.keywords(syntax.children, facts))
        if name in FUNCTIONS:
            return self.function(syntax, span)
        if name in self.scope.probes:
            subject = self.subject(syntax, PROBES[name], self.scope.probes[name], alone=True)
            return tree.Probe(BOOLEAN, span, name, subject) if subject else Constant(INVALID, span, False)
        if name == "allows" and self.scope.decisions:
            decision = self.subject(syntax, "decision", self.scope.decisions, alone=False)
            given = self.keywords(syntax.children[1:], self.scope.decision_facts, nulls=True)
            return tree.Allows(BOOLEAN, span, decision, given) if decision else Constant(INVALID, span, False)
        if self.scope.incomplete:
            return Constant(INVALID, span, False)
        terms = [term for term, symbol in self.scope.symbols.items() if symbol.home == "term"]
        help = suggest(name, [*FUNCTIONS, *self.scope.probes, *terms])
        return self.fault("unknown-name", span._replace(end=span.start + len(name)), f"unknown function `{name}`", help)

    def function(self, syntax: Syntax, span: Span) -> Expr:
        function = FUNCTIONS[syntax.word]
        arguments = [present(self.check(child)) for child in syntax.children]
        type = common_type([argument.type for argument in arguments])
        if type == INVALID:
            return Constant(INVALID, span, False)
        if type == DECIMAL and all(argument.type.is_number for argument in arguments):
            arguments = [converted(argument, DECIMAL) for argument in arguments]
        kinds = tuple(argument.type.kind for argument in arguments)
        if (kinds[:2] if function.variadic and len(set(kinds)) == 1 else kinds) not in function.signatures:
            given = listed(argument.type for argument in arguments) or "nothing"
            return self.fault("bad-call", span, f"`{syntax.word}` can't take {given}", f"write {function.usage}")
        return tree.Call(BOOLEAN if function.is_test else arguments[0].type, span, syntax.word, tuple(arguments))

    def subject(self, call: Syntax, noun: str, names: Any, alone: bool) -> str | None:
        """The name that a call's first argument is."""
        first = call.children[0] if call.children else None
        if not first or first.kind != "name" or (alone and len(call.children) > 1):
            self.fault("bad-call", self.span(call), f"`{call.word}` takes the name of a {noun}")
        elif first.word in names:
            return first.word
        elif not self.scope.incomplete:
            self.fault("unknown-name", self.span(first), f"unknown {noun} `{first.word}`", suggest(first.word, names))
        return None

    def keywords(self, arguments: Sequence[Syntax], facts: Any, nulls: bool = False) -> dict[str, Expr]:
        values = {}
        for argument in arguments:
            span = self.span(argument)
            fact: Symbol | None = facts.get(argument.word)
            if argument.kind != "keyword":
                self.fault("bad-call", span, "expected `fact = value`")
            elif argument.word in values:
                self.fault("bad-call", span, f"`{argument.word}` is given twice")
            elif fact:
                values[argument.word] = self.fitted(argument.children[0], fact.type, nulls or fact.optional)
            elif not self.scope.incomplete:
                name = span._replace(end=span.start + len(argument.word))
                self.fault("unknown-name", name, f"unknown fact `{argument.word}`", suggest(argument.word, facts))
        return values
