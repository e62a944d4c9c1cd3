"""Means and interpolation over hourly and daily series that may have holes."""

import numpy as np

from metyear.core.arrays import Floats, Ints, daily_sum

MONTH = 31  # days
YEAR = 365
DIM = 20.0  # W/m² from a clear sky: in less light than this, a ratio to it means little


def ratio(top: Floats, bottom: Floats, default: float = np.nan) -> Floats:
    """top / bottom, or `default` where the bottom is nothing."""
    return np.divide(top, bottom, out=np.full(np.shape(top), default), where=bottom > 1e-9)


def daily_mean(hourly: Floats, weights: Floats | None = None) -> Floats:
    """Each day's mean over the hours that have a value; NaN for a day with none."""
    known = ~np.isnan(hourly)
    if not known.all():
        hourly, weights = np.where(known, hourly, 0), known * (1.0 if weights is None else weights)
    if weights is None:
        return daily_sum(hourly) / 24
    total = np.einsum("dh,dh->d", hourly.reshape(-1, 24), weights.reshape(-1, 24))
    return ratio(total, daily_sum(weights))


def running_sum(daily: Floats, days: int) -> Floats:
    """The sum over the `days` around each day. At the ends the window stops sliding."""
    days = min(days, len(daily))
    sums = np.concatenate([[0.0], np.cumsum(daily)])
    first = np.clip(np.arange(len(daily)) - days // 2, 0, len(daily) - days)
    return sums[first + days] - sums[first]


def running_ratio(top: Floats, bottom: Floats, days: int, default: float = np.nan) -> Floats:
    """The ratio of two running sums, over the days that have both values."""
    known = ~np.isnan(top + bottom)
    top, bottom = (running_sum(np.where(known, daily, 0), days) for daily in (top, bottom))
    return ratio(top, bottom, default)


def running_mean(daily: Floats, days: int, default: float = np.nan) -> Floats:
    return running_ratio(daily, np.ones(len(daily)), days, default)


def anomaly(daily: Floats) -> Floats:
    """Each day's departure from the month around it."""
    return daily - running_mean(daily, MONTH)


def hours_from(known: Ints, hours: Ints) -> Floats:
    """How far each of `hours` lies from the nearest of `known`, which are in order."""
    posts = np.concatenate([[-np.inf], known, [np.inf]])
    # How many known hours come before each; a search for every one of `hours` would be slower.
    after = np.bincount(known + 1, minlength=hours.max(initial=0) + 1).cumsum()[hours] + 1
    return np.minimum(hours - posts[after - 1], posts[after] - hours)


def or_zero(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0.0, values)
