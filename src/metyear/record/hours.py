"""From reports at any spacing, in any number of files, to one value for each hour."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Bools, Dates, Floats, Ints
from metyear.core.observations import Observations
from metyear.core.place import Place
from metyear.core.sun import HOUR_ANGLE, Sun
from metyear.formats.spacing import HOUR, usual_step
from metyear.record.limits import Limits, refusal
from metyear.record.quality import Ledger

SECOND = np.timedelta64(1, "s")
DAY = 24 * HOUR
LONGEST_INTERVAL = 3 * HOUR
LEAST_COVERAGE = 0.74  # of an hour, for its radiation or precipitation to count
ROUTINE_MINUTES = 15  # routine reports come at most this far from the hour
# Direct normal radiation rises far faster after sunrise than the horizontal does.
SUN_EXPONENT = {"ghi": 1.0, "dhi": 1.0, "dni": 0.3}


class Reports(NamedTuple):
    """One file's reports in order of time, in seconds from the first midnight of the record."""

    source: str
    seconds: Ints
    values: dict[str, Floats]
    radiation: str


def local_times(file: Observations, place: Place) -> Dates:
    """The file's stamps in the standard time of `place`."""
    shift = 0.0 if file.utc_offset is None else place.utc_offset - file.utc_offset
    return file.times + round(shift * HOUR) * SECOND


def distinct_days(times: Dates) -> Dates:
    """The dates among `times`, in order."""
    days = times.astype(np.int64) // DAY
    return np.unique(days[np.diff(days, prepend=days[:1] - 1) != 0]).astype("datetime64[D]")


def to_hours(
    files: Sequence[Observations], place: Place, dates: Dates, limits: Limits, ledger: Ledger
) -> dict[str, Floats]:
    """Each variable over the hours of the consecutive `dates`; NaN where nothing was reported.

    Radiation and precipitation are shared out over the intervals that they cover. Every other
    variable takes the routine report, or else the nearest within half an hour that has a value.
    Where reports tie, the first in the files wins.
    """
    hours = 24 * len(dates)
    reports = [_ordered(file, place, dates) for file in files]
    reports = [file for file in reports if len(file.seconds)]
    if not reports:
        return {}
    seconds = np.concatenate([file.seconds for file in reports])
    order = _by_preference(reports, seconds)
    _count_repeats(reports, seconds, order, limits, ledger)
    best_in_hour = _chooser(order, _nearest_hour(seconds[order]) - 1, hours)

    hourly = {}
    for name in dict.fromkeys(name for file in reports for name in file.values):
        if name in SUN_EXPONENT or name == "precipitation":
            hourly[name] = _share_out(reports, name, Sun.at(place, dates), hours)
        else:
            hourly[name] = best_in_hour(_column(reports, name))
    return {name: values for name, values in hourly.items() if not np.isnan(values).all()}


def _ordered(file: Observations, place: Place, dates: Dates) -> Reports:
    seconds = (local_times(file, place) - dates[0]).astype(np.int64)
    inside = (seconds > -LONGEST_INTERVAL) & (seconds < len(dates) * DAY + LONGEST_INTERVAL)
    if inside.all() and (np.diff(seconds) >= 0).all():
        return Reports(file.source, seconds, file.values, file.radiation)
    rows = np.flatnonzero(inside)
    rows = rows[np.argsort(seconds[rows], kind="stable")]
    values = {name: column[rows] for name, column in file.values.items()}
    return Reports(file.source, seconds[rows], values, file.radiation)


def _column(reports: Sequence[Reports], name: str) -> Floats:
    return np.concatenate(
        [
            file.values[name] if name in file.values else np.full(len(file.seconds), np.nan)
            for file in reports
        ]
    )


