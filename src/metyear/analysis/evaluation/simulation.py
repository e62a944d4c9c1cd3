"""Simulate the system of `system` through whole months of weather.

Each hour depends on the one before, so a plain loop would take seconds. Instead all months run in
parallel, as arrays. They then run again, each from the end state of the month before, until the
start states converge. That takes two or three passes, and equals one continuous run.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from metyear.analysis.evaluation.house import Exposure
from metyear.analysis.evaluation.system import Flows, Forcing, State, System
from metyear.core import calendar
from metyear.core.arrays import Dates, Floats, Ints

FIRST_GUESS = np.array([30.0, 20.0, 0.008])  # a `State`
TOLERANCE = np.array([0.02, 0.02, 1e-5])
# A row of days has a `Run`'s fields, in their order.
END_STATE = slice(-len(State._fields), None)
MOST_PASSES = 36  # the largest tank's start state has an effect for about a year


class Run(NamedTuple):
    """Results for each day."""

    flows: Flows
    tank_mean: Floats
    start: Floats  # a `State` in each row
    end: Floats


def simulate(
    system: System, weather: Exposure, dates: Dates, restarts: Mapping[int, Floats] | None = None
) -> Run:
    """Simulate whole months, with no 29 February.

    A month that has none before it follows the nearest that could have been, so a single year
    wraps around. `restarts` sets the state at the start of chosen days.
    """
    restarts = restarts or {}
    firsts = np.union1d(np.flatnonzero(calendar.day_of(dates) == 1), list(restarts)).astype(int)
    lengths = np.diff(firsts, append=len(dates))
    lasts = firsts + lengths - 1
    before = lasts[_predecessors(dates[firsts], dates[lasts])]
    forcing = np.stack(system.forcing(weather))

    starts = np.tile(FIRST_GUESS, (len(firsts), 1))
    days = np.zeros((len(dates), len(Flows._fields) + 1 + 2 * len(State._fields)))
    unsettled = np.ones(len(firsts), dtype=bool)
    for _ in range(MOST_PASSES):
        _run(system, forcing, firsts[unsettled], lengths[unsettled], starts[unsettled], days)
        handed_on = days[before, END_STATE]
        for day, state in restarts.items():
            handed_on[firsts == day] = state
        unsettled = (np.abs(handed_on - starts) > TOLERANCE).any(1)
        if not unsettled.any():
            break
        starts[unsettled] = handed_on[unsettled]

    flows, tank_mean, start, end = np.split(days, np.cumsum([len(Flows._fields), 1, 3]), axis=1)
    return Run(Flows(*flows.T), tank_mean[:, 0], start, end)


def _predecessors(firsts: Dates, lasts: Dates) -> Ints:
    """For each stretch of days, the nearest one that ends on the calendar day before its first."""
    adjoins = (calendar.day_index(firsts)[:, None] - calendar.day_index(lasts)) % calendar.DAYS == 1
    return np.where(adjoins, np.abs((firsts[:, None] - lasts).astype(float)), np.inf).argmin(1)


def _run(
    system: System, forcing: Floats, firsts: Ints, lengths: Ints, starts: Floats, days: Floats
) -> None:
    """Run stretches of days in parallel from `starts`, and write their rows of `days`.

    A stretch stops early once a day ends in the same state as in the previous pass.
    """
    today, ends, morning = firsts, firsts + lengths, starts.T
    while len(today):
        state, flows, tanks = State(*morning), np.zeros((len(Flows._fields), len(today))), []
        for now in np.ascontiguousarray(forcing[:, today].transpose(2, 0, 1)):
            state, hour = system.step(state, Forcing(*now))
            flows += hour
            tanks.append(state.tank)
        night = np.array(state)
        going = (today + 1 < ends) & (np.abs(night.T - days[today, END_STATE]) > TOLERANCE).any(1)
        days[today] = np.vstack([flows, np.mean(tanks, 0), morning, night]).T
        today, ends, morning = today[going] + 1, ends[going], night[:, going]
