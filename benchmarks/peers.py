"""Running pyweatherfiles and weather-file-builder on a record, from local files.

They live in an environment of their own, whose interpreter METYEAR_PEER_PYTHON names.
"""

import json
import os
import subprocess
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from metyear.core import calendar
from metyear.core.files import write_file
from metyear.core.weather import Weather
from metyear.formats.energyplus import epw
from metyear.solar import fill_radiation

DRIVER = Path(__file__).with_name("peer_driver.py")
# For each peer: its column, our variable, and the factor to its unit.
PEERS: dict[str, dict[str, tuple[str, float]]] = {
    "pyweatherfiles": {
        "temp": ("dry_bulb", 1),
        "dew": ("dew_point", 1),
        "wind": ("wind_speed", 3.6),
        "ghi": ("ghi", 1),
        "dni": ("dni", 1),
    },
    "weather-file-builder": {
        "temp_C": ("dry_bulb", 1),
        "dewpoint_C": ("dew_point", 1),
        "pressure_Pa": ("pressure", 1),
        "wind_speed_ms": ("wind_speed", 1),
        "wind_dir_deg": ("wind_direction", 1),
        "ghi_Wm2": ("ghi", 1),
        "dni_Wm2": ("dni", 1),
        "dhi_Wm2": ("dhi", 1),
    },
}


class PeerError(Exception):
    """Why a peer gave no year."""


class PeerYear(NamedTuple):
    years: list[int]  # the one chosen for each month
    epw: bytes


def run_peer(peer: str, record: Weather) -> PeerYear:
    """The peer's typical year: pyweatherfiles' TMY3, or weather-file-builder's ISO 15927-4."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        real_years = write_inputs(peer, record, folder)
        run_driver(peer, folder)
        labels = json.loads((folder / "months.json").read_text(encoding="utf-8"))
        years = [real_years[label - real_years[0]] for label in labels]
        return PeerYear(years, (folder / "year.epw").read_bytes())


def run_driver(peer: str, folder: Path, *pooled: Path) -> None:
    python = os.environ.get("METYEAR_PEER_PYTHON")
    if not python:
        raise PeerError("METYEAR_PEER_PYTHON does not name an interpreter that has the peers")
    command = [str(Path(python).absolute()), str(DRIVER), peer, *map(str, pooled)]
    finished = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if finished.returncode:
        raise PeerError(finished.stderr.decode(errors="replace").strip().rpartition("\n")[2])


def write_inputs(peer: str, record: Weather, folder: Path) -> list[int]:
    """Write what the driver reads, and return the years that hold data.

    Those years are numbered consecutively, since pyweatherfiles would interpolate a missing one.
    """
    dates = record.dates
    year = calendar.year_of(dates)
    held = np.unique(year[np.isfinite(record.by_day("dry_bulb")).all(1)])
    label = held[0] + np.searchsorted(held, year)
    dates = calendar.make_dates(label, calendar.month_of(dates), calendar.day_of(dates))
    kept = np.isin(year, held) & ~np.isnat(dates)
    days = record.take_days(kept)
    starts = (dates[kept, None] + np.arange(24) * calendar.ONE_HOUR).ravel()
    columns = {column: days[name] * factor for column, (name, factor) in PEERS[peer].items()}
    table = pd.DataFrame({"time": starts.astype("datetime64[s]"), **columns})
    table.to_csv(folder / "record.csv", index=False, float_format="%.1f")
    write_file(folder / "place.json", json.dumps(asdict(record.place)))
    write_file(folder / "template.epw", epw.write(fill_radiation(_any_year(record))).data)
    return held.tolist()


def _any_year(record: Weather) -> Weather:
    """The first complete example of each day: pyweatherfiles writes its EPW over a template."""
    whole = np.isfinite(record.by_day("dry_bulb") + record.by_day("ghi")).all(1)
    days = np.flatnonzero(whole & ~calendar.is_leap_day(record.dates))
    _, first = np.unique(calendar.day_index(record.dates[days]), return_index=True)
    return record.take_days(days[first])
