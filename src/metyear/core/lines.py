"""Straight lines across the gaps of a series."""

import numpy as np

from metyear.core.arrays import Floats, Ints, runs


def interpolate(values: Floats, longest: float) -> Floats:
    """Bridge gaps of up to `longest` hours by a straight line. One at either end is left."""
    starts, lengths = runs(np.isnan(values))
    short = (lengths <= longest) & (starts > 0) & (starts + lengths < len(values))
    if not short.any():
        return values
    starts, lengths = starts[short], lengths[short]
    before, span = np.repeat(starts - 1, lengths), np.repeat(lengths + 1, lengths)
    step = np.arange(len(span)) - np.repeat(np.cumsum(lengths) - lengths, lengths) + 1
    whole = values.copy()
    whole[before + step] = values[before] + (values[before + span] - values[before]) * step / span
    return whole


def bridged(values: Floats, default: float = np.nan) -> Floats:
    """Every gap interpolated, and level at the ends; all `default` if there is no value."""
    whole = interpolate(values, np.inf)
    missing = np.isnan(whole)
    if missing.all():
        return np.full_like(whole, default)
    if not missing.any():
        return whole
    first, last = missing.argmin(), len(whole) - 1 - missing[::-1].argmin()
    return np.pad(whole[first : last + 1], (first, len(whole) - 1 - last), mode="edge")


def turn(directions: Floats, hours: Ints) -> Floats:
    """The direction at `hours`, in degrees, the short way round between the nearest known ones."""
    known = np.flatnonzero(~np.isnan(directions))
    if not len(known):
        return np.zeros(len(hours))
    place = np.searchsorted(known, hours)
    before, after = known[np.maximum(place - 1, 0)], known[np.minimum(place, len(known) - 1)]
    change = (directions[after] - directions[before] + 180) % 360 - 180
    return (directions[before] + change * (hours - before) / np.maximum(after - before, 1)) % 360
