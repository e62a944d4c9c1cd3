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
from metyear.workflow import layout
from metyear.workflow.manifest import Manifest, Settings, Unit, digest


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
    finished: set[str] = set()
    for key, unit in manifest.items():
        ended = _modified(unit.receipts[-1])
        results = [_modified(layout.result(key, name)) for name in unit.results]
        edited = ended and max(results, default=0) > ended  # by something other than a build
        outdated = [
            path
            for path, settings in zip(unit.receipts, unit.steps.values(), strict=True)
            if edited or not _holds(path, settings)
        ]
        if not outdated and all(results) and finished.issuperset(unit.stations):
            finished.add(key)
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


def _modified(path: str) -> int:
    """When the file was last written; 0 if it is missing."""
    try:
        return Path(path).stat().st_mtime_ns or 1
    except OSError:
        return 0
