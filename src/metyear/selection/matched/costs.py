"""Scale each departure from the long term by the standard deviation between real years.

A departure enters the cost as weight × departure / σ, where for each measure

    σ_year²  = Σ_slots v + trifle²
    σ_month² = (Σ_slots of the month v + σ_year² / 12) / 2

and v is the variance of its sum among a slot's candidates. The second part of σ_month keeps a small
quantity, such as January's cooling, from counting as much as July's. Departures in distribution
are scaled already, by `slots._shape`. Moving a piece costs (days moved / 10)².
"""

from collections.abc import Collection, Sequence

import numpy as np

from metyear.selection.matched.days import DayPool
from metyear.selection.matched.search import Options
from metyear.selection.matched.slots import Slot

# Where normals bear on a measure: its least weight by month, and the factor on its distribution's.
MIN_AIMED_MONTH_WEIGHT, AIMED_DISTRIBUTION_FACTOR = 2.5, 2.0
MOVE_SCALE_DAYS = 10.0  # a move of this many days costs 1
JOIN_WEIGHT = 0.3  # the cost of a join with a jump of one unit of `days.AIR_STEPS`


def priced(pool: DayPool, slots: Sequence[Slot], aimed: Collection[str]) -> list[Options]:
    """The slots as the search sees them. Measures that normals are `aimed` at weigh more."""
    year, month, distribution, week = pool.weights
    is_aimed = [name in aimed for name in pool.measures]
    month = np.where(is_aimed, np.maximum(month, MIN_AIMED_MONTH_WEIGHT), month)
    distribution = np.where(is_aimed, AIMED_DISTRIBUTION_FACTOR * distribution, distribution)
    variances = np.array([slot.sums.var(0) for slot in slots])
    trifles = np.array([measure.trifle for measure in pool.measures.values()])
    year_spread = np.sqrt(variances.sum(0) + trifles**2)
    month_variances = variances.reshape(12, -1, len(trifles)).sum(1)
    month_spread = np.sqrt((month_variances + year_spread**2 / 12) / 2)

    def options(slot: Slot) -> Options:
        yearly = (slot.sums * year / year_spread)[:, year > 0]
        weekly = slot.weekly * (week / year_spread)[week > 0]
        monthly = (slot.sums * month / month_spread[slot.month])[:, month > 0]
        shape = slot.shape * distribution[distribution > 0]
        return Options(
            month=slot.month,
            days=slot.days,
            firsts=slot.firsts,
            in_place=slot.moves == 0,
            cost=(slot.moves / MOVE_SCALE_DAYS) ** 2,
            yearly=np.hstack([yearly, weekly.reshape(len(yearly), -1)]),
            monthly=np.hstack([monthly, shape.reshape(len(yearly), -1)]),
            opening=np.sqrt(JOIN_WEIGHT) * pool.opening[slot.firsts],
            closing=np.sqrt(JOIN_WEIGHT) * pool.closing[slot.firsts + slot.days - 1],
        )

    return [options(slot) for slot in slots]
