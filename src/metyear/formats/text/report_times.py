"""The dates in agencies' tables, as they are published and as spreadsheets save them."""

import re

import numpy as np

from metyear.core.arrays import Dates
from metyear.core.calendar import full_year
from metyear.core.errors import MetyearError
from metyear.formats.text.delimited import as_grid, translate
from metyear.formats.text.fixed_width import numbers
from metyear.formats.text.station_reports import Texts, make_times

ISO = np.frombuffer(b"0000-00-00T00:00:00", dtype=np.uint8)
ISO_PARTS = (slice(0, 4), slice(5, 7), slice(8, 10), slice(11, 13), slice(14, 16))
DATE = re.compile(r"(\d{4}|\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)")
CLOCK = re.compile(r"(\d\d?):(\d\d)(?::\d\d(?:\.0+)?)?Z? ?([AP]M)?", re.IGNORECASE)


def parse_stamps(cells: Texts, source: str, date_order: str | None) -> Dates:
    """Cells that hold a date and a time; NaT for those that do not."""
    grid = as_grid(cells)
    if grid.shape[1] >= len(ISO):
        marks = np.flatnonzero(ISO - ord("0"))
        is_iso = (grid[:, : len(ISO)][:, marks] == ISO[marks]).all(axis=1)
        is_iso &= np.strings.str_len(np.strings.rstrip(cells, b"Z")) == len(ISO)
        if 2 * is_iso.sum() > len(cells):
            year, *rest = (numbers(grid[:, part]) for part in ISO_PARTS)
            return make_times(np.where(is_iso, year, np.nan), *rest)
    if not len(cells):
        return np.empty(0, dtype="datetime64[s]")
    dates, _, clocks = np.char.partition(np.char.replace(cells, b"T", b" "), b" ").T
    # Spreadsheets may leave out the time at midnight.
    return parse_times(dates, np.where(clocks == b"", b"0:00", clocks), source, date_order)


def parse_times(dates: Texts, clocks: Texts, source: str, date_order: str | None) -> Dates:
    """Dates and times of day in separate cells.

    Day and month are taken in the order that makes real dates of more rows, or failing that in
    the one that keeps the rows closer together.
    """
    first, second, third = translate(dates, _date_parts, 3)
    hour, minute = translate(clocks, _clock_parts, 2)
    if 2 * np.count_nonzero(first > 31) > len(first) or date_order == "ymd":
        return make_times(full_year(first), second, third, hour, minute)
    month_first = make_times(full_year(third), first, second, hour, minute)
    day_first = make_times(full_year(third), second, first, hour, minute)
    if date_order:
        return month_first if date_order == "mdy" else day_first
    differ = not np.array_equal(month_first, day_first, equal_nan=True)
    if differ and _disorder(month_first) == _disorder(day_first):
        raise MetyearError(
            f"{source}: its dates could have the day or the month first. Use the file as it was "
            "downloaded, or set `date_order` under `table:` to dmy or mdy."
        )
    return min(month_first, day_first, key=_disorder)


def _disorder(times: Dates) -> tuple[int, int]:
    real = times[~np.isnat(times)].astype(np.int64)
    return len(times) - len(real), int(np.abs(np.diff(real)).sum())


def _date_parts(text: str) -> tuple[float, ...]:
    match = DATE.fullmatch(text)
    return tuple(map(float, match.groups())) if match else (np.nan,) * 3


def _clock_parts(text: str) -> tuple[float, float]:
    if not (match := CLOCK.fullmatch(text)):
        return np.nan, np.nan
    hour, half = int(match[1]), (match[3] or "").upper()
    return (hour % 12 + 12 * (half == "PM") if half else hour), int(match[2])
