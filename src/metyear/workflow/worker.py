"""A warm process that runs one step after another: a line of JSON in, a line of JSON out."""

import gc
import json
import os
import queue
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from metyear.core.errors import MetyearError, is_out_of_memory
from metyear.core.files import write_file
from metyear.pipeline.entries import Entry
from metyear.pipeline.table import STAGES
from metyear.workflow import layout
from metyear.workflow.manifest import from_json, to_json
from metyear.workflow.receipts import Failure
from metyear.workflow.workers import MEMORY_REMEDY


def serve() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    # On Windows, loading a library can hang while a thread waits on standard input itself.
    channel = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(channel, requests), daemon=True).start()
    gc.disable()
    with suppress(Exception):  # the first step will meet the same fault, and report it
        STAGES["select"].load()  # the slow imports, while Snakemake is still planning
    gc.freeze()  # what they made is never garbage, so need not be searched
    gc.enable()
    while True:
        failure = run(*from_json(requests.get()))
        with suppress(OSError):
            print(json.dumps(failure), file=replies, flush=True)


def run(entry: Entry, name: str, digest: str, code: str) -> Failure | None:
    """Run a step, and write its log."""
    started, log = time.perf_counter(), layout.log_file(entry.key, name)
    failure, details, warnings = None, "", []
    try:
        from metyear.workflow.job import Job

        warnings = Job(entry, name).run(digest, code)
    except Exception as error:
        if is_out_of_memory(error):
            failure = Failure(f"The step {name} ran out of memory. {MEMORY_REMEDY}", retry=True)
        elif isinstance(error, MetyearError):
            failure = Failure(str(error), error.retry)
        else:
            details = traceback.format_exc()
            fault = f"The step {name} met a fault in metyear itself ({error!r})."
            failure = Failure(f"{fault} Please report it, with {log}.", isinstance(error, OSError))
    lines = [
        f"settings: {to_json(entry.settings_of(name))}",
        *(f"warning: {warning}" for warning in warnings),
        f"seconds: {time.perf_counter() - started:.3f}",
        *([f"{details}error: {failure.cause}"] if failure else []),
    ]
    with suppress(MetyearError):  # on a full disk, the failure itself matters more than its log
        write_file(Path(log), "\n".join(lines) + "\n")
    return failure


def _listen(channel: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    for line in channel:
        requests.put(line)
    # The build has ended or been killed. Every write is atomic, so it is safe to stop mid-step.
    os._exit(0)


if __name__ == "__main__":
    serve()
