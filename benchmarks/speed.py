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

import numpy as np

from benchmarks import peers, stations
from benchmarks.speed_project import (
    METYEAR,
    cycled_record,
    fresh_build,
    measure,
    stations_config,
    write_table,
)
from metyear.config.models import site_plan
from metyear.formats.base import ReadOptions
from metyear.pipeline.from_records import build_site
from metyear.pipeline.station import read_record

YEARS = 30
STATIONS = 40
TURNS = 3  # the tools take turns, so that a busy machine slows them alike
REPEATS = 11


def main() -> None:
    record = cycled_record(YEARS)
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        table, project = top / "table.csv", top / "project"
        write_table(record, table)
        tools = {"metyear": partial(_time_metyear, table, project)}
        for peer in peers.PEERS:
            (top / peer).mkdir()
            peers.write_inputs(peer, record, top / peer)
            try:
                peers.run_driver(peer, top / peer)
                tools[peer] = partial(_time_peer, peer, top / peer)
            except peers.PeerError as error:
                print(f"{peer} is left out: {error}")

        turns = [[run() for run in tools.values()] for _ in range(TURNS)]
        times = np.median(turns, axis=0)
        print(f"| Tool | One station, whole process | {STATIONS} stations |\n|---|--:|--:|")
        for tool, seconds in zip(tools, times, strict=True):
            cells = (
                f"{s:.1f} s ({s / own:.1f} ×)" for s, own in zip(seconds, times[0], strict=True)
            )
            print(f"| {tool} | {' | '.join(cells)} |")

        convert = [*METYEAR, "convert", "results/sites/s0/s0.epw", "converted.bin"]
        commands = (convert, [sys.executable, "-c", "import pandas"])
        pairs = [
            [measure(command, project).seconds for command in commands] for _ in range(REPEATS)
        ]
        ours, pandas = np.median(pairs, axis=0)
        print(f"\nEPW to .bin: {ours:.2f} s, {ours / pandas:.2f} × `import pandas`.")
        decoded = read_record([table], ReadOptions(facts=stations.STATIONS["de-bilt"].facts))[0]
        matched = partial(build_site, {"de-bilt": decoded}, site_plan(method="matched"))
        print(f"A `matched` year: {np.median([_seconds(matched) for _ in range(REPEATS)]):.2f} s.")


def _time_metyear(table: Path, project: Path) -> tuple[float, float]:
    """Seconds for one station and for many, both from a cold start."""
    one, many = (fresh_build(project, stations_config(table, count)) for count in (1, STATIONS))
    return one.seconds, many.seconds


def _time_peer(peer: str, folder: Path) -> tuple[float, float]:
    """Seconds for one station from a cold start, and for many in a pool that is already warm."""
    cold = _seconds(partial(peers.run_driver, peer, folder))
    copies = [folder.with_name(f"{peer}-{number}") for number in range(STATIONS)]
    for copy in copies:
        if not copy.exists():
            shutil.copytree(folder, copy)
    peers.run_driver(peer, folder, *copies)
    return cold, float((folder / "seconds.txt").read_text(encoding="utf-8"))


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
