"""Putting every departure on one scale: that of the differences between real years."""

from collections.abc import Collection, Sequence

import numpy as np

from metyear.selection.matched.days import DayPool
from metyear.selection.matched.search import Options
from metyear.selection.matched.slots import Slot

# Where normals bear on a measure: its least weight by month, and the factor on its distribution's.
AIMED_MONTH, AIMED_DISTRIBUTION = 2.5, 2.0
COSTLY_MOVE = 10.0  # days: this costs 1
ROUGHNESS = 0.3  # the cost of a join with one whole step


def priced(pool: DayPool, slots: Sequence[Slot], aimed: Collection[str]) -> list[Options]:
    """The slots as the search sees them. Measures that normals are `aimed` at weigh more."""
    year, month, distribution, week = pool.weights
    is_aimed = [name in aimed for name in pool.measures]
    month = np.where(is_aimed, np.maximum(month, AIMED_MONTH), month)
    distribution = np.where(is_aimed, AIMED_DISTRIBUTION * distribution, distribution)
    variances = np.array([slot.sums.var(0) for slot in slots])
    trifles = np.array([measure.trifle for measure in pool.measures.values()])
    year_spread = np.sqrt(variances.sum(0) + trifles**2)
    # Half is the average month's, so that the little cooling of January does not weigh as July's.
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
            cost=(slot.moves / COSTLY_MOVE) ** 2,
            yearly=np.hstack([yearly, weekly.reshape(len(yearly), -1)]),
            monthly=np.hstack([monthly, shape.reshape(len(yearly), -1)]),
            opening=np.sqrt(ROUGHNESS) * pool.opening[slot.firsts],
            closing=np.sqrt(ROUGHNESS) * pool.closing[slot.firsts + slot.days - 1],
        )

    return [options(slot) for slot in slots]
