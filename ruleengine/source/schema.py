"""Checking a document against its JSON Schema, in the words of someone who edits YAML."""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Literal

from jsonschema import Draft7Validator, ValidationError

from ruleengine.diagnostics import Findings
from ruleengine.phrases import closest, quoted, suggest
from ruleengine.resources import SCHEMAS
from ruleengine.source.files import read_file
from ruleengine.source.nodes import Mapping, Sequence, Text
from ruleengine.source.yaml import parse_yaml

SchemaName = Literal["rulebook", "included", "filing"]

_SHAPES = {"object": "a mapping", "array": "a list", "string": "a single value"}


def read_document(path: Path, schema: SchemaName, findings: Findings) -> Mapping | None:
    """Read, parse and check one file. Faulty parts stay in the tree, marked in their mappings' `faults`."""
    file = read_file(path, findings)
    document = parse_yaml(file, findings) if file else None
    if document is None:
        return None
    for error in _validator(schema).iter_errors(document):
        for key in _report(error, findings):
            _mark(document, [*error.absolute_path, key])
    return document if isinstance(document, Mapping) else None


@cache
def _validator(name: SchemaName) -> Draft7Validator:
    file = "filing" if name == "filing" else "rulebook"
    schema = json.loads((SCHEMAS / f"{file}.schema.json").read_text(encoding="utf-8"))
    definitions = schema.pop("definitions")
    for definition in [*definitions.values(), schema]:
        _inline(definition, definitions)
    if name == "included":
        del schema["required"]
        for key in ("format", "title", "timezone", "description", "include"):
            del schema["properties"][key]
    return Draft7Validator(schema)


def _inline(schema: Any, definitions: dict[str, Any]) -> None:
    """Put each definition in place of its references, and drop annotations: that halves the time to validate."""
    if isinstance(schema, dict):
        for annotation in ("description", "$schema", "title", "examples"):
            if isinstance(schema.get(annotation), str | list):
                del schema[annotation]
        for key, child in schema.items():
            if isinstance(child, dict) and "$ref" in child:
                schema[key] = definitions[child["$ref"].rpartition("/")[2]]
            elif not any(child is definition for definition in definitions.values()):
                _inline(child, definitions)


def _report(error: ValidationError, findings: Findings) -> Iterator[str | None]:
    """Report one error, and yield what it spoils: None for the whole of the faulty value."""
    node: Any = error.instance
    schema: Any = error.schema
    expected: Any = error.validator_value
    subject = next((f"`{key}`" for key in reversed(error.absolute_path) if isinstance(key, str)), "the file")
    if error.validator == "additionalProperties":
        allowed = [key for key in schema["properties"] if key not in node]
        for key in node:
            if key not in schema["properties"]:
                findings.error("unknown-key", key.place, f"unknown key {quoted(key)}", _key_help(key, node, allowed))
                yield key
        return
    if error.validator == "required":
        misspelt = {closest(key, schema["properties"]) for key in node if key not in schema["properties"]}
        for key in expected:
            if key not in node and key not in misspelt:
                findings.error("missing-key", node.place, f"the key `{key}` is missing")
    elif error.validator == "type":
        shapes = [_SHAPES[kind] for kind in ([expected] if isinstance(expected, str) else expected) if kind in _SHAPES]
        help = "quote a value that starts with `{` or `[`" if "a single value" in shapes else None
        message = f"expected {' or '.join(shapes)} for {subject}, not {_shape(node)}"
        findings.error("bad-shape", node.place, message, help)
    elif error.validator == "enum":
        choices = dict.fromkeys(str(choice).lower() for choice in expected)
        findings.error("bad-value", node.place, f"{subject} can't be {_shape(node)}", suggest(str(node), choices))
    elif error.validator == "pattern":
        findings.error("bad-value", node.place, f"{_shape(node)} won't do in {subject}", schema["patternErrorMessage"])
    else:
        findings.error("bad-value", node.place, f"{subject} can't be empty")
    yield None


def _key_help(key: Text, node: Mapping, allowed: list[str]) -> str | None:
    if isinstance(node[key], Text) and not node[key] and not closest(key, allowed):
        return "inside `{ }`, quote a value that holds a comma"
    return suggest(key, allowed)


def _shape(node: Any) -> str:
    if isinstance(node, Text):
        return quoted(node) if node else "nothing"
    return "a list" if isinstance(node, Sequence) else "a mapping"


def _mark(node: Any, path: list[Any]) -> None:
    for step in path:
        if isinstance(node, Mapping):
            node.faults |= {step}
        if step is not None:
            node = node[step]
