"""What it costs to decode Denver's ISD files, against merely decompressing them."""

import gzip
import time
import tracemalloc
from collections.abc import Callable

from benchmarks.stations import STATIONS
from metyear.formats.reading import read_files
from metyear.record.build import build_record

REPEATS = 5
MOST_TIMES, MOST_MEGABYTES = 4, 600


def cpu_seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def peak_megabytes(job: Callable[[], object]) -> float:
    """Of all that Python and NumPy allocate, beyond the interpreter and its imports."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    denver = STATIONS["denver"]
    paths = [path for path in denver.paths if int(path.stem[-4:]) in denver.years]
    jobs: dict[str, Callable[[], object]] = {
        "Decompress only": lambda: [len(gzip.decompress(path.read_bytes())) for path in paths],
        "Decompress and read": lambda: list(read_files(paths)),
        "Decompress, read, check and repair": lambda: build_record(
            read_files(paths), denver.facts, years=denver.years
        ),
    }
    # The jobs take turns, so that a busy machine slows them alike.
    rounds = [[cpu_seconds(job) for job in jobs.values()] for _ in range(REPEATS)]
    best = [min(seconds) for seconds in zip(*rounds, strict=True)]

    print(f"| Denver, {len(paths)} years of ISD | CPU s | Ratio | Peak MB |\n|---|---|---|---|")
    for (name, job), seconds in zip(jobs.items(), best, strict=True):
        print(f"| {name} | {seconds:.2f} | {seconds / best[0]:.1f} | {peak_megabytes(job):.0f} |")
    print(
        f"\nBest of {REPEATS}. The goal: a ratio of {MOST_TIMES} at most, in {MOST_MEGABYTES} MB."
    )


if __name__ == "__main__":
    main()
