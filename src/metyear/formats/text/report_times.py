"""The dates in agencies' tables, as they are published and as spreadsheets save them."""

import re

import numpy as np

from metyear.core.arrays import Bools, Dates
from metyear.core.calendar import day_of, month_of, year_of
from metyear.formats.text.dates import read_dates
from metyear.formats.text.delimited import as_grid, translate
from metyear.formats.text.fixed_width import numbers
from metyear.formats.text.station_reports import Texts, as_text, make_times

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
    """Dates and times of day in separate cells."""
    distinct, rows = np.unique(dates, return_inverse=True)

    def locate(chosen: Bools) -> str:
        return f"{source}: the date {as_text(dates[chosen.argmax()])!r}"

    # Agencies write figures alone, so any other character is damage.
    cells = [cell if DATE.fullmatch(cell) else "" for cell in map(as_text, distinct)]
    days = read_dates(cells, rows, date_order, locate, continuous=True)
    year = np.where(np.isnat(days), np.nan, year_of(days))
    hour, minute = translate(clocks, _clock_parts, 2)
    return make_times(year, month_of(days).astype(float), day_of(days).astype(float), hour, minute)


def _clock_parts(text: str) -> tuple[float, float]:
    if not (match := CLOCK.fullmatch(text)):
        return np.nan, np.nan
    hour, half = int(match[1]), (match[3] or "").upper()
    return (hour % 12 + 12 * (half == "PM") if half else hour), int(match[2])
