"""Snakemake's chatter, turned into a bar on a terminal and a few plain lines in a log."""

import io
import re
import sys
from collections import deque

_STEPS = re.compile(r"(\d+) of (\d+) steps")
_INTERRUPTS = ("Terminating processes on user request", "Will exit after finishing")
LOGGED_PARTS = 10


class Progress(io.StringIO):
    """Stands in for standard error. Snakemake keeps its whole log in .snakemake/log."""

    def __init__(self) -> None:
        super().__init__()
        self.done = 0
        self.interrupted = False
        self._stream = sys.stderr
        self._recent: deque[str] = deque(maxlen=40)
        self._bar = None
        if self._stream.isatty():
            from rich import console, progress

            self._bar = progress.Progress(
                "Building",
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                "steps",
                progress.TimeRemainingColumn(),
                console=console.Console(file=self._stream),
                transient=True,
                redirect_stderr=False,
            )
            self._task = self._bar.add_task("", total=None)
            self._bar.start()

    @property
    def last_words(self) -> str:
        return "".join(self._recent).strip()

    def write(self, text: str) -> int:
        self._recent.append(text)
        self.interrupted |= text.startswith(_INTERRUPTS)
        if steps := _STEPS.match(text):
            self._advance(int(steps[1]), int(steps[2]))
        return len(text)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()

    def _advance(self, done: int, total: int) -> None:
        if self._bar:
            self._bar.update(self._task, completed=done, total=total)
        elif LOGGED_PARTS * done // total > LOGGED_PARTS * self.done // total:
            print(f"{done} of {total} steps done", file=self._stream, flush=True)
        self.done = done
