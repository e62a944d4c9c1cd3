"""A station's record: its reports put on the hour, screened, repaired and judged by month."""

from calendar import isleap
from collections.abc import Collection, Iterable

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Dates
from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.observations import Observations
from metyear.core.place import Place, PlaceFacts
from metyear.core.weather import Weather
from metyear.record import folding, station
from metyear.record.cleaning import clean
from metyear.record.eligibility import covered_days, excluded_months, few_years_warning
from metyear.record.hours import SECOND, local_times
from metyear.record.limits import Limits
from metyear.record.quality import Ledger, quality_rows, summary


def build_record(
    observations: Iterable[Observations],
    facts: PlaceFacts,
    *,
    years: Collection[int] | None = None,
    limits: Limits = Limits(),
) -> tuple[Weather, list[Row]]:
    """The record over consecutive whole calendar years, and the rows of quality.csv.

    `facts` outrank what the files state. `header["excluded"]` gives the reason against each
    ineligible month; in the others, the temperatures, pressure and wind have every hour.
    `header["repairs"]` sums up the rows in a sentence.
    """
    ledger = Ledger()
    files = station.gather(observations, ledger)
    place = station.locate(files, facts, limits, ledger)
    files = [_in_one_year(file, place, ledger) for file in files]
    held, source = station.years_held(files, place), station.describe(files)
    wanted = _wanted_years(held, years, source, ledger)
    dates = station.span(wanted, source, limits)
    files = [_only_years(file, place, wanted, held, ledger) for file in files]
    record = clean(files, place, dates, limits, ledger)

    excluded = excluded_months(record, limits, years)
    covered = covered_days(record)
    months = set(np.unique(dates[covered].astype("datetime64[M]")).astype(str))
    faulty = {month: why for month, why in excluded.items() if month in months}
    record = record.with_header(excluded=excluded, repairs=summary(record, ledger, len(faulty)))
    record = record.with_warnings(ledger.warnings + few_years_warning(record, excluded, limits))
    return record, quality_rows(record, covered, ledger, faulty)


def _in_one_year(file: Observations, place: Place, ledger: Ledger) -> Observations:
    """A typical year, dated in the first of its years that has 365 days; any other as it is."""
    if not (file.header.get("typical") or folding.is_composite(file, least=3)):
        return file
    years = folding.source_years(file)
    year = next((year for year in years.tolist() if not isleap(year)), int(years[0]))
    if years.min() < years.max():
        ledger.warnings.append(
            f"{file.source} is already a typical year. The record dates it all in {year}."
        )
    return folding.fold(file, place, year)


def _wanted_years(
    held: Collection[int], years: Collection[int] | None, source: str, ledger: Ledger
) -> list[int]:
    wanted = [year for year in held if years is None or year in years]
    if not wanted:
        raise MetyearError(
            f"{source} holds {station.list_years(held)}, but `years:` asks for "
            f"{station.list_years(years or ()) or 'none'}."
        )
    if absent := set(years or ()) - set(wanted):
        ledger.warnings.append(f"The files hold nothing of {station.list_years(absent)}.")
    return wanted


def _only_years(
    file: Observations, place: Place, wanted: list[int], held: Collection[int], ledger: Ledger
) -> Observations:
    """Leave out the other years, so that their faults cannot stop the build."""
    times = local_times(file, place)
    first, last = calendar.year_of(np.array([times.min(), times.max() - SECOND]))
    if set(range(first, last + 1)) <= set(wanted):
        return file
    rows = _near(times, wanted, 1)  # a report just past midnight may serve the hour before
    strays = ~_near(times[~rows], list(held), 24)
    ledger.note("dropped", "rows", "dated in a year with no other reports", strays)
    return station.take_rows(file, rows)


def _near(times: Dates, years: list[int], hours: int) -> Bools:
    """Whether each time lies in one of `years`, give or take `hours`."""
    ordered, margin = np.sort(years), hours * calendar.ONE_HOUR
    starts = calendar.make_dates(ordered, 1, 1) - margin
    ends = calendar.make_dates(ordered + 1, 1, 1) + margin
    return np.searchsorted(starts, times) > np.searchsorted(ends, times)