def _nearest_hour(seconds: Ints) -> Ints:
    """The count of hours since the first midnight. Half past goes to the hour that follows."""
    return (seconds + HOUR // 2) // HOUR


def _by_preference(reports: Sequence[Reports], seconds: Ints) -> Ints:
    """The order that goes hour by hour, and puts each hour's best report first."""
    hour = _nearest_hour(seconds)
    if (np.diff(hour) > 0).all():
        return np.arange(len(seconds))
    offset = seconds - hour * HOUR
    routine = np.concatenate([_is_routine(file.seconds) for file in reports])
    rank = 2 * np.abs(offset) + (offset > 0) + np.where(routine, 0, 2 * HOUR)
    return np.argsort(hour * 4 * HOUR + rank, kind="stable")


def _count_repeats(
    reports: Sequence[Reports], seconds: Ints, order: Ints, limits: Limits, ledger: Ledger
) -> None:
    """Count the reports that share their time with another. Many that disagree are an error."""
    repeated = np.diff(seconds[order]) == 0
    if not repeated.any():
        return
    differs = repeated & (np.abs(np.diff(_column(reports, "dry_bulb")[order])) > 1)
    ledger.note("dropped", "rows", "repeats the time of another", repeated & ~differs)
    ledger.note("dropped", "rows", "contradicts another of the same time", differs)
    if differs.sum() > max(limits.conflict_share * len(seconds), 24):
        ends = np.cumsum([len(file.seconds) for file in reports])
        pair = np.searchsorted(ends, order[differs.argmax() :][:2], side="right")
        sources = " and ".join(dict.fromkeys(reports[file].source for file in pair))
        raise refusal(
            f"{sources}: {differs.sum():,} reports have the time of another, but a different dry "
            "bulb. Check that they are of one station, and that the stamps give the full time.",
            "conflict_share",
        )


def _is_routine(seconds: Ints) -> Bools:
    """Reports at the station's usual minute, which are fuller and finer than special ones."""
    minute = (seconds + HOUR // 2) % HOUR // 60
    counts = np.bincount(minute, minlength=60)
    usual = (counts >= counts.max() / 2) & (np.abs(np.arange(60) - 30) <= ROUTINE_MINUTES)
    return usual[minute]


def _chooser(rows: Ints, hour: Ints, hours: int) -> Callable[[Floats], Floats]:
    """A function that takes, for each hour, the first value among its `rows` of a column."""
    inside = slice(*np.searchsorted(hour, [0, hours]))
    rows, hour = rows[inside], hour[inside]
    leads = np.diff(hour, prepend=-1) > 0
    first = np.zeros(hours, dtype=np.int64)
    first[hour[leads]] = rows[leads]
    empty = np.flatnonzero(np.bincount(hour, minlength=hours) == 0)
    spare_rows, spare_hour = rows[~leads], hour[~leads]

    def choose(column: Floats) -> Floats:
        hourly = column[first].astype(float, copy=False)
        hourly[empty] = np.nan
        needed = np.flatnonzero(np.isnan(hourly[spare_hour]) & ~np.isnan(column[spare_rows]))
        needed = needed[np.diff(spare_hour[needed], prepend=-1) > 0]
        hourly[spare_hour[needed]] = column[spare_rows[needed]]
        return hourly

    return choose


def _share_out(reports: Sequence[Reports], name: str, sun: Sun, hours: int) -> Floats:
    """The hourly means of a rate. Files that overlap count once for the time that they share."""
    spans = [_intervals(file, name, sun) for file in reports if name in file.values]
    start, end, rate = (np.concatenate(part) for part in zip(*spans, strict=True))
    if (start[1:] < end[:-1]).any():
        order = np.argsort(start, kind="stable")
        start, end, rate = start[order], end[order], rate[order]
        start[1:] = np.maximum(start[1:], np.maximum.accumulate(end)[:-1])
        start, end, rate = (part[end > start] for part in (start, end, rate))

    hour, length = start // HOUR, end - start
    if (end > (hour + 1) * HOUR).any():
        hour, length, rate = _split_at_hours(start, end, rate, sun, SUN_EXPONENT.get(name))
    inside = slice(*np.searchsorted(hour, [0, hours]))
    hour, share = hour[inside], length[inside] / HOUR
    covered = np.bincount(hour, share, hours)
    total = np.bincount(hour, rate[inside] * share, hours)
    return total / np.where(covered >= LEAST_COVERAGE, covered, np.nan)


def _intervals(file: Reports, name: str, sun: Sun) -> tuple[Ints, Ints, Floats]:
    """The start, the end and the mean rate (per hour, for precipitation) of each value."""
    known = ~np.isnan(file.values[name])
    end, values = file.seconds[known], file.values[name][known]
    gaps = np.diff(file.seconds)
    if (gaps == HOUR).all():
        step = np.full(len(end), HOUR)
    else:
        # A column may be sparser than the rows, but blanks do not stretch a value past an hour.
        rows = np.maximum(usual_step(file.seconds)[known], HOUR)
        step = np.minimum(usual_step(end), np.minimum(rows, LONGEST_INTERVAL))
    if name == "precipitation":
        end = np.where(step >= HOUR, _nearest_hour(end) * HOUR, end)
        return end - step, end, values * (HOUR / step)
    if file.radiation == "instant":
        end = end + step // 2
    elif file.radiation == "solar_time":
        noon = sun.noon[np.clip((end - 1) // DAY, 0, len(sun.noon) - 1)]
        end = end + np.round((noon - 12) * HOUR).astype(np.int64)
    return end - step, end, values


def _split_at_hours(
    start: Ints, end: Ints, rate: Floats, sun: Sun, exponent: float | None
) -> tuple[Ints, Ints, Floats]:
    """The hour, length and rate of the parts of each interval; radiation follows the sun."""
    counts = (end - 1) // HOUR - start // HOUR + 1
    whole = np.repeat(np.arange(len(start)), counts)
    hour = start[whole] // HOUR + np.arange(len(whole)) - (np.cumsum(counts) - counts)[whole]
    first, last = np.maximum(start[whole], hour * HOUR), np.minimum(end[whole], (hour + 1) * HOUR)
    length = last - first
    if exponent is None:
        return hour, length, rate[whole]
    samples = (first + length * part for part in (1 / 6, 1 / 2, 5 / 6))
    weight = sum(_sun_height(sun, seconds) ** exponent for seconds in samples) + np.float64(1e-9)
    mean_weight = np.bincount(whole, weight * length) / (end - start)
    return hour, length, np.round(rate[whole] * weight / mean_weight[whole], 3)


def _sun_height(sun: Sun, seconds: Floats) -> Floats:
    """The cosine of the zenith angle at an instant; 0 at night."""
    day = np.clip(seconds // DAY, 0, len(sun.noon) - 1).astype(np.int64)
    angle = (seconds / HOUR - 24 * day - sun.noon[day]) * HOUR_ANGLE
    steady = np.sin(sun.latitude) * np.sin(sun.declination)
    swing = np.cos(sun.latitude) * np.cos(sun.declination)
    return np.maximum(steady[day] + swing[day] * np.cos(angle), 0)
