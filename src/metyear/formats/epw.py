"""The EnergyPlus weather file."""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Dates, Floats
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.weather import UNLIMITED_CEILING, VARIABLES, Weather
from metyear.formats import epw_header, epw_rows, original
from metyear.formats.base import Document, ReadOptions, Written
from metyear.formats.doe2_header import NOMINAL_YEAR
from metyear.formats.epw_rows import FIELDS, NO_WEATHER, RAIN_DIGITS, SNOW_DIGITS
from metyear.formats.needs import require

STAMP = ("year", "month", "day", "hour")
NUMBERS = (
    *STAMP,
    *(name for name in FIELDS if name in VARIABLES),
    *("relative_humidity", "weather_observed", "weather_codes"),
)
NEEDED = (
    "dry_bulb", "dew_point", "pressure", "wind_speed", "wind_direction",
    "cloud_total", "cloud_opaque", "ghi", "dni", "dhi",
)  # fmt: skip
NOT_HELD = ("cloud_type", "cloud_low", "clearness")
FEWEST_FIELDS = list(FIELDS).index("wind_speed") + 1


class Contents(NamedTuple):
    header: epw_header.Lines
    rows: list[bytes]
    numbers: dict[str, Floats]  # as they stand in the rows, missing codes and all
    first_line: int  # of the rows, counted from 1


def sniff(head: str) -> bool:
    upper = head.lstrip('" \r\n').upper()
    return upper.startswith("LOCATION") and ("DATA PERIODS" in upper or "DESIGN COND" in upper)


def read(document: Document, options: ReadOptions) -> Observations:
    """Any span of hours or parts of hours. Rows whose year is no year get `options.year`."""
    contents = _parse(document)
    observations = Observations(
        source=document.name,
        times=_times(contents, document.name, options.year),
        values=_values(contents.numbers),
        facts=epw_header.read_facts(contents.header),
        header=epw_header.read_entries(contents.header),
    )
    real = ~np.isnat(observations.times)  # 29 February, in a row dated in a common year
    observations.times = observations.times[real]
    observations.values = {name: values[real] for name, values in observations.values.items()}
    if _rows_of_year(contents) is not None:
        observations.header |= original.remember("epw", document.data)
        years = contents.numbers["year"][::24]
        if np.ptp(years) > 0 or not _is_year(years[0]):
            observations.header["typical"] = True
    return observations


def write(year: Weather) -> Written:
    """What was read from an EPW and not changed since is kept character for character."""
    require(year, NEEDED, "An EPW")
    warnings: list[str] = []
    rows = epw_rows.row_text(year, warnings)
    data = original.recall(year, "epw")
    if data is None:
        header = epw_header.build_header(year)
    else:
        old = _parse(Document("", data))
        header = epw_header.keep_header(old.header, year, len(old.rows) > calendar.HOURS, warnings)
        rows = _keep_rows(old, rows, year)
    text = "".join(line + "\n" for line in header.values()).encode() + rows
    if data and b"\r\n" in data:
        text = text.replace(b"\n", b"\r\n")
    return Written(text, tuple(_losses(year)), tuple(warnings))


def _losses(year: Weather) -> list[str]:
    absent = [name for name in NOT_HELD if name in year or name in year.header]
    losses = [f"The format has no place for: {', '.join(absent)}."] if absent else []
    if "ground_temperature" in year.header and "ground_at_depth" not in year.header:
        losses.append("The input's ground temperatures give way to computed ones at three depths.")
    if year.header.get("elevation_estimated"):
        losses.append(
            f"The input states no elevation, so {year.place.elevation:g} m is judged from its "
            "pressure. Give the true one with --elevation."
        )
    return losses


def _parse(document: Document) -> Contents:
    lines = document.data.rstrip(b"\x1a\r\n\t ,").splitlines()
    start = next((i for i, line in enumerate(lines) if line.lstrip()[:1].isdigit()), len(lines))
    header = epw_header.split_header([line.decode(errors="replace") for line in lines[:start]])
    rows = [line for line in lines[start:] if line.strip(b", \t")]
    if "LOCATION" not in header or not rows:
        raise MetyearError(
            f"{document.name} has no {'LOCATION line' if rows else 'hourly rows'}, so it is not a "
            "whole EPW. Get a fresh copy, or name the right format."
        )
    cells = [row.split(b",") for row in rows]
    if min(map(len, cells)) < FEWEST_FIELDS:
        row = next(i for i, row in enumerate(cells) if len(row) < FEWEST_FIELDS)
        raise MetyearError(
            f"{document.name}, line {start + row + 1}: the row has {len(cells[row])} of an EPW's "
            f"{len(FIELDS)} fields. The file was cut short or damaged: mend it or get a fresh copy."
        )
    columns = dict(zip(FIELDS, zip_longest(*cells, fillvalue=b""), strict=False))
    numbers = {
        name: _numbers(columns.get(name, (b"",) * len(rows)), name, document.name, start + 1)
        for name in NUMBERS
    }
    return Contents(header, rows, numbers, start + 1)


