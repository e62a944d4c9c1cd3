"""What a year of weather does to five buildings, and how far that is from the real years' mean."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.energyplus import HOUSE, simulate
from metyear.core import calendar
from metyear.core.weather import Weather
from metyear.formats.energyplus import epw

OTHERS, SCHOOL = HOUSE.with_name("others.idf"), HOUSE.with_name("school.idf")
DEGREE_DAY_BASE = 18.0
KINDS = {"heating": "Total Heating", "cooling": "Sensible Cooling", "latent": "Latent Cooling"}
LOADS = {
    "house": ("heating", "cooling"),
    "office": ("heating", "cooling", "latent"),
    "workshop": ("heating", "cooling"),
    "flat": ("heating", "cooling"),
    "school": ("heating", "cooling"),
}
ALONE = {"house": HOUSE, "school": SCHOOL}  # the rest share `OTHERS`, and go by name there
# A percentage of almost nothing says nothing, so these are left out at that station.
SMALLEST_SHARE = 0.02  # of a building's loads
FEWEST_DEGREE_DAYS = 10.0

Figures = Mapping[str, float]


def figures(year: Weather) -> Figures:
    """EnergyPlus's loads in kWh, with degree days and global radiation."""
    data = epw.write(year).data
    loads: dict[str, float] = {}
    for building, kinds in LOADS.items():
        results = simulate(data, ALONE.get(building, OTHERS))
        zone = "" if building in ALONE else building.upper()
        loads |= {f"{building} {kind}": results.annual(zone, KINDS[kind]) for kind in kinds}
    excess = year.by_day("dry_bulb").mean(1) - DEGREE_DAY_BASE
    return loads | {
        "HDD": float(np.maximum(-excess, 0).sum()),
        "CDD": float(np.maximum(excess, 0).sum()),
        "global": float(year["ghi"].sum() / 1000),
    }


def mean_figures(years: Sequence[Figures]) -> Figures:
    return {name: float(np.mean([year[name] for year in years])) for name in years[0]}


def errors(built: Figures, real: Figures) -> Figures:
    """In % of `real`, for each figure that is large enough to judge."""
    least = {"HDD": FEWEST_DEGREE_DAYS, "CDD": FEWEST_DEGREE_DAYS, "global": 0.0}
    for building, kinds in LOADS.items():
        names = [f"{building} {kind}" for kind in kinds]
        least |= dict.fromkeys(names, SMALLEST_SHARE * sum(real[name] for name in names))
    return {name: 100 * (built[name] / real[name] - 1) for name in real if real[name] > least[name]}


def whole_years(record: Weather) -> list[int]:
    """The years in which every month is eligible."""
    flawed = {int(month[:4]) for month in record.excluded}
    return sorted(set(calendar.year_of(record.dates).tolist()) - flawed)


def only_years(record: Weather, years: Collection[int]) -> Weather:
    """The record as if the other years were missing."""
    dropped = ~np.isin(calendar.year_of(record.dates), list(years))
    values = {k: np.where(np.repeat(dropped, 24), np.nan, v) for k, v in record.values.items()}
    months = np.unique(record.dates[dropped].astype("datetime64[M]"))
    excluded = {str(month): "left out" for month in months}
    return replace(record, values=values).with_header(excluded=excluded)
