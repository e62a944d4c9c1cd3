"""Months, days and hours, as they are typed on the command line."""

import re

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Ints
from metyear.core.errors import MetyearError


def month_number(text: str) -> int:
    """From 7, Jul or July."""
    word = text.strip().lower()
    for number, name in enumerate(calendar.MONTH_NAMES, start=1):
        if word.lstrip("0") == str(number) or (len(word) >= 3 and name.lower().startswith(word)):
            return number
    raise MetyearError(f"'{text}' is not a month. Give 1 to 12, or a name such as Jul.")


def month_range(text: str) -> tuple[int, int]:
    """The first and last month of 6-8, Dec-Feb or 7."""
    first, dash, last = text.partition("-")
    return month_number(first), month_number(last if dash else first)


def chosen_hours(
    first: str | None, last: str | None, months: str | None, hours: str | None
) -> Bools:
    """Those of the 8,760 that lie in all the spans given. Each may run over its cycle's end."""
    start = _hour_of_year(first, "--from", 1) if first else 0
    end = _hour_of_year(last, "--to", 24) if last else calendar.HOURS - 1
    index = np.arange(calendar.HOURS)
    chosen = _within(index, [(start, end)], calendar.HOURS)
    if months is not None:
        spans = [month_range(part) for part in months.split(",")]
        chosen &= _within(calendar.MONTH_OF_DAY[index // 24], spans, 12)
    if hours is not None:
        chosen &= _within(index % 24 + 1, [_hour_range(part) for part in hours.split(",")], 24)
    if not chosen.any():
        raise MetyearError("No hour lies in all of --from, --to, --months and --hours. Widen them.")
    return chosen


def _within(values: Ints, spans: list[tuple[int, int]], cycle: int) -> Bools:
    return np.any([(values - a) % cycle <= (b - a) % cycle for a, b in spans], axis=0)


def _hour_range(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", text.strip())
    if match and all(1 <= int(hour) <= 24 for hour in match.groups("1")):
        return int(match[1]), int(match[2] or match[1])
    raise MetyearError(
        f"--hours: '{text}' is not an hour or a range such as 9-17. Hours run from 1 to 24: "
        "hour 1 ends at 01:00."
    )


def _hour_of_year(text: str, option: str, default_hour: int) -> int:
    match = re.fullmatch(r"(\w+)[-/ ](\d\d?)(?:[T: ](\d\d?))?", text.strip())
    if match and not re.fullmatch(r"\d{3,}|1[3-9]|[2-9]\d", match[1]):
        month, day, hour = month_number(match[1]), int(match[2]), int(match[3] or default_hour)
        if 1 <= day <= calendar.MONTH_DAYS[month - 1] and 1 <= hour <= 24:
            return 24 * int(calendar.MONTH_STARTS[month - 1] + day - 1) + hour - 1
    raise MetyearError(
        f"{option}: '{text}' is not a day of the 365-day year. Write the month first, as 07-15 or "
        "Jul-15, or with an hour from 1 to 24 as 07-15T13."
    )
