"""The experiment of Arens et al. (1980, chapter 3), in EnergyPlus.

A remote station's year is made from another station's record and that year's monthly means. A
house's loads in it are then compared with those in the remote station's real year.

    python -m benchmarks.remote_sites [--years N] [REMOTE ...]
"""

import argparse
from collections.abc import Iterator

import numpy as np

from benchmarks.energyplus import simulate
from benchmarks.scoring import whole_years
from benchmarks.stations import STATIONS, load_record
from metyear.building import build_site
from metyear.core.normals import Normals
from metyear.core.weather import Weather
from metyear.formats import epw
from metyear.plan import Plan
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


def plans(remote: str, year: int, real: Weather) -> dict[str, Plan]:
    """Each way to a year for the remote station, given the monthly means of its `real` one."""
    place = STATIONS[remote].facts
    normals = monthly_normals(real, elements=[*PAPERS_ELEMENTS, "ghi"])
    no_ghi = Normals({name: normals[name] for name in PAPERS_ELEMENTS})
    return {
        "Source's file": Plan("actual", year=year),
        "Real period, adjusted": Plan("actual", place, normals, year=year),
        "The same, without `ghi`": Plan("actual", place, no_ghi, year=year),
        "`segments` for the site, adjusted": Plan("segments", place, normals),
        "`segments` for the station, adjusted": Plan(
            "segments", place, normals, select_for="station"
        ),
        "`segments` alone": Plan("segments", place, normals, adjust=False),
    }


def build(station: str, plan: Plan) -> Weather:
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


def table(remote: str, years: list[int]) -> Iterator[str]:
    """Markdown: each method's mean absolute error over the years, and in brackets its bias."""
    source = SOURCES[remote]
    truths = []
    errors: dict[str, list[np.ndarray]] = {}
    for year in years:
        real = build(remote, Plan("actual", year=year))
        truths.append(loads(real))
        for name, plan in plans(remote, year, real).items():
            errors.setdefault(name, []).append(100 * (loads(build(source, plan)) / truths[-1] - 1))
    heating, cooling = np.mean(truths, 0)
    yield f"{STATIONS[source].name} → {STATIONS[remote].name}: {', '.join(map(str, years))}\n"
    yield f"| Year | Heating ({heating:,.0f} kWh) | Sensible cooling ({cooling:,.0f} kWh) |"
    yield "|---|---|---|"
    for name, error in errors.items():
        cells = zip(np.abs(error).mean(0), np.mean(error, 0), strict=True)
        yield f"| {name} | " + " | ".join(f"{e:.1f}% ({bias:+.1f})" for e, bias in cells) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("remote", nargs="*", help=f"any of {', '.join(SOURCES)}; default: all")
    parser.add_argument("--years", type=int, default=14, help="the most for each pair")
    options = parser.parse_args()
    for remote in options.remote or SOURCES:
        print(*table(remote, shared_years(remote, options.years)), sep="\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main()
