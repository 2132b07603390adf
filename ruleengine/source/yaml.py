"""Building nodes from PyYAML's parser events. Nothing is constructed from tags, and no scalar is given a type."""

from collections.abc import Iterator
from typing import Any

import yaml

from ruleengine import limits
from ruleengine.diagnostics import Findings, Place
from ruleengine.phrases import quoted
from ruleengine.source.nodes import File, Mapping, Sequence, Text

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NO_FAULTS: frozenset[str | None] = frozenset()
_QUOTING_HELP = "quote a value that starts with a quote, `{` or `[`, or holds `: `, or write it below `>-`"


class _Refusal(Exception):
    def __init__(self, code: str, place: Place, message: str, help: str | None = None) -> None:
        super().__init__(code, place, message, help)


def parse_yaml(file: File, findings: Findings) -> Any:
    """The file's one document, or None after reporting why there is none."""
    try:
        return _Composer(file, findings).document()
    except _Refusal as refusal:
        findings.error(*refusal.args)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = file.place(mark.line, mark.column) if mark else Place(file.name)
        help = "indent with spaces, not tabs" if "\t" in place.source[: place.column] else _QUOTING_HELP
        if "\xa0" in place.source:
            help = "this line holds a no-break space; use plain spaces"
        findings.error("yaml-syntax", place, f"not valid YAML: {error.problem} {error.context or ''}".strip(), help)
    except yaml.reader.ReaderError:
        match = yaml.reader.Reader.NON_PRINTABLE.search(file.text)
        at = match.start() if match else 0
        place = file.place(file.text.count("\n", 0, at), at - file.text.rfind("\n", 0, at) - 1)
        findings.error("yaml-syntax", place, f"the control character U+{ord(file.text[at]):04X} is not allowed")
    return None


class _Composer:
    def __init__(self, file: File, findings: Findings) -> None:
        self.file = file
        self.findings = findings
        self.events: Iterator[Any] = yaml.parse(file.text, _Loader)
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.nodes = 0
        self.aliased_nodes = 0
        self.deepest = 0

    def document(self) -> Any:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self.node(next(self.events), 1)
                if not (isinstance(node, Text) and node.is_null):
                    documents.append(node)
                if len(documents) > 1:
                    message = "a second YAML document starts here"
                    raise _Refusal("yaml-syntax", self.place(event), message, "give each its own file")
        if not documents:
            raise _Refusal("yaml-syntax", Place(self.file.name), "the file is empty")
        return documents[0]

    def node(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event, depth)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise _Refusal("yaml-syntax", self.place(event), f"the tag {quoted(event.tag)} is not allowed", "quote it")
        nodes_before, deepest_before = self.nodes, self.deepest
        self.nodes += 1
        self.deepest = self.within_depth(depth, event)
        node: Text | Mapping | Sequence
        if isinstance(event, yaml.ScalarEvent):
            node = Text(event.value)
            node.style = event.style or ""
            node.end = _position(event.end_mark)
        else:
            node = self.mapping(depth) if isinstance(event, yaml.MappingStartEvent) else self.sequence(depth)
        node.file = self.file
        node.start = _position(event.start_mark)
        if event.anchor:
            self.anchors[event.anchor] = node, self.nodes - nodes_before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return node

    def alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            raise _Refusal("yaml-syntax", self.place(event), f"no finished anchor is named {quoted(event.anchor)}")
        node, size, height = self.anchors[event.anchor]
        self.nodes += size
        self.aliased_nodes += size + (len(node) // 100 if isinstance(node, Text) else 0)
        if self.aliased_nodes > limits.YAML_ALIASED_NODES:
            message = f"aliases expand past the limit of {limits.YAML_ALIASED_NODES:,} values"
            raise _Refusal("limit", self.place(event), message)
        self.deepest = max(self.deepest, self.within_depth(depth + height, event))
        return node

    def sequence(self, depth: int) -> Sequence:
        items = Sequence()
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.node(event, depth + 1))
        items.end = _position(event.end_mark)
        return items

    def mapping(self, depth: int) -> Mapping:
        pairs = Mapping()
        keys: dict[str, Text] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth + 1)
            if not isinstance(key, Text):
                raise _Refusal("yaml-syntax", self.place(event), "a key must be plain text", _QUOTING_HELP)
            value = self.node(next(self.events), depth + 1)
            if (first := keys.setdefault(key, key)) is key:
                pairs[key] = value
            else:
                message = (
                    f"the key {quoted(key)} is written twice, on lines {first.start[0] + 1} and {key.start[0] + 1}"
                )
                self.findings.error("duplicate-key", key.place, message, "keep one")
        if "<<" in keys and not keys["<<"].style:
            self.merge(pairs, pairs.pop("<<"))
        pairs.end = _position(event.end_mark)
        pairs.faults = _NO_FAULTS
        return pairs

    def merge(self, pairs: Mapping, merged: Any) -> None:
        for other in merged if isinstance(merged, Sequence) else [merged]:
            if not isinstance(other, Mapping):
                raise _Refusal("yaml-syntax", other.place, "`<<` merges mappings only")
            for key, value in other.items():
                pairs.setdefault(key, value)

    def within_depth(self, depth: int, event: Any) -> int:
        if depth > limits.YAML_DEPTH:
            raise _Refusal("limit", self.place(event), f"nesting is past the limit of {limits.YAML_DEPTH} levels")
        return depth

    def place(self, event: Any) -> Place:
        return self.file.place(*_position(event.start_mark))


def _position(mark: Any) -> tuple[int, int]:
    return mark.line, mark.column
