"""Warm workers. A new Python for each step would cost many times the step itself."""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from metyear.pipeline.entries import Entry
from metyear.workflow.checksums import code_checksum
from metyear.workflow.manifest import to_json
from metyear.workflow.receipts import Failure

ATTEMPTS = 2
MEMORY_REMEDY = "Build again with fewer --cores or more memory, or give the station fewer `years:`."

_ENVIRONMENT = {
    # Each worker is one of the build's cores.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    # Reuse freed arrays, which glibc would hand back to the system and fault in again.
    "MALLOC_MMAP_THRESHOLD_": str(4 << 20),  # but not a century's, which would leave holes
    "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
    "ARROW_DEFAULT_MEMORY_POOL": "system",
}


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A process started within inherits the block, so it is deaf from its first moment."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Worker:
    """A plain subprocess: multiprocessing would import Snakemake again in each one."""

    def __init__(self) -> None:
        # Ctrl-C reaches every process of a terminal, but only the build is to act on it.
        with _interrupts_blocked():
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "metyear.workflow.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # on Windows
            )

    def ask(self, request: str) -> bytes:
        """Its reply; empty if it has died."""
        assert self.process.stdin
        assert self.process.stdout
        try:
            self.process.stdin.write(request.encode() + b"\n")
            self.process.stdin.flush()
            return self.process.stdout.readline()
        except (OSError, ValueError):
            return b""

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes its pipes, and waits
            pass


class Workers:
    """Grows to as many workers as there are steps running at once, unless it is warmed."""

    def __init__(self) -> None:
        self._workers: list[Worker] = []
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._closed = False
        self._turn: AbstractContextManager[object] = nullcontext()

    def warm(self, count: int) -> None:
        """Start `count` workers now, and no more later."""
        self._turn = threading.Semaphore(count)
        while len(self._workers) < count:
            self._idle.put(self._start())

    def run(self, entry: Entry, name: str, digest: str) -> Failure | None:
        with self._turn:
            return self._run(name, to_json([entry, name, digest, code_checksum()]))

    def _run(self, name: str, request: str) -> Failure | None:
        """Run a step. If its worker dies, a new one tries once more."""
        for attempt in range(ATTEMPTS):
            if self._closed:
                return Failure("The build was interrupted.", retry=True)
            worker = self._start() if attempt else self._take()
            if reply := worker.ask(request):
                self._idle.put(worker)
                failure = json.loads(reply)
                return Failure(*failure) if failure else None
            worker.stop()
        return Failure(
            f"The step {name} was stopped twice (status {worker.process.returncode}), most likely "
            f"because it ran out of memory. {MEMORY_REMEDY}",
            retry=True,
        )

    def close(self) -> None:
        self._closed = True
        for worker in self._workers:
            worker.stop()

    def _take(self) -> Worker:
        try:
            return self._idle.get_nowait()
        except queue.Empty:
            return self._start()

    def _start(self) -> Worker:
        worker = Worker()
        self._workers.append(worker)
        return worker
