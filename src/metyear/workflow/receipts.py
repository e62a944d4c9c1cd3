"""Receipts: the last thing that each step writes, and the reason that no result goes stale.

A receipt starts with the digest of the settings that its step ran with. Before each build, those
that no longer match are removed, so Snakemake finds an output missing and runs the step again.
This needs nothing from Snakemake's own records, which users delete.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from metyear.core.files import write_file
from metyear.workflow.manifest import Manifest, Settings, Unit, digest

SAME_STEP = 10**9  # ns; Snakemake touches a step's outputs one by one once it has ended


def write_receipt(path: Path, settings: Settings, contents: dict[str, Any]) -> None:
    write_file(path, json.dumps({"digest": digest(settings), **contents}, default=np.generic.item))


def read_receipt(path: str | Path) -> dict[str, Any]:
    return json.loads(Path(path).read_bytes())


def receipt_warnings(paths: Iterable[Path]) -> list[str]:
    return list(dict.fromkeys(text for path in paths for text in read_receipt(path)["warnings"]))


def withdraw_stale(manifest: Manifest) -> list[str]:
    """Remove the receipts that no longer hold, and return the units that have work to do.

    Such a unit loses its last receipt too, so that one file tells whether a unit is finished.
    """
    finished: dict[str, int] = {}  # when
    for key, unit in manifest.items():
        outdated = [
            path
            for path, settings in zip(unit.receipts, unit.steps.values(), strict=True)
            if not _holds(path, settings)
        ]
        when = None if outdated else _finished_at(unit)
        if when is not None and all(finished.get(s, when + 1) <= when for s in unit.stations):
            finished[key] = when
        else:
            for path in [unit.receipts[-1], *outdated]:
                Path(path).unlink(missing_ok=True)
    return [key for key in manifest if key not in finished]


def is_finished(unit: Unit) -> bool:
    return Path(unit.receipts[-1]).exists()


def _holds(path: str, settings: Settings) -> bool:
    opening = json.dumps({"digest": digest(settings)})[:-1].encode()
    try:
        with Path(path).open("rb", buffering=0) as file:
            return file.read(len(opening)) == opening
    except OSError:
        return False


def _finished_at(unit: Unit) -> int | None:
    """The time of the last receipt, provided that every file is there and none is newer."""
    try:
        times = [Path(path).stat().st_mtime_ns for path in unit.files]
    except OSError:
        return None
    return times[-1] if max(times) <= times[-1] + SAME_STEP else None
