"""One 8,760-hour year from a file, for the commands that work on a single year."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import PlaceFacts
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions
from metyear.formats.reading import read_files
from metyear.record import station
from metyear.record.hours import to_hours
from metyear.record.limits import Limits
from metyear.record.quality import Ledger
from metyear.record.repair import repair


def read_year(path: Path | str, options: ReadOptions = ReadOptions()) -> Weather:
    """The year in the file at `path`, in any format."""
    return build_year(read_files([path], options), options.facts, year=options.year)


def build_year(
    observations: Iterable[Observations],
    facts: PlaceFacts,
    *,
    year: int | None = None,
    limits: Limits = Limits(),
) -> Weather:
    ledger = Ledger()
    files = station.gather(observations, ledger)
    place = station.locate(files, facts, limits, ledger)
    file = files[0]
    if file.header.get("typical") or len(file.times) == calendar.HOURS:
        days = (file.times - np.timedelta64(1, "s")).astype("datetime64[D]")
        years = np.full(calendar.DAYS, 2001)
        years[calendar.day_index(days)] = calendar.year_of(days)
        dates = calendar.year_dates(2001)
        files = [replace(file, times=dates[calendar.day_index(days)] + (file.times - days))]
    else:
        held = station.years_held(files, place)
        year = year or held.most_common(1)[0][0]
        if year not in held:
            raise MetyearError(f"{file.source} holds {station.list_years(held)}, not {year}.")
        dates, years = station.span([year], file.source, limits), np.full(calendar.DAYS, year)
    weather = Weather.observed(place, dates, to_hours(files, place, dates, ledger))
    weather = repair(weather, limits, ledger).take_days(~calendar.is_leap_day(dates))
    weather = replace(weather, dates=calendar.year_dates(years), header=file.header)
    return weather.with_warnings(ledger.warnings)
