"""What each step leaves behind: a receipt if it succeeds, or else the cause of its failure.

Both carry the step's digest, and count only while that is the same. So no build has to withdraw
them, and nothing rests on the dates of files or on Snakemake's own records, which users delete.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from metyear.core.errors import MetyearError
from metyear.core.files import write_file
from metyear.pipeline.entries import Entry, Step
from metyear.workflow import layout
from metyear.workflow.checksums import code_checksum
from metyear.workflow.manifest import read_state, to_json


class Failure(NamedTuple):
    cause: str
    retry: bool  # whether another try could help


def digest_of(value: object) -> str:
    """The same for the same values, in whatever order their keys were written."""
    return hashlib.sha256(to_json(value, sort_keys=True).encode()).hexdigest()[:32]


def digests(entry: Entry, known: Mapping[Step, str]) -> dict[Step, str]:
    """For each step, a digest of the code, its settings and the digests of the steps that it needs.

    `known` has those of a site's stations.
    """
    own: dict[Step, str] = {}
    for name in entry.steps:
        before = [own.get(step) or known[step] for step in entry.needs(name)]
        own[Step(entry.key, name)] = digest_of(
            [code_checksum(), name, entry.settings_of(name), before]
        )
    return own


def write_receipt(step: Step, contents: Mapping[str, Any]) -> None:
    write_file(Path(layout.receipt(*step)), to_json(contents))


def read_receipt(step: Step) -> dict[str, Any]:
    """Empty if there is none, or a damaged one."""
    return read_state(layout.receipt(*step))


def write_failure(step: Step, digest: str, failure: Failure) -> None:
    with suppress(MetyearError):  # on a full disk, the failure matters more than its record
        write_file(Path(_failure_file(step)), json.dumps({"digest": digest, **failure._asdict()}))


def read_failure(step: Step, digest: str) -> Failure | None:
    found = read_state(_failure_file(step))
    return Failure(found["cause"], found["retry"]) if found.get("digest") == digest else None


def forget_failure(step: Step) -> None:
    with suppress(OSError):
        Path(_failure_file(step)).unlink()


def _failure_file(step: Step) -> str:
    return f"{layout.STATE}/{step.key}/{step.name}.failed"
