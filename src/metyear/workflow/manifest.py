"""A config boiled down to what the workflow needs: each step's settings, as plain JSON."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from metyear.core.files import update_file
from metyear.workflow import layout

Settings = dict[str, Any]
MANIFEST = Path(layout.STATE, "manifest.json")


@dataclass(frozen=True)
class Unit:
    """A station or a site."""

    key: str  # stations/<id> or sites/<id>
    steps: dict[str, Settings]  # in the order that they run; each has only what it reads
    results: list[str]  # file names
    stations: list[str] = field(default_factory=list)  # the keys of a site's stations

    @property
    def id(self) -> str:
        return self.key.partition("/")[2]

    @property
    def is_site(self) -> bool:
        return self.key.startswith("sites/")

    @property
    def receipts(self) -> list[str]:
        return [layout.receipt(self.key, step) for step in self.steps]

    @property
    def files(self) -> list[str]:
        """All that it makes. The last receipt comes last, and stands for the whole."""
        return [layout.result(self.key, name) for name in self.results] + self.receipts


Manifest = Mapping[str, Unit]  # by key, stations first


def digest(settings: Settings) -> str:
    """The same for the same settings, in whatever order they were written."""
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:32]


def with_stations(manifest: Manifest, keys: Iterable[str]) -> list[str]:
    """Those units and the stations that they need, in the manifest's order."""
    needed = {needed for key in keys for needed in (key, *manifest[key].stations)}
    return [key for key in manifest if key in needed]


def save_manifest(manifest: Manifest, path: Path = MANIFEST) -> None:
    update_file(path, json.dumps([vars(unit) for unit in manifest.values()]))


def load_manifest(path: Path = MANIFEST) -> Manifest:
    return {unit["key"]: Unit(**unit) for unit in json.loads(path.read_bytes())}
