"""The experiment of Arens et al. (1980, chapter 3), in EnergyPlus.

A remote station's year is made from another station's record and that year's monthly means. A
house's loads in it are then compared with those in the remote station's real year.

    python -m benchmarks.remote_sites [--years N] [REMOTE ...]
"""

import argparse
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.energyplus import simulate
from benchmarks.scoring import whole_years
from benchmarks.stations import STATIONS, load_record
from metyear.config.models import site_plan
from metyear.core.normals import Normals
from metyear.core.weather import Weather
from metyear.formats.energyplus import epw
from metyear.pipeline.from_records import build_site
from metyear.pipeline.stage import Settings
from metyear.record.normals import monthly_normals

SOURCES = {
    "maastricht": "de-bilt",
    "de-kooy": "de-bilt",
    "centennial": "denver",
    "leadville": "denver",
}
PAPERS_ELEMENTS = (
    "dry_bulb",
    "daily_range",
    "daily_sd",
    "dew_point",
    "wind_speed",
    "cloud",
    "pressure",
)


def plans(remote: str, year: int, real: Weather) -> dict[str, Settings]:
    """Each way to a year for the remote station, given the monthly means of its `real` one."""
    place = STATIONS[remote].facts
    normals = monthly_normals(real, elements=[*PAPERS_ELEMENTS, "ghi"])
    no_ghi = Normals({name: normals[name] for name in PAPERS_ELEMENTS})
    return {
        "The source station's own file": site_plan(method="actual", year=year),
        "Real period, adjusted": site_plan(
            method="actual", place=place, normals=normals, year=year
        ),
        "Real period, adjusted, no `ghi`": site_plan(
            method="actual", place=place, normals=no_ghi, year=year
        ),
        "`segments`, adjusted": site_plan(method="segments", place=place, normals=normals),
        "`segments`, adjusted, no `ghi`": site_plan(method="segments", place=place, normals=no_ghi),
        "`select_for: station`, adjusted": site_plan(
            method="segments", place=place, normals=normals, select_for="station"
        ),
        "`segments`, `adjust: false`": site_plan(
            method="segments", place=place, normals=normals, adjust=False
        ),
    }


def build(station: str, plan: Settings) -> Weather:
    return build_site({station: load_record(station)}, plan).year


def loads(year: Weather) -> np.ndarray:
    """Heating and sensible cooling, in kWh."""
    result = simulate(epw.write(year).data)
    return np.array([result.heating, result.sensible_cooling])


def shared_years(remote: str, most: int) -> list[int]:
    """Years that both stations have whole, evenly spread over the record."""
    years = sorted(
        {*whole_years(load_record(remote))} & {*whole_years(load_record(SOURCES[remote]))}
    )
    chosen = np.linspace(0, len(years) - 1, min(most, len(years))).round()
    return [years[int(i)] for i in chosen]


class Trial(NamedTuple):
    real: np.ndarray  # the loads of each of the remote station's years
    errors: dict[str, np.ndarray]  # by method, in % of those


def trial(remote: str, years: list[int]) -> Trial:
    truths = []
    made: dict[str, list[np.ndarray]] = {}
    for year in years:
        real = build(remote, site_plan(method="actual", year=year))
        truths.append(loads(real))
        for name, plan in plans(remote, year, real).items():
            made.setdefault(name, []).append(loads(build(SOURCES[remote], plan)))
    errors = {name: 100 * (np.divide(found, truths) - 1) for name, found in made.items()}
    return Trial(np.array(truths), errors)


def table(trials: dict[str, Trial], signed: bool) -> Iterator[str]:
    """Markdown, with a column for each remote station: mean errors of heating / cooling."""

    def row(label: str, cells: Iterable[str]) -> str:
        return f"| {' | '.join([label, *cells])} |"

    def cell(errors: np.ndarray) -> str:
        if signed:
            return "{:+.1f} / {:+.1f}".format(*errors.mean(0))
        return "{:.1f} / {:.1f}".format(*np.abs(errors).mean(0))

    columns = list(trials.values())
    yield row("Bias, %" if signed else "Error, %", (STATIONS[remote].name for remote in trials))
    yield "|---" * (len(trials) + 1) + "|"
    if not signed:
        yield row("Source station", (STATIONS[SOURCES[remote]].name for remote in trials))
        yield row("Years", (str(len(t.real)) for t in columns))
        yield row("Real loads, kWh", ("{:,.0f} / {:,.0f}".format(*t.real.mean(0)) for t in columns))
    for name in columns[0].errors:
        yield row(name, (cell(t.errors[name]) for t in columns))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("remote", nargs="*", help=f"any of {', '.join(SOURCES)}; default: all")
    parser.add_argument("--years", type=int, default=14, help="the most for each pair")
    options = parser.parse_args()
    if unknown := set(options.remote) - set(SOURCES):
        parser.error(f"there is no pair for {', '.join(sorted(unknown))}")
    trials = {
        remote: trial(remote, shared_years(remote, options.years))
        for remote in options.remote or SOURCES
    }
    print("Heating / sensible cooling, against the remote station's real years.")
    for signed in (False, True):
        print("", *table(trials, signed), sep="\n")


if __name__ == "__main__":
    main()
