"""The year as a row of slots, each with the real pieces that could fill it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Floats, Ints
from metyear.selection.matched.days import DayPool

SLOTS_A_MONTH = 4
# A short record needs longer moves to offer each slot about this many candidates.
CANDIDATES = 240
MIN_MOVE_LIMIT, MAX_MOVE_LIMIT = 4, 14  # days
QUANTILES = (0.1, 0.3, 0.5, 0.7, 0.9)
COUNT_SPREAD, SQUARES_SPREAD = 4.0, 10.0  # between years: see `_shape`
# The harmonics of a five-day working week: cycles per week, and relative amplitude.
WEEKLY_CYCLES = {1: 1.0, 2: 0.7, 3: 0.35}
SEASON_HALF_WIDTH = 5  # days each side of a date, over which its usual state is taken


@dataclass(frozen=True, eq=False)
class Slot:
    """Some days of the year. All but `target` has a row for each candidate."""

    start: int
    days: int
    firsts: Ints  # the candidate's first day, in the pool
    moves: Ints  # how many days later in the year it would fall than it happened
    target: Floats  # the sum of each measure in the long term
    # Departures from the long term, with measures along the last axis.
    sums: Floats
    shape: Floats  # see `_shape`; for measures with a `distribution`
    weekly: Floats  # in the sine and cosine of each weekly cycle, for measures with a `week`

    @property
    def month(self) -> int:
        """Counted from 0."""
        return int(calendar.MONTH_OF_DAY[self.start]) - 1


def make_slots(pool: DayPool, shares: Floats) -> list[Slot]:
    """The year's slots. `shares` gives each day's part in the long term of its date."""
    years = len(pool.dates) / calendar.DAYS
    reach = int(np.clip(round(CANDIDATES / years / 2), MIN_MOVE_LIMIT, MAX_MOVE_LIMIT))
    _, _, distributed, _ = pool.weights > 0
    slots = []
    for month, (first, length) in enumerate(
        zip(calendar.MONTH_STARTS.tolist(), calendar.MONTH_DAYS.tolist(), strict=True)
    ):
        sample = np.sort(pool.values[pool.month(month).ravel()][:, distributed], axis=0)
        edges = [first + i * length // SLOTS_A_MONTH for i in range(SLOTS_A_MONTH + 1)]
        slots += [_slot(pool, range(*ends), reach, sample, shares) for ends in pairwise(edges)]
    return slots


def _slot(pool: DayPool, span: range, reach: int, sample: Floats, shares: Floats) -> Slot:
    unbroken = pool.serial[len(span) - 1 :] - pool.serial[: 1 - len(span)] == len(span) - 1
    moves = _days_until(span.start, pool.day_of_year[: len(unbroken)])
    firsts = np.flatnonzero(unbroken & (np.abs(moves) <= reach))
    moves = moves[firsts]
    days = firsts + np.arange(len(span))[:, None]
    values = pool.values[days] + moves[:, None] * pool.drift[days]

    _, _, distributed, by_weekday = pool.weights > 0
    shape = _shape(values[:, :, None, distributed], sample)
    weekly = values[:, :, None, by_weekday] * _weekly_cycles(span)[:, None, :, None]
    unmoved = moves == 0

    def long_term(daily: Floats) -> Floats:
        return np.einsum("dy,dy...->...", shares[days[:, unmoved]], daily[:, unmoved])

    target = long_term(values)
    carried = _heat_carried(pool, span.stop, pool.mass_after[days[-1]])
    carried -= _heat_carried(pool, span.start, pool.mass_before[firsts])
    return Slot(
        start=span.start,
        days=len(span),
        firsts=firsts,
        moves=moves,
        target=target,
        sums=values.sum(0) + carried - carried[unmoved].mean(0) - target,
        shape=shape.sum(0) - long_term(shape),
        weekly=weekly.sum(0) - long_term(weekly),
    )


def _shape(values: Floats, sample: Floats) -> Floats:
    """Six features of each day that describe a month's distribution.

    Five are 1 / 4 if the day is at or below one of the `QUANTILES` of the month's sorted `sample`,
    and otherwise 0. The sixth is z² / 10, with z the day's standard score. With these divisors,
    the sums over a month differ between real years by about 1.
    """
    levels = sample[(np.array(QUANTILES) * len(sample)).astype(int)]
    squares = (values - sample.mean(0)) ** 2 / (sample.var(0) + 1e-6)
    return np.concatenate([(values <= levels) / COUNT_SPREAD, squares / SQUARES_SPREAD], axis=2)


def _heat_carried(pool: DayPool, date: int, mass: Floats) -> Floats:
    """`mass` in °C × the season's mean `carry_over`: the load due to heat stored at that date.

    A piece's loads were simulated after the day that really preceded it, but in the built year
    another piece precedes it. So its sums lose the effect of the heat stored at its start, and
    gain the effect of the heat stored at its end.
    """
    season = np.abs(_days_until(date, np.arange(calendar.DAYS))) <= SEASON_HALF_WIDTH
    return mass * pool.carry_over[season[pool.day_of_year]].mean(0)


def _weekly_cycles(span: range) -> Floats:
    """Sines and cosines with periods of 7, 7/2 and 7/3 days, a row for each day.

    If a load has no such components, its sum over working days is the same whichever day of the
    week the year starts on.
    """
    angles = 2 * np.pi / 7 * np.outer(span, list(WEEKLY_CYCLES))
    sizes = np.array(list(WEEKLY_CYCLES.values()))
    return np.hstack([sizes * np.sin(angles), sizes * np.cos(angles)])


def _days_until(date: int, days_of_year: Ints) -> Ints:
    """The shorter way round the year, from −182 to 182."""
    half = calendar.DAYS // 2
    return (date - days_of_year + half) % calendar.DAYS - half
