"""Reports made from weather of a known shape, for the tests of the record."""

from dataclasses import asdict

import numpy as np

from metyear.core.observations import Observations
from metyear.record.build import build_record
from metyear.record.limits import Limits
from tests.support import PLACE, synthetic_record

TRUTH = synthetic_record(2003, 2004)
FACTS = asdict(PLACE)
MINUTE = np.timedelta64(60, "s")


def reports(weather=TRUTH, rows=slice(None), minutes=0, utc_offset=None, **changed):
    """The weather as one file's reports, stamped `minutes` late. None takes a variable away."""
    values = {k: v[rows] for k, v in {**weather.values, **changed}.items() if v is not None}
    times = weather.times[rows] + minutes * MINUTE
    return Observations("station.csv", times, values, utc_offset)


def build(*files, facts=None, years=None, **limits):
    """The record, and the counts of its quality rows by action, variable and cause."""
    limits = Limits(**{"few_years": 1} | limits)
    record, rows = build_record(files, FACTS | (facts or {}), years=years, limits=limits)
    return record, {(row["action"], row["variable"], row["cause"]): row["count"] for row in rows}


def hours(start, count, weather=TRUTH):
    """A mask of `count` hours, from the one that ends at `start`."""
    offset = (weather.times - np.datetime64(start)) / np.timedelta64(1, "h")
    return (offset >= 0) & (offset < count)


def changed(name, where, value):
    return np.where(where, value, TRUTH[name])
