"""Checksums of data, results and metyear itself, so that no change in any goes unseen."""

import hashlib
import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from metyear import __version__
from metyear.core.errors import MetyearError
from metyear.core.files import file_checksum, write_file
from metyear.workflow import layout


class Checksums:
    """Of one station's or site's files. A file is read again only if the system saw it change."""

    def __init__(self, key: str) -> None:
        self._path = f"{layout.STATE}/{key}/checksums"
        self._known: dict[str, list[object]] = {}
        self.has_news = False
        with suppress(OSError, ValueError), open(self._path, "rb") as file:  # noqa: PTH123
            self._known = json.load(file)

    def of(self, path: str) -> str | None:
        """None if the file cannot be read."""
        try:
            status = os.stat(path)  # noqa: PTH116 (a Path would cost more than the call)
            stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
            if self._known.get(path, [None])[0] != stamp:
                self._known[path], self.has_news = [stamp, file_checksum(path)], True
        except OSError:
            return None
        return str(self._known[path][1])

    def save(self) -> None:
        if self.has_news:
            with suppress(MetyearError):  # it only saves time
                write_file(Path(self._path), json.dumps(self._known))
            self.has_news = False


@cache
def code_checksum() -> str:
    """Changes with any upgrade or edit of the package and its scripts."""
    total = hashlib.sha256(__version__.encode())
    for folder in (layout.PACKAGE, layout.SHIPPED / "scripts"):
        for path in sorted(folder.rglob("*.*")):
            if not {"__pycache__", "shipped"} & set(path.relative_to(folder).parts):
                total.update(path.read_bytes())
    return total.hexdigest()
