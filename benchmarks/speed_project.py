"""Projects of any size for the speed benchmarks, and the timing of whole processes."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import yaml

from benchmarks.peers import PEERS
from benchmarks.stations import STATIONS, load_record
from metyear.core import calendar
from metyear.core.weather import Weather

METYEAR = [sys.executable, "-m", "metyear"]
LAST_YEAR = 2024
COLUMNS = [name for name, _ in PEERS["weather-file-builder"].values()]


class Cost(NamedTuple):
    seconds: float  # on the clock
    main_mb: float  # peak memory, where /proc shows it
    worker_mb: float


def cycled_record(years: int) -> Weather:
    """De Bilt's fourteen years over and over, so as to fill that many."""
    record, held = load_record("de-bilt"), STATIONS["de-bilt"].years
    dates = np.arange(f"{LAST_YEAR + 1 - years}", f"{LAST_YEAR + 1}", dtype="datetime64[D]")
    index = calendar.day_index(dates)
    sources = calendar.make_dates(
        held[0] + (calendar.year_of(dates) - held[0]) % len(held),
        calendar.MONTH_OF_DAY[index],
        calendar.DAY_OF_MONTH[index],
    )
    days = record.take_days(np.searchsorted(record.dates, sources))
    return Weather.observed(record.place, dates, {name: days[name] for name in COLUMNS})


def write_table(record: Weather, path: Path) -> None:
    table = pd.DataFrame({"time": record.times.astype("datetime64[s]"), **record.values})
    table.to_csv(path, index=False, float_format="%.1f")


def stations_config(table: Path, count: int) -> dict[str, Any]:
    """`count` stations. Each has its own name for the table, so nothing is shared between them."""
    stations = {}
    for number in range(count):
        own = table.with_name(f"{table.stem}-{number}.csv")
        if not own.exists():
            os.link(table, own)
        stations[f"s{number}"] = {**STATIONS["de-bilt"].facts, "files": str(own)}
    return {"stations": stations, "outputs": ["bin", "epw", "stat"]}


def write_config(folder: Path, config: dict[str, Any]) -> None:
    (folder / "config").mkdir(parents=True, exist_ok=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")


def fresh_build(folder: Path, config: dict[str, Any]) -> Cost:
    shutil.rmtree(folder, ignore_errors=True)
    write_config(folder, config)
    return measure([*METYEAR, "build", "--cores", "2"], folder)


def measure(command: Sequence[str], folder: Path) -> Cost:
    peaks: dict[str, float] = {}
    started = time.perf_counter()
    with (folder / "output.txt").open("wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
        main, polls = str(process.pid), 0
        while process.poll() is None:
            time.sleep(0.005)
            if (polls := polls + 1) % 40 == 0:
                peaks |= _peak_megabytes(main)
    seconds = time.perf_counter() - started
    if process.returncode:
        raise RuntimeError((folder / "output.txt").read_text(errors="replace"))
    return Cost(seconds, peaks.pop(main, 0), max(peaks.values(), default=0))


def _peak_megabytes(pid: str) -> dict[str, float]:
    """Of a process and its children."""
    try:
        lists = Path("/proc", pid, "task").glob("*/children")
        family = [pid, *(child for path in lists for child in path.read_text().split())]
        statuses = {member: Path("/proc", member, "status").read_text() for member in family}
        return {k: int(text.split("VmHWM:")[1].split()[0]) / 1024 for k, text in statuses.items()}
    except (OSError, IndexError):
        return {}
