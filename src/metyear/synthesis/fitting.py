"""Monthly corrections that blend into each other, and the search for those that meet a target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from metyear.core.arrays import Floats, Values
from metyear.record.normals import Months

# Days over which one month's correction gives way to the next. A shorter blend is tried only when
# neighbouring targets are so far apart that the longer cannot meet them.
BLEND_DAYS = (8.0, 2.0, 1.0)
ITERATIONS = 60
PRECISION = 0.01  # K or m/s; a fifth of the finest tolerance
RESOLUTION = 0.1  # K or m/s, as weather files hold them
GOLDEN_RATIO = (1 + 5**0.5) / 2

Curve = Callable[[Floats], Floats]  # twelve values to one for each hour


def blended(months: Months, days: float) -> Curve:
    """Constant within each month, and linear over `days` centred on each month's end."""
    length = 24 * len(months.of_day)
    starts = 24 * np.flatnonzero(np.diff(months.of_day, prepend=-1))
    ends = np.append(starts[1:], length)
    knots = np.column_stack([starts + 12 * days, ends - 12 * days]).ravel()
    knots = np.concatenate([knots[-1:] - length, knots, knots[:1] + length])
    month = np.pad(np.repeat(months.of_hour[starts], 2), 1, mode="wrap")
    hours = np.arange(length) + 0.5
    return lambda monthly: np.interp(hours, knots, monthly[month])


@dataclass(frozen=True, eq=False)
class Fit:
    """A search for monthly settings. Each setting chiefly raises one monthly statistic."""

    apply: Callable[[Floats, Curve], Floats]  # settings to hourly values
    measure: Callable[[Floats], Floats]  # hourly values to statistics
    start: Floats  # the settings that change nothing
    slope: Floats  # roughly, of each statistic with its setting
    lowest: Values = -np.inf
    highest: Values = np.inf

    def meet(self, target: Floats, months: Months) -> Floats:
        """The hourly values that have the `target` statistics, or else the nearest found."""
        attempts = []
        for days in BLEND_DAYS:
            attempts.append(self._search(target, blended(months, days)))
            if attempts[-1][0] < 2 * PRECISION:
                break
        least = min(miss for miss, _ in attempts)
        return next(hourly for miss, hourly in attempts if miss < least + PRECISION)

    def _search(self, target: Floats, curve: Curve) -> tuple[float, Floats]:
        """Iterate setting += gain × (target − statistic) / slope, for all months at once.

        Where a step fails to halve the error, the gain is multiplied by 1.5, or by 0.5 if the
        error changed sign. Returns the largest remaining error and the hourly values.
        """
        settings, gain, last = self.start, np.ones_like(target), np.zeros_like(target)
        for _ in range(ITERATIONS):
            hourly = self.apply(settings, curve)
            miss = np.nan_to_num(target - self.measure(hourly))
            stuck = np.where(miss > 0, settings >= self.highest, settings <= self.lowest)
            unmet = (np.abs(miss) > PRECISION / 2) & ~stuck
            if (np.abs(miss[~stuck]) < PRECISION).all():
                break
            slow = unmet & (np.abs(miss) > np.abs(last) / 2)
            gain *= np.select([slow & (miss * last > 0), slow & (miss * last < 0)], [1.5, 0.5], 1)
            gain, last = gain.clip(0.25, 30), miss
            settings = np.clip(settings + gain * miss / self.slope, self.lowest, self.highest)
        return float(np.abs(miss).max()), hourly


@lru_cache(maxsize=2)
def scatter(length: int) -> Floats:
    """A low-discrepancy sequence from 0 to 1: the fractional part of i × the golden ratio.

    It covers that range evenly in any stretch of hours, and at any hour of the day.
    """
    return 0.001 + 0.998 * (np.arange(length) * GOLDEN_RATIO % 1)


def dither(values: Floats) -> Floats:
    """Round to `RESOLUTION` without changing the mean: floor(10 x + u) / 10, with u from `scatter`.

    Plain rounding would change it: a station that reports few distinct values errs the same way in
    most hours. Values already round stay as they are, and no two series change order.
    """
    steps = round(1 / RESOLUTION)
    return np.floor(values * steps + scatter(len(values))) / steps
