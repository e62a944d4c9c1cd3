"""Choose a candidate for every slot jointly, by a beam search from January to December.

With the fields of `Options`, as `costs` scales them, the search minimises

    |Σ_slots yearly|² + Σ_months |Σ_slots monthly|² + Σ_joins |closing − opening|² + Σ_slots cost

The joins include that from December to January. A beam search need not find the exact minimum.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Bools, Floats, Ints

BEAM_WIDTH = 150  # part-built years kept at each slot
OVERLAP_SLOTS = 4  # slots further apart than this cannot reach the same day
# Factors on S in `_outlook`. A larger one relies more on later slots to cancel a departure.
YEAR_LOOKAHEAD, MONTH_LOOKAHEAD = 1.0, 3.0
LARGEST_PRODUCT = 2**18  # multiplications
DECIMALS = 7  # of a cost: the last bits of a matrix product differ between machines


class Options(NamedTuple):
    """The candidates for one slot, a row for each."""

    month: int
    days: int
    firsts: Ints  # the first of the days that it uses up
    in_place: Bools  # whether it keeps its own dates, and so is no other slot's
    cost: Floats
    yearly: Floats  # departures that add up over the year
    monthly: Floats  # and over the month
    opening: Floats  # its state at each end
    closing: Floats


def search(slots: Sequence[Options]) -> list[int]:
    """The row chosen for each slot. No day is used twice, and ties go to the earlier row."""
    year_spreads = np.array([_covariance(slot.yearly) for slot in slots])
    month_spreads = np.array([_covariance(slot.monthly) for slot in slots])
    months = np.array([slot.month for slot in slots])
    picks, paid = np.zeros((1, 0), dtype=int), np.zeros(1)
    yearly, monthly = np.zeros_like(slots[0].yearly[:1]), np.zeros_like(slots[0].monthly[:1])

    for index, slot in enumerate(slots):
        to_come = np.arange(len(slots)) > index
        this_month = to_come & (months == slot.month)
        certain = paid[:, None] + slot.cost + _neighbour_costs(slots, picks)
        expected = (
            certain
            + _outlook(yearly, slot.yearly, YEAR_LOOKAHEAD * year_spreads[to_come].sum(0))
            + _outlook(monthly, slot.monthly, MONTH_LOOKAHEAD * month_spreads[this_month].sum(0))
        ).round(DECIMALS)
        parents, rows = _survivors(expected, slot.in_place)
        picks, paid = np.column_stack([picks[parents], rows]), certain[parents, rows]
        yearly, monthly = yearly[parents] + slot.yearly[rows], monthly[parents] + slot.monthly[rows]
        if not this_month.any():
            paid, monthly = paid + _squares(monthly), np.zeros_like(monthly)
    return picks[expected[parents, rows].argmin()].tolist()


def _outlook(so_far: Floats, added: Floats, spread_to_come: Floats) -> Floats:
    """The expected final cost of each sum d of a departure `so_far` and one `added`.

        dᵀ (I + S)⁻¹ d

    S is `spread_to_come`: the summed covariance of the candidates in the remaining slots, times a
    factor. A departure costs little in a direction in which those slots vary, since they can
    cancel it. At the last slot S = 0, and the cost is |d|².
    """
    discount = np.linalg.inv(np.eye(len(spread_to_come)) + spread_to_come)
    pull = _product(so_far, discount)
    alone = (_product(added, discount) * added).sum(1)
    return _product(2 * pull, added.T) + (pull * so_far).sum(1)[:, None] + alone


def _neighbour_costs(slots: Sequence[Options], picks: Ints) -> Floats:
    """For each part-built year and next candidate: its joins, or infinity if it reuses a day."""
    index = picks.shape[1]
    slot = slots[index]
    costs = np.zeros((len(picks), len(slot.firsts)))
    for earlier, other in enumerate(slots[:index]):
        behind, ahead = index - earlier, len(slots) - index + earlier  # the year is a ring
        rows = picks[:, earlier]
        if behind == 1:
            costs += _steps(other.closing[rows], slot.opening)
        if ahead == 1:
            costs += _steps(other.opening[rows], slot.closing)
        if min(behind, ahead) <= OVERLAP_SLOTS:
            taken = other.firsts[rows, None]
            costs[(slot.firsts < taken + other.days) & (taken < slot.firsts + slot.days)] = np.inf
    return costs


def _survivors(expected: Floats, in_place: Bools) -> tuple[Ints, Ints]:
    """The parent and the new row of each year that stays in the beam.

    The first keeps every piece on its own dates. It can always be completed, even where a short
    record leaves all the others with no unused days.
    """
    costs = expected.ravel()
    last = min(BEAM_WIDTH, len(costs)) - 1
    best = np.flatnonzero((costs <= np.partition(costs, last)[last]) & np.isfinite(costs))
    best = best[np.argsort(costs[best], kind="stable")[:BEAM_WIDTH]]
    safe = np.where(in_place, expected[0], np.inf).argmin()
    return np.divmod(np.append(safe, best[best != safe]), expected.shape[1])


def _steps(ends: Floats, other_ends: Floats) -> Floats:
    return _squares(ends)[:, None] + _squares(other_ends) - _product(2 * ends, other_ends.T)


def _covariance(rows: Floats) -> Floats:
    about = rows - rows.mean(0)
    return _product(about.T, about) / len(rows)


def _product(left: Floats, right: Floats) -> Floats:
    """`left @ right`, in parts too small for BLAS to start threads, which would only cost."""
    right, rows = np.ascontiguousarray(right), max(LARGEST_PRODUCT // right.size, 1)
    return np.vstack([left[first : first + rows] @ right for first in range(0, len(left), rows)])


def _squares(rows: Floats) -> Floats:
    return (rows**2).sum(1)
