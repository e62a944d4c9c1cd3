"""Checksums of data, results and metyear itself, so that no change in any goes unseen."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from metyear import __version__
from metyear.core.errors import MetyearError
from metyear.core.files import file_checksum, write_file
from metyear.workflow import layout
from metyear.workflow.manifest import read_state

_SEAL = ""  # which is no file's path


class Checksums:
    """Of one station's or site's files. A file is read again only if the system saw it change."""

    def __init__(self, key: str) -> None:
        self._path = f"{layout.STATE}/{key}/checksums"
        self._known = read_state(self._path)
        self.has_news = False

    def of(self, path: str) -> str | None:
        """None if the file cannot be read."""
        stamp = _stamp(path)
        if path not in self._known or self._known[path][0] != stamp:
            try:
                self._known[path], self.has_news = [stamp, file_checksum(path)], True
            except OSError:
                return None
        return self._known[path][1]

    def seal(self, digest: str, paths: Iterable[str]) -> None:
        """Note that these files were found sound under `digest`."""
        self._known[_SEAL], self.has_news = [digest, {path: _stamp(path) for path in paths}], True

    def is_sealed(self, digest: str) -> bool:
        """Whether nothing has changed since. Far faster than reading every receipt again."""
        sealed, stamps = self._known.get(_SEAL, (None, {}))
        return sealed == digest and all(_stamp(path) == stamp for path, stamp in stamps.items())

    def save(self) -> None:
        if self.has_news:
            with suppress(MetyearError):  # it only saves time
                write_file(Path(self._path), json.dumps(self._known))
            self.has_news = False


def _stamp(path: str) -> list[int] | None:
    try:
        status = os.stat(path)  # noqa: PTH116 (a Path would cost more than the call)
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


@cache
def code_checksum() -> str:
    """Changes with any upgrade or edit of the package and its scripts."""
    total = hashlib.sha256(__version__.encode())
    for folder in (layout.PACKAGE, layout.SHIPPED / "scripts"):
        for path in sorted(folder.rglob("*.*")):
            if not {"__pycache__", "shipped"} & set(path.relative_to(folder).parts):
                total.update(path.read_bytes())
    return total.hexdigest()
