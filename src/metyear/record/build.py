"""A station's record: its reports put on the hour, screened, repaired and judged by month."""

from collections.abc import Collection, Iterable

from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.observations import Observations
from metyear.core.place import PlaceFacts
from metyear.core.weather import Weather
from metyear.record import station
from metyear.record.eligibility import NOT_ASKED, excluded_months, few_years_warning
from metyear.record.hours import to_hours
from metyear.record.limits import Limits
from metyear.record.quality import Ledger, quality_rows, summary
from metyear.record.repair import repair


def build_record(
    observations: Iterable[Observations],
    facts: PlaceFacts,
    *,
    years: Collection[int] | None = None,
    limits: Limits = Limits(),
) -> tuple[Weather, list[Row]]:
    """The record over whole calendar years, and the rows of quality.csv."""
    ledger = Ledger()
    files = station.gather(observations, ledger)
    place = station.locate(files, facts, limits, ledger)
    held = station.years_held(files, place)
    wanted = [year for year in held if years is None or year in years]
    if not wanted:
        raise MetyearError(f"{station.describe(files)} holds none of the years asked for.")
    dates = station.span(wanted, station.describe(files), limits)
    record = Weather.observed(place, dates, to_hours(files, place, dates, ledger))
    record = repair(record, limits, ledger)
    excluded = excluded_months(record, limits, years)
    faulty = {month: why for month, why in excluded.items() if why != NOT_ASKED}
    record = record.with_header(excluded=excluded, repairs=summary(record, ledger, len(faulty)))
    record = record.with_warnings(ledger.warnings + few_years_warning(record, excluded, limits))
    return record, quality_rows(record, ledger, faulty)
