"""metyear beside its peers on two cores: 30 years of CSV to a typical year.

metyear writes bin, epw and stat, and the peers an EPW. All read the same values.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import peers, stations
from benchmarks.speed_project import (
    METYEAR,
    cycled_record,
    fresh_build,
    measure,
    stations_config,
    write_table,
)
from metyear.building import build_site, decode_station
from metyear.plan import Plan

YEARS = 30
STATIONS = 40
REPEATS = 5


def main() -> None:
    record = cycled_record(YEARS)
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        table, project = top / "table.csv", top / "project"
        write_table(record, table)
        many = sorted(fresh_build(project, stations_config(table, STATIONS)) for _ in range(3))[1]
        one = median(
            fresh_build(project, stations_config(table, 1)).seconds for _ in range(REPEATS)
        )

        print(f"| Tool | One station, whole process | {STATIONS} stations |\n|---|---|---|")
        print(f"| metyear | {one:.1f} s | {many.seconds:.1f} s |", flush=True)
        for peer in peers.PEERS:
            folder = top / peer
            folder.mkdir()
            peers.write_inputs(peer, record, folder)
            try:
                cold, pooled = _time_peer(peer, folder)
            except peers.PeerError as error:
                print(f"| {peer} | not run: {error} | |")
                continue
            print(
                f"| {peer} | {cold:.1f} s ({cold / one:.1f} ×) "
                f"| {pooled:.1f} s ({pooled / many.seconds:.1f} ×) |",
                flush=True,
            )

        convert = [*METYEAR, "convert", "results/sites/s0/s0.epw", "converted.bin"]
        ours, pandas = (
            median(measure(command, project).seconds for _ in range(2 * REPEATS + 1))
            for command in (convert, [sys.executable, "-c", "import pandas"])
        )
        print(f"\nLargest worker: {many.worker_mb:.0f} MB.")
        print(f"EPW to .bin: {ours:.2f} s, {ours / pandas:.2f} × `import pandas` ({pandas:.2f} s).")
        decoded = decode_station([table], stations.STATIONS["de-bilt"].facts)[0]
        matched = partial(build_site, {"de-bilt": decoded}, Plan("matched"))
        print(f"A `matched` year: {median(_seconds(matched) for _ in range(REPEATS)):.2f} s.")


def _time_peer(peer: str, folder: Path) -> tuple[float, float]:
    """Seconds for one station from a cold start, and for many in a pool that is already warm."""
    cold = median(_seconds(partial(peers.run_driver, peer, folder)) for _ in range(3))
    copies = [shutil.copytree(folder, f"{folder}-{number}") for number in range(STATIONS)]
    peers.run_driver(peer, folder, *map(Path, copies))
    return cold, float((folder / "seconds.txt").read_text(encoding="utf-8"))


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
