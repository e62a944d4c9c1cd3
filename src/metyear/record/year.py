"""One 8,760-hour year from a file, for the commands that work on a single year."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Dates, Ints
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import RANGES, Place, PlaceFacts
from metyear.core.weather import Flag, Weather
from metyear.formats.base import ReadOptions
from metyear.formats.reading import read_files
from metyear.formats.registry import FORMATS
from metyear.formats.tabular.saved import SavedYear
from metyear.record import folding, station
from metyear.record.cleaning import clean, complete, on_the_hour
from metyear.record.eligibility import DECISIVE, excluded_months, long_gaps
from metyear.record.limits import Limits
from metyear.record.plausibility import findings
from metyear.record.quality import ESSENTIAL, Ledger, summary
from metyear.record.ranges import describe_impossible, impossible
from metyear.record.repair import repair

FINISHED = {key for key, format in FORMATS.items() if format.finished}
NEARLY_WHOLE = 300  # days
NOWHERE: PlaceFacts = {"latitude": 0.0, "longitude": 0.0, "elevation": 0.0, "utc_offset": 0.0}


def read_year(path: Path | str, options: ReadOptions = ReadOptions()) -> Weather:
    """The year in the file at `path`, in any format."""
    files, limits = read_files([path], options), Limits(**options.limits)
    return build_year(files, options.facts, year=options.year, limits=limits)


def build_year(
    observations: Iterable[Observations],
    facts: PlaceFacts,
    *,
    year: int | None = None,
    limits: Limits = Limits(),
) -> Weather:
    """The one year that the reports hold, or else `year`. No radiation is added.

    A finished weather file keeps its values, header and source years: only its holes are filled,
    and what looks wrong is a warning. A raw record is screened and repaired as a station's is.
    """
    ledger = Ledger()
    files = station.gather(observations, ledger)
    place = station.locate(files, facts, limits, ledger)
    first, source = files[0], station.describe(files)
    finished = bool(first.header.get("typical")) or first.header.get("format") in FINISHED
    chosen, dates, years = _choose_days(files, place, year, limits)
    weather = (_keep if finished else clean)(chosen, place, dates, limits, ledger)
    thin = excluded_months(weather, limits)
    weather = _as_year(weather, years, first)
    _refuse_long_gaps(weather, source, limits)
    ledger.warnings += _leap_day_warning(first, years) if finished else []
    ledger.warnings += _repairs(weather, thin, finished, ledger)
    return _restore_flags(weather, first).with_warnings(ledger.warnings)


def reported_year(
    observations: Iterable[Observations],
    facts: PlaceFacts,
    *,
    year: int | None = None,
    limits: Limits = Limits(),
    ledger: Ledger,
) -> Weather:
    """The same 365 days as `build_year`, but unscreened, with their holes and `ALTERNATIVES`."""
    files = station.gather(observations, ledger)
    place = station.locate(files, facts, limits, ledger)
    chosen, dates, years = _choose_days(files, place, year, limits)
    return _as_year(on_the_hour(chosen, place, dates, limits, ledger), years, files[0])


def read_as_reported(path: Path | str, options: ReadOptions = ReadOptions()) -> Weather:
    """A year or part of one, for looking at: nothing is screened, filled or refused.

    The dew point and station pressure are derived where the file has other measures. No position
    is needed: without one, `header["located"]` is false. 29 February stays, unless the year is a
    typical one.
    """
    ledger, limits = Ledger(), Limits(**options.limits)
    files = station.gather(read_files([path], options), ledger)
    facts, stated = options.facts, files[0].facts | options.facts
    on_known_clock = files[0].utc_offset is not None
    located = RANGES.keys() - ({"utc_offset"} if on_known_clock else set()) <= stated.keys()
    if not located:
        files, facts = [_unplaced(file) for file in files], NOWHERE | stated
        if on_known_clock and "utc_offset" not in stated:
            ledger.warnings.append("The hours are in UTC. For local time, give --utc-offset.")
    place = station.locate(files, facts, limits, ledger)
    chosen, dates, years = _choose_days(files, place, options.year, limits)
    weather = on_the_hour(chosen, place, dates, limits, ledger)
    if len(dates) == calendar.DAYS:
        weather = _as_year(weather, years, files[0])
        ledger.warnings += _leap_day_warning(files[0], years)
    with np.errstate(all="ignore"):  # impossible values are let through
        weather = repair(weather, Limits(), Ledger())
    values = {
        name: np.where(weather.flag(name) == Flag.OBSERVED, hours, np.nan)
        for name, hours in weather.values.items()
    }
    reported = Weather.observed(place, weather.dates, values).with_warnings(ledger.warnings)
    return reported.with_header(**{**files[0].header, "located": located})


def _unplaced(file: Observations) -> Observations:
    """The reports without what only a position could convert."""
    values = {k: v for k, v in file.values.items() if k not in ("sea_level_pressure", "altimeter")}
    return replace(file, values=values, radiation="ending")


def _as_year(weather: Weather, years: Ints, file: Observations) -> Weather:
    weather = weather.take_days(~calendar.is_leap_day(weather.dates))
    return replace(weather, dates=calendar.year_dates(years), header=file.header)


def _choose_days(
    files: Sequence[Observations], place: Place, year: int | None, limits: Limits
) -> tuple[Sequence[Observations], Dates, Ints]:
    """The reports in one calendar year, its dates, and the year that each of 365 days came from."""
    typical = [file for file in files if file.header.get("typical")]
    if typical and len(files) > 1:
        names = ", ".join(file.source for file in files[:3])
        raise MetyearError(f"There are several years here ({names}). Unpack the one that you want.")
    if typical or (len(files) == 1 and folding.is_composite(files[0], least=3 if year else 2)):
        folded = folding.fold(files[0], place, calendar.NOMINAL_YEAR)
        return [folded], calendar.year_dates(calendar.NOMINAL_YEAR), folding.source_years(files[0])

    held, source = station.years_held(files, place), station.describe(files)
    whole = [year for year, days in held.items() if days >= NEARLY_WHOLE]
    if year is None and len(whole) > 1:
        raise MetyearError(f"{source} holds {station.list_years(held)}. Choose one with --year.")
    year = year or held.most_common(1)[0][0]
    if year not in held:
        raise MetyearError(f"{source} holds {station.list_years(held)}, not {year}. Check --year.")
    return files, station.span([year], source, limits), np.full(calendar.DAYS, year)


def _keep(
    files: Sequence[Observations], place: Place, dates: Dates, limits: Limits, ledger: Ledger
) -> Weather:
    """The hours of a finished file, with every doubt as a warning."""
    source = station.describe(files)
    weather = on_the_hour(files, place, dates, limits, ledger)
    doubts = [
        describe_impossible(source, name, values)
        for name, values in weather.values.items()
        if impossible(name, values).any()
    ]
    with np.errstate(all="ignore"):  # impossible values are let through
        doubts = doubts or [found.problem for found in findings(weather, limits)]
        ledger.warnings += [found.problem for found in ledger.findings] + doubts
        return complete(weather, source, limits, ledger)


def _leap_day_warning(file: Observations, years: Ints) -> list[str]:
    leap_days = file.times[folding.leap_day_rows(file.times)]
    lost = np.isin(calendar.year_of(leap_days), years).any()
    return ["29 February is left out, as a built year has 365 days."] if lost else []


def _refuse_long_gaps(weather: Weather, source: str, limits: Limits) -> None:
    for name in DECISIVE:
        for _, _, gap in long_gaps(weather, name):
            raise MetyearError(
                f"{source} is not a whole year: it has {gap}, and no more than "
                f"{limits.gap_days:g} days can be filled. Choose another year or file."
            )


def _repairs(weather: Weather, thin: dict[str, str], finished: bool, ledger: Ledger) -> list[str]:
    made_up = (Flag.INTERPOLATED, Flag.FILLED)
    mended = any(np.isin(weather.flag(name), made_up).any() for name in ESSENTIAL)
    if not mended and (finished or not ledger.total("dropped")):
        return []
    months = [
        f"{calendar.MONTH_NAMES[int(month[-2:]) - 1]} is unreliable: {why}."
        for month, why in thin.items()
    ]
    return [f"The year was repaired: {summary(weather, ledger)}", *months[:3]]


def _restore_flags(weather: Weather, file: Observations) -> Weather:
    """Give a year that metyear saved its own flags back, but for holes made since."""
    flags = dict(weather.flags)
    for name, saved in file.flags.items() if isinstance(file, SavedYear) else ():
        if name in flags:
            kept = (flags[name] == Flag.OBSERVED) & (saved != Flag.MISSING)
            flags[name] = np.where(kept, saved, flags[name])
    return replace(weather, flags=flags)