def _numbers(cells: tuple[bytes, ...], field: str, name: str, first_line: int) -> Floats:
    try:
        return np.fromiter(map(float, cells), dtype=float, count=len(cells))
    except ValueError:  # blank or quoted cells, or a fault to be found
        values = np.empty(len(cells))
    for row, cell in enumerate(cells):
        try:
            values[row] = float(cell.strip(b"'\" ") or "nan")
        except ValueError:
            if field != "weather_codes":  # converters leave all sorts in that one
                raise MetyearError(
                    f"{name}, line {first_line + row}: {field} is "
                    f"'{cell.decode(errors='replace')}', which is not a number. Correct it, or "
                    f"write {FIELDS[field].missing} for a missing value."
                ) from None
            values[row] = np.nan
    return values


def _values(numbers: dict[str, Floats]) -> dict[str, Floats]:
    """The variables, with NaN for the missing codes."""
    values = {
        name: np.where((column < float(FIELDS[name].missing)) & (column > -99), column, np.nan)
        for name, column in numbers.items()
        if name in VARIABLES or name == "relative_humidity"
    }
    values["ceiling"] = np.minimum(values["ceiling"], UNLIMITED_CEILING)
    if not np.isnan(values["dew_point"]).any():
        del values["relative_humidity"]
    codes = numbers["weather_codes"]
    # All zeros would be every weather at once: it is how some programs write "unknown".
    observed = (numbers["weather_observed"] == 0) & (codes > 0) & (codes <= NO_WEATHER)
    codes = np.where(observed, codes, NO_WEATHER).astype(np.int64)
    for name, places in (("rain", RAIN_DIGITS), ("snow", SNOW_DIGITS)):
        falling = np.any([codes // 10**place % 10 < 9 for place in places], axis=0)
        values[name] = np.where(observed, falling, np.nan)
    return {name: column for name, column in values.items() if not np.isnan(column).all()}


def _times(contents: Contents, name: str, default_year: int | None) -> Dates:
    """The end of each row's interval."""
    year, month, day, hour = (
        np.clip(np.nan_to_num(contents.numbers[key], nan=-1), -1, 9999).astype(np.int64)
        for key in STAMP
    )
    hour = hour + (hour.min() == 0 and hour.max() == 23)  # rows numbered by the hour's start
    wrong = np.isnat(calendar.make_dates(2000, month, day)) | (hour < 1) | (hour > 24)
    if wrong.any():
        row = int(wrong.argmax())
        stamp = b",".join(contents.rows[row].split(b",")[:4]).decode(errors="replace")
        raise MetyearError(
            f"{name}, line {contents.first_line + row}: '{stamp}' is not a year, month, day and "
            "hour from 1 to 24. Correct the row."
        )
    rows = np.arange(len(hour))
    new_day = np.diff(month * 32 + day, prepend=0) != 0
    # Some programs give a month's last hour the next month's year.
    year = year[np.maximum.accumulate(rows * new_day)]
    dates = calendar.make_dates(
        np.where(_is_year(year), year, default_year or NOMINAL_YEAR), month, day
    )
    # The minute field is filled in too many ways to be trusted, so rows are counted instead.
    per_hour = _rows_per_hour(contents.header)
    within = rows - np.maximum.accumulate(rows * (new_day | (np.diff(hour, prepend=0) != 0)))
    seconds = 3600 * (hour - 1) + 3600 * (within % per_hour + 1) // per_hour
    return dates + seconds * np.timedelta64(1, "s")


def _rows_per_hour(header: epw_header.Lines) -> int:
    cells = epw_header.cells_of(header, epw_header.DATA)[1:2]
    return max(int(cells[0]), 1) if cells and cells[0].isdecimal() and len(cells[0]) < 3 else 1


def _is_year(year: np.ndarray) -> np.ndarray:
    return (year >= 1800) & (year <= 2200)


def _rows_of_year(contents: Contents) -> np.ndarray | None:
    """The rows of the 8,760 hours, if the file is one hourly year in calendar order."""
    month, day = contents.numbers["month"], contents.numbers["day"]
    rows = np.flatnonzero((month != 2) | (day != 29))
    whole = np.array_equal(day[rows], np.repeat(calendar.DAY_OF_MONTH, 24))
    return rows if whole and month[0] == 1 else None


def _keep_rows(old: Contents, text: bytes, year: Weather) -> bytes:
    """The `old` rows, with a field from `text` wherever what it is made from has changed."""
    rows = _rows_of_year(old)
    assert rows is not None
    before = _values({name: column[rows] for name, column in old.numbers.items()})
    same = {
        name: original.unchanged(year, before, {name, *field.inputs} & set(VARIABLES))
        for name, field in FIELDS.items()
    }
    dated = np.repeat(old.numbers["year"][rows][::24], 24)
    same["year"] = (dated == np.repeat(calendar.year_of(year.dates), 24)) | ~_is_year(dated)
    same["hour"] = old.numbers["hour"][rows] == np.tile(np.arange(1, 25), calendar.DAYS)
    keep = np.column_stack(list(same.values()))
    lines, fresh = [old.rows[row] for row in rows], text.splitlines()
    for hour in np.flatnonzero(~keep.all(1)):
        cells = zip(
            lines[hour].split(b","), fresh[hour].split(b","), keep[hour].tolist(), strict=False
        )
        lines[hour] = b",".join(stored if kept else new for stored, new, kept in cells)
    return b"\n".join(lines) + b"\n"
