"""A warm process that runs one step after another: a line of JSON in, a line of JSON out."""

import gc
import importlib.util
import json
import os
import queue
import sys
import threading
import time
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO

from metyear.core.errors import MetyearError
from metyear.workflow import layout
from metyear.workflow.logs import Failure, write_log


def serve() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    # On Windows, loading a library can hang while a thread waits on standard input itself.
    channel = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    gc.disable()
    _script("decode")  # the slow imports, while Snakemake is still working out what to do
    gc.freeze()  # what they made is never garbage, so need not be searched
    gc.enable()
    threading.Thread(target=_listen, args=(channel, requests), daemon=True).start()
    while True:
        failure = run(json.loads(requests.get()))
        with suppress(OSError):
            print(json.dumps(failure), file=replies, flush=True)


def run(request: dict[str, Any]) -> Failure | None:
    """Run a step's script, then write its receipt and its log."""
    from metyear.workflow.job import Job
    from metyear.workflow.receipts import write_receipt

    job = Job(
        inputs={name: list(map(Path, paths)) for name, paths in request["input"].items()},
        output={name: Path(paths[0]) for name, paths in request["output"].items()},
        settings=request["settings"],
    )
    started, failure, details = time.perf_counter(), None, ""
    try:
        _script(request["script"]).main(job)
        write_receipt(job.output["receipt"], job.settings, job.kept)
    except MetyearError as error:
        failure = Failure(str(error), lasting=not isinstance(error.__cause__, OSError))
    except Exception as error:
        details = traceback.format_exc()
        failure = Failure(
            f"The step {request['script']} met a fault in metyear itself ({error!r}). "
            f"Please report it, with {request['log']}.",
            lasting=not isinstance(error, MemoryError | OSError),
        )
    lines = [
        f"settings: {json.dumps(job.settings, ensure_ascii=False)}",
        *(f"warning: {warning}" for warning in job.kept["warnings"]),
        f"seconds: {time.perf_counter() - started:.3f}",
        details,
    ]
    write_log(request["log"], lines, failure)
    return failure


def _listen(channel: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    for line in channel:
        requests.put(line)
    # The build has ended or been killed. Every write is atomic, so it is safe to stop mid-step.
    os._exit(0)


@cache
def _script(name: str) -> ModuleType:
    path = layout.SHIPPED / "scripts" / f"{name}.py"
    spec = importlib.util.spec_from_file_location(f"scripts.{name}", path)
    assert spec
    assert spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


if __name__ == "__main__":
    serve()
