"""Filling the gaps in one hourly series that covers consecutive whole days."""

import numpy as np

from metyear.core.arrays import Bools, Floats, Ints, runs
from metyear.core.lines import bridged

SHAPE_DAYS = 7  # on each side, averaged for the shape of the day


def run_lengths(mask: Bools) -> Ints:
    """For each true value, the length of the run that it is in; 0 elsewhere."""
    lengths = np.zeros(len(mask), dtype=np.int64)
    _, run = runs(mask)
    lengths[mask] = np.repeat(run, run)
    return lengths


def fill(values: Floats, where: Bools, memory: float) -> Floats:
    """Fill the gaps `where` with the mean day of the fortnight around them.

    The departures from that day at each end of a gap fade into it over `memory` hours, as those of
    a first-order autoregressive series are expected to, so there is no step at either end.
    """
    missing = np.isnan(values)
    hours = np.flatnonzero(where & missing)
    if not len(hours) or missing.all():
        return values
    usual = mean_day(values)
    known = np.flatnonzero(~missing)
    ends = np.concatenate([[-1e9], known, [1e9]])  # no departure before or after the record
    departures = np.pad((values - usual)[known], 1)
    after = np.searchsorted(ends, hours)
    left, right = np.exp((ends[after - 1] - hours) / memory), np.exp((hours - ends[after]) / memory)
    blend = departures[after - 1] * left * (1 - right**2) + departures[after] * right * (
        1 - left**2
    )
    filled = values.copy()
    filled[hours] = usual[hours] + blend / (1 - (left * right) ** 2)
    return filled


def mean_day(values: Floats) -> Floats:
    """For each hour, the mean at that hour of the day over the days around it."""
    days = values.reshape(-1, 24)
    known = ~np.isnan(days)
    counts = window_sums(known.astype(float), SHAPE_DAYS)
    means: Floats = window_sums(np.where(known, days, 0), SHAPE_DAYS) / np.where(
        counts, counts, np.nan
    )
    if not counts.all():
        means = np.column_stack([bridged(hour) for hour in means.T])
    return bridged(means.ravel())  # for hours of the day that are never reported


def window_sums(values: Floats, reach: int) -> Floats:
    """The sum of each row with those up to `reach` before and after it."""
    padding = [(reach + 1, reach)] + [(0, 0)] * (values.ndim - 1)
    running = np.cumsum(np.pad(values, padding), axis=0)
    return running[2 * reach + 1 :] - running[: -2 * reach - 1]
