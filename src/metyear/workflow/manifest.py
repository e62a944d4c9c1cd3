"""The build's JSON: its state, and stations and sites for processes that read no config."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from metyear.core.files import update_file
from metyear.core.normals import Normals
from metyear.pipeline.entries import Entries, Entry
from metyear.workflow import layout

MANIFEST = Path(layout.STATE, "manifest.json")


def to_json(value: object, *, sort_keys: bool = False) -> str:
    return _ENCODERS[sort_keys].encode(value)


def from_json(text: str | bytes) -> Any:
    return json.loads(text, object_hook=_typed)


def read_state(path: str) -> dict[str, Any]:
    """A JSON file of the build's own; empty if it is missing or damaged."""
    with suppress(OSError, ValueError), open(path, "rb") as file:  # noqa: PTH123 (for speed)
        return json.load(file)
    return {}


def save_manifest(entries: Iterable[Entry], path: Path = MANIFEST) -> None:
    update_file(path, to_json(list(entries)))


def load_manifest(path: Path = MANIFEST) -> Entries:
    return {entry.key: entry for entry in from_json(path.read_bytes())}


def _plain(value: Any) -> object:
    if isinstance(value, Entry):
        return {"<entry>": [value.key, value.settings, value.stations, value.outputs]}
    if isinstance(value, Normals):
        return {"<normals>": value.to_json()}
    return value.item()  # one of NumPy's numbers


def _typed(plain: dict[str, Any]) -> object:
    if "<entry>" in plain:
        return Entry(*plain["<entry>"])
    return Normals.from_json(plain["<normals>"]) if "<normals>" in plain else plain


_ENCODERS = {sort: json.JSONEncoder(default=_plain, sort_keys=sort) for sort in (False, True)}
