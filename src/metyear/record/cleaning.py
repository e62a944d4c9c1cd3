"""The steps from a station's reports to whole hours, in order."""

from collections.abc import Sequence

from metyear.core.arrays import Dates
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import Place
from metyear.core.weather import Weather
from metyear.record.hours import to_hours
from metyear.record.limits import Limits, refusal
from metyear.record.plausibility import findings
from metyear.record.quality import Ledger
from metyear.record.ranges import screen_ranges
from metyear.record.repair import repair
from metyear.record.screens import screen
from metyear.record.station import describe

HUMIDITY = {"dew_point", "wet_bulb", "relative_humidity", "humidity_ratio"}


def on_the_hour(
    files: Sequence[Observations], place: Place, dates: Dates, limits: Limits, ledger: Ledger
) -> Weather:
    """The reports as they are, over consecutive `dates`. It may hold `ALTERNATIVES`."""
    return Weather.observed(place, dates, to_hours(files, place, dates, limits, ledger))


def clean(
    files: Sequence[Observations], place: Place, dates: Dates, limits: Limits, ledger: Ledger
) -> Weather:
    """Raw reports, checked, screened and repaired."""
    files = [screen_ranges(file, limits, ledger) for file in files]
    weather = on_the_hour(files, place, dates, limits, ledger)
    for finding in (*ledger.findings, *findings(weather, limits)):
        if finding.limit:
            raise refusal(f"{describe(files)}: {finding.problem}", finding.limit)
        ledger.warnings.append(finding.problem)
    return complete(screen(weather, limits, ledger), describe(files), limits, ledger)


def complete(weather: Weather, source: str, limits: Limits, ledger: Ledger) -> Weather:
    """Repair the hours, unless what they lack cannot be made up."""
    if "dry_bulb" not in weather:
        raise MetyearError(f"{source} holds no usable dry bulb temperature in the years asked for.")
    if not (HUMIDITY & weather.values.keys() or limits.estimate_humidity):
        raise MetyearError(
            f"{source} holds no humidity: no dew_point, wet_bulb or relative_humidity. If it is a "
            "table, name the column under `table: columns:`. To accept a rough estimate, set "
            "`limits: estimate_humidity: true`."
        )
    return repair(weather, limits, ledger)
