"""Putting every departure on one scale: that of the differences between real years."""

from collections.abc import Collection, Sequence

import numpy as np

from metyear.selection.matched.pool import Pool
from metyear.selection.matched.search import Options
from metyear.selection.matched.slots import Slot

AIMED_WEIGHT = 2.5  # by month, of a measure that normals state
DAYS_BELOW_SPREAD = 4.0  # between years, in the days of a month that lie below a quantile
COSTLY_MOVE = 10.0  # days: this costs 1
ROUGHNESS = 0.3  # the cost of a join with one whole step


def priced(pool: Pool, slots: Sequence[Slot], aimed: Collection[str]) -> list[Options]:
    """The slots as the search sees them. Measures that normals are `aimed` at weigh more."""
    year, month, distribution, week = pool.weights
    month = np.where([name in aimed for name in pool.measures], AIMED_WEIGHT, month)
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
        below = slot.days_below * distribution[distribution > 0] / DAYS_BELOW_SPREAD
        return Options(
            month=slot.month,
            days=slot.days,
            firsts=slot.firsts,
            in_place=slot.moves == 0,
            cost=(slot.moves / COSTLY_MOVE) ** 2,
            yearly=np.hstack([yearly, weekly.reshape(len(yearly), -1)]),
            monthly=np.hstack([monthly, below.reshape(len(yearly), -1)]),
            opening=np.sqrt(ROUGHNESS) * pool.opening[slot.firsts],
            closing=np.sqrt(ROUGHNESS) * pool.closing[slot.firsts + slot.days - 1],
        )

    return [options(slot) for slot in slots]
