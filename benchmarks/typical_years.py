"""How near each method's year comes to the mean of the real years, in EnergyPlus.

First a year is chosen from the whole record. Then it is chosen from every other year and judged on
the years between, both ways round. Name stations as arguments to run only those.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

from benchmarks.peers import PEERS, PeerError, run_peer
from benchmarks.scoring import Figures, errors, figures, mean_figures, only_years, whole_years
from benchmarks.stations import STATIONS, load_record, reference_data
from metyear.config.models import site_plan
from metyear.core import calendar
from metyear.core.arrays import Floats
from metyear.core.pieces import Piece
from metyear.core.weather import Weather
from metyear.pipeline.from_records import build_site
from metyear.selection.methods import METHODS
from metyear.synthesis.splice import splice

NAMES = ("denver", "leadville", "de-bilt", "maastricht", "de-kooy", "new-york")
PLANS = {name: site_plan(method=name) for name in METHODS if name != "actual"}
PLANS["tmy3, normals: record"] = site_plan(method="tmy3", normals="record")
CONTENDERS = (*PLANS, *PEERS)
EVERY_YEAR = "every year of the half"
# A column is the mean over the figures whose names start so, at every station.
COLUMNS = {
    "House heating": "house heating",
    "House cooling": "house cooling",
    "Office": "office",
    "Workshop": "workshop",
    "Flat": "flat",
    "School": "school",
    "HDD": "HDD",
    "CDD": "CDD",
    "Global": "global",
}


class Trial(NamedTuple):
    station: str
    contender: str  # or "actual", with one year
    years: tuple[int, ...]  # those that it may choose from


def run(trial: Trial) -> Figures | str:
    """The figures of the trial's year, or why there is none."""
    record = only_years(load_record(trial.station), trial.years)
    if trial.contender in PEERS:
        try:
            return figures(_peer_year(trial.contender, record))
        except PeerError as error:
            return str(error)
    plan = PLANS.get(trial.contender, site_plan(method="actual", year=trial.years[0]))
    return figures(build_site({trial.station: record}, plan).year)


def _peer_year(peer: str, record: Weather) -> Weather:
    """The peer's months in our EPW, so that its sky and solar models do not count against it."""
    chosen = zip(
        run_peer(peer, record).years, calendar.MONTH_STARTS, calendar.MONTH_DAYS, strict=True
    )
    pieces = [
        Piece(int(start), int(days), peer, np.datetime64(f"{year}-{month:02}-01"))
        for month, (year, start, days) in enumerate(chosen, start=1)
    ]
    return splice(pieces, {peer: record}, record.place, "spline")


def _samples(station: str) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The years to choose from and the years to judge on: the whole record, then the halves."""
    years = tuple(whole_years(load_record(station)))
    return [(years, years), (years[::2], years[1::2]), (years[1::2], years[::2])]


def _trials(station: str) -> Iterator[Trial]:
    samples = _samples(station)
    yield from (Trial(station, "actual", (year,)) for year in samples[0][0])
    yield from (Trial(station, name, years) for years, _ in samples for name in CONTENDERS)


def main(stations: Sequence[str]) -> None:
    reference_data()
    trials = [trial for station in stations for trial in _trials(station)]
    with ProcessPoolExecutor() as pool:
        results = dict(zip(trials, pool.map(run, trials), strict=True))

    def real(station: str, years: Sequence[int]) -> Figures:
        found = [results[Trial(station, "actual", (year,))] for year in years]
        return mean_figures([each for each in found if not isinstance(each, str)])

    whole: dict[str, list[Figures]] = defaultdict(list)
    halves: dict[str, list[Figures]] = defaultdict(list)
    failures: dict[str, None] = {}
    for station in stations:
        for chosen_from, judged_on in _samples(station):
            table, truth = whole if chosen_from == judged_on else halves, real(station, judged_on)
            for name in CONTENDERS:
                result = results[Trial(station, name, chosen_from)]
                if isinstance(result, str):
                    failures[f"{name} gave no year at {STATIONS[station].name}: {result}"] = None
                else:
                    table[name].append(errors(result, truth))
            if table is halves:
                halves[EVERY_YEAR].append(errors(real(station, chosen_from), truth))

    _print("Mean absolute error in %, chosen from and judged on all years", whole)
    _print("The same, chosen from half of the years and judged on the other half", halves)
    _print("Largest error in %, chosen from and judged on all years", whole, np.max)
    _print_stations(dict(zip(stations, whole["matched"], strict=True)))
    print(*failures, sep="\n")


def _print(
    title: str, rows: dict[str, list[Figures]], summary: Callable[[Floats], float] = np.mean
) -> None:
    print(f"{title}:\n\n| | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    for label, found in rows.items():
        cells = []
        for prefix in COLUMNS.values():
            gaps = [gap for each in found for name, gap in each.items() if name.startswith(prefix)]
            cells.append(f"{summary(np.abs(gaps)):.2f}" if gaps else "-")
        print(f"| {label} | {' | '.join(cells)} |")
    print()


def _print_stations(found: dict[str, Figures]) -> None:
    heads = [f"{STATIONS[name].name}, {len(_samples(name)[0][0])} years" for name in found]
    print(f"Error of `matched` in %, on all years:\n\n| | {' | '.join(heads)} |")
    print(f"|---{'|--:' * len(heads)}|")
    for name in dict.fromkeys(name for gaps in found.values() for name in gaps):
        cells = [f"{gaps[name]:+.2f}" if name in gaps else "-" for gaps in found.values()]
        print(f"| {name} | {' | '.join(cells)} |")
    print()


if __name__ == "__main__":
    main(sys.argv[1:] or NAMES)
