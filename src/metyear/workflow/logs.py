"""Each step's log, which also carries the cause of a failure back from wherever the step ran."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from metyear.core.errors import MetyearError
from metyear.core.files import write_file

_HEADINGS = {True: "\nerror:\n", False: "\nerror, which may pass:\n"}


class Failure(NamedTuple):
    cause: str
    lasting: bool  # whether trying again would only fail again


def write_log(path: str, lines: Iterable[str], failure: Failure | None) -> None:
    ending = _HEADINGS[failure.lasting] + failure.cause + "\n" if failure else ""
    with suppress(MetyearError):  # on a full disk, the failure itself matters more than its log
        write_file(Path(path), "\n".join(lines) + ending)


def logged_failure(path: str) -> Failure | None:
    with suppress(OSError):
        text = Path(path).read_text(encoding="utf-8", errors="replace")
        for lasting, heading in _HEADINGS.items():
            if heading in text:
                return Failure(text.partition(heading)[2].strip(), lasting)
    return None
