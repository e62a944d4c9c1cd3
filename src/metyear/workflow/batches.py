"""Cluster jobs: many stations and sites to a job, each job a small build with its own workers.

Snakemake's own groups would start a new Snakemake for every step of a group, at many times the
cost of the step, and would hold every step of every site in the login node's graph.
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from metyear.core.files import write_file
from metyear.pipeline.entries import Entries, with_stations
from metyear.workflow import layout
from metyear.workflow.manifest import load_manifest, save_manifest

BATCHES = Path(layout.STATE, "batches")
DONE = f"{BATCHES.as_posix()}/{{batch}}.done"


@dataclass
class Batch:
    keys: list[str] = field(default_factory=list)
    after: list[int] = field(default_factory=list)  # the batches that build its other stations


def make_batches(entries: Entries, stale: Sequence[str], size: int) -> list[Batch]:
    """Batches of at most `size` entries. A station and its sites share one wherever they fit."""
    families: dict[str, list[str]] = defaultdict(list)
    for key in stale:
        # A pooled site joins its last station, so that it depends on earlier batches only.
        families[max(entries[key].stations, default=key)].append(key)
    batches: list[Batch] = []
    room = 0
    for _, family in sorted(families.items()):
        if len(family) > room:
            batches += [Batch(family[i : i + size]) for i in range(0, len(family), size)]
            room = 0 if len(family) > size else size - len(family)
        else:
            batches[-1].keys += family
            room -= len(family)

    home = {key: number for number, batch in enumerate(batches) for key in batch.keys}
    for number, batch in enumerate(batches):
        needed = {home.get(s, number) for key in batch.keys for s in entries[key].stations}
        batch.after = sorted(needed - {number})
    return batches


def save_batches(batches: Sequence[Batch], entries: Entries) -> None:
    """Each has a manifest of its own, so that a job's memory does not grow with the project."""
    for earlier in BATCHES.glob("*"):
        earlier.unlink()
    write_file(BATCHES / "batches.json", json.dumps([vars(batch) for batch in batches]))
    for number, batch in enumerate(batches):
        own = [entries[key] for key in with_stations(entries, batch.keys)]
        save_manifest(own, BATCHES / f"{number}.json")


def batch_manifest(number: int) -> Entries:
    """The batch's entries, and the stations that they need."""
    return load_manifest(BATCHES / f"{number}.json")


def load_batches() -> list[Batch]:
    return [Batch(**batch) for batch in json.loads((BATCHES / "batches.json").read_bytes())]
