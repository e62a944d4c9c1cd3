"""YAML read as text, with the line of every key.

YAML would turn the station 03017 into a number and `no` into false. Here every value stays text
until the config's schema says what it is.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from metyear.core.errors import MetyearError
from metyear.formats.text.charsets import check_code_page, decode_text

MAX_BYTES = 50_000_000
MAX_DEPTH = 20
MAX_ALIASED_VALUES = 5_000_000  # 10,000 sites that share one set of normals need 1.3 million
EMPTY = {"", "~", "null", "Null", "NULL"}

Key = tuple[str | int, ...]
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass
class Origins:
    """Where each key was written, for messages."""

    file: str
    places: dict[Key, str] = field(default_factory=dict)

    def describe(self, key: Key, problem: str) -> str:
        known = (self.places[key[:n]] for n in range(len(key), 0, -1) if key[:n] in self.places)
        path = ".".join(str(part + 1 if isinstance(part, int) else part) for part in key)
        return ": ".join(filter(None, [next(known, self.file), path, problem]))


def read_yaml(path: Path) -> tuple[Any, Origins]:
    """Nested dicts and lists of text, with None for an empty value."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise MetyearError(f"{path} is over {MAX_BYTES // 10**6} MB. Is it the right file?")
        data = path.read_bytes()
    except OSError as error:
        raise MetyearError(f"Cannot read {path}: {error.strerror}.") from error
    check_code_page(data, str(path))
    # Text pasted from a web page or a word processor brings these with it.
    text = decode_text(data, str(path)).replace("\xa0", " ").rstrip("\x1a\0")
    try:
        reader = _Reader(yaml.parse(text, _Loader), Origins(str(path)))
        return reader.document(), reader.origins
    except yaml.YAMLError as error:
        raise MetyearError(_syntax_message(path, text, error)) from error


class _Reader:
    """Builds values from the parser's events, so that a limit stops it at once."""

    def __init__(self, events: Iterator[Any], origins: Origins) -> None:
        self.events = events
        self.origins = origins
        self.anchors: dict[str, tuple[Any, int]] = {}  # the value, and how many values it holds
        self.count = 0

    def document(self) -> Any:
        found = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self.value(event, ())
                if found is not None and value is not None:
                    raise self.error(event, "a second document starts here. Remove the `---` line.")
                found = found if value is None else value
        return found

    def value(self, event: Any, key: Key) -> Any:
        if len(key) > MAX_DEPTH:
            raise self.error(event, f"nested more than {MAX_DEPTH} deep, which no setting needs.")
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        before = self.count
        self.count += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in EMPTY else _unquoted(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, (*key, i)) for i, item in enumerate(self.children())]
        else:
            value = self.mapping(key)
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self.error(
                event, f"*{event.anchor} names no anchor. Put a value that starts with * in quotes."
            )
        value, size = self.anchors[event.anchor]
        self.count += size
        if self.count > MAX_ALIASED_VALUES:
            raise self.error(event, f"aliases expand to over {MAX_ALIASED_VALUES:,} values.")
        return value

    def mapping(self, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self.children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, "a key must be plain text.")
            name = _unquoted(event.value)
            if name in own:
                raise self.error(event, f"'{name}' is given twice. Remove or rename one.")
            self.origins.places[(*key, name)] = self.place(event)
            own[name] = self.value(next(self.events), (*key, name))
        merged = own.pop("<<", [])
        for inherited in merged if isinstance(merged, list) else [merged]:
            if not isinstance(inherited, dict):
                raise self.error(event, "`<<` must name a mapping.")
            own = inherited | own
        return own

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def place(self, event: Any) -> str:
        return f"{self.origins.file}, line {event.start_mark.line + 1}"

    def error(self, event: Any, problem: str) -> MetyearError:
        return MetyearError(f"{self.place(event)}: {problem}")


def _unquoted(text: str) -> str:
    """Without the curly quotes that a word processor puts in place of straight ones."""
    text = text.strip()
    return text[1:-1] if text[:1] + text[-1:] in ("“”", "‘’") else text


def _syntax_message(path: Path, text: str, error: yaml.YAMLError) -> str:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return f"{path} holds characters that YAML does not allow. Is it the right file?"
    line = ([*text.splitlines(), ""])[min(mark.line, len(text.splitlines()))]
    if "\t" in line:
        remedy = "Indent with spaces, not tabs."
    elif '"' in line and "\\" in line:
        remedy = "Write a Windows path with / or in single quotes."
    else:
        remedy = "Check the indentation, and put text that holds : or # in quotes."
    problem = getattr(error, "problem", "")
    return f"{path}, line {mark.line + 1}: this is not valid YAML ({problem}). {remedy}"
