"""Writing YAML that the loader reads back as the same text. Quotes can change a value's meaning, so they are kept."""

from collections.abc import Iterator
from typing import Any

import yaml

_NEVER_WRAP = 1 << 30


def emit(key: str, value: Any) -> list[str]:
    """The lines of one key and its value, which is text or a node."""
    events = [
        yaml.StreamStartEvent(),
        yaml.DocumentStartEvent(explicit=False),
        *_events({key: value}),
        yaml.DocumentEndEvent(explicit=False),
        yaml.StreamEndEvent(),
    ]
    text: str = yaml.emit(events, allow_unicode=True, width=_NEVER_WRAP)
    return text.removesuffix("...\n").removesuffix("\n").split("\n")


def prose(key: str, text: str) -> str:
    """A key with a line of someone's text, quoted if YAML or an editor would take it for anything else."""
    patterns = yaml.SafeLoader.yaml_implicit_resolvers.get(text[:1], [])
    is_text = not any(pattern.match(text) for _, pattern in patterns)
    return "\n".join(emit(key, text if is_text else _Quoted(text)))


class _Quoted(str):
    style = '"'


def _events(node: Any) -> Iterator[yaml.Event]:
    if isinstance(node, dict):
        yield yaml.MappingStartEvent(None, None, True, flow_style=False)
        for key, value in node.items():
            yield from (*_events(key), *_events(value))
        yield yaml.MappingEndEvent()
    elif isinstance(node, list):
        yield yaml.SequenceStartEvent(None, None, True, flow_style=all(isinstance(item, str) for item in node))
        for item in node:
            yield from _events(item)
        yield yaml.SequenceEndEvent()
    else:
        yield yaml.ScalarEvent(None, None, (True, True), str(node), style=getattr(node, "style", "") or None)
