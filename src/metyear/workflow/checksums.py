"""Checksums of the data and of metyear itself, so that no change in either goes unseen."""

import hashlib
import json
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from metyear import __version__
from metyear.core.files import update_file
from metyear.workflow import layout

REMEMBERED = Path(layout.STATE, "checksums.json")


def file_checksum(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def data_checksums(paths: Iterable[str]) -> dict[str, str]:
    """SHA-256 of each readable file. One is read again only if the system saw it change."""
    known = {}
    with suppress(OSError, ValueError):
        known = json.loads(REMEMBERED.read_bytes())
    stamps = {}
    for path in paths:
        with suppress(OSError):
            status = Path(path).stat()
            stamps[path] = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]

    def refresh(path: str) -> None:
        known.pop(path, None)
        with suppress(OSError):
            known[path] = [stamps[path], file_checksum(path)]

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(refresh, [p for p in stamps if known.get(p, [None])[0] != stamps[p]]))
    known = {path: known[path] for path in stamps if path in known}
    update_file(REMEMBERED, json.dumps(known))
    return {path: checksum for path, (_, checksum) in known.items()}


def code_checksum() -> str:
    """Changes with any upgrade or edit of the package and its scripts."""
    total = hashlib.sha256(__version__.encode())
    for folder in (layout.PACKAGE, layout.SHIPPED / "scripts"):
        for path in sorted(folder.rglob("*.*")):
            if not {"__pycache__", "shipped"} & set(path.relative_to(folder).parts):
                total.update(path.read_bytes())
    return total.hexdigest()
