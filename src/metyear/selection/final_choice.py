"""The ways of choosing one typical month among the candidates.

Each takes the month's sample and the candidates' rows in it, best FS first. It gives a verdict on
each, with the winner first. Wherever two tie, the better FS wins.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Floats, runs
from metyear.selection.fs import MonthSample

SHORTEST_RUN = 2  # days
INDICES = ("dry_bulb_mean", "ghi_sum", "daytime_cloud_mean", "wind_speed_mean")  # all read here


class Verdict(NamedTuple):
    row: int
    reason: str
    evidence: dict[str, float]


FinalChoice = Callable[[MonthSample, Sequence[int]], list[Verdict]]


def by_persistence(sample: MonthSample, candidates: Sequence[int]) -> list[Verdict]:
    """The closest in mean and median whose hot, cold and dull spells are not extreme.

    After Hall et al. (1978). Of several that tie for the longest run or for the most runs, only
    the least close is dropped.
    """
    distance = _distance(sample, "dry_bulb_mean", "ghi_sum")
    order = sorted(candidates, key=lambda row: distance[row])
    dry_bulb, ghi = sample.days["dry_bulb_mean"], sample.days["ghi_sum"]
    cold, warm = np.percentile(dry_bulb, [33, 67])
    spells = (dry_bulb > warm, dry_bulb < cold, ghi < np.percentile(ghi, 33))

    longest, count = {}, {}
    for row in order:
        lengths = np.concatenate([runs(spell[row])[1] for spell in spells])
        lengths = lengths[lengths >= SHORTEST_RUN]
        longest[row], count[row] = int(lengths.max(initial=0)), len(lengths)
    dropped = {
        max(reversed(order), key=lambda row: count[row]): "dropped: the most runs",
        max(reversed(order), key=lambda row: longest[row]): "dropped: the longest run",
    } | {row: "dropped: no runs" for row in order if not count[row]}

    left = [row for row in order if row not in dropped]
    winner = (left or order)[0]
    reasons = dict.fromkeys(left, "further from the long-term mean and median") | dropped
    reasons[winner] = (
        "closest mean and median of the candidates that pass the persistence test"
        if left
        else "closest mean and median; no candidate passes the persistence test"
    )
    return [
        Verdict(
            row,
            reasons[row],
            {"distance": distance[row], "runs": count[row], "longest_run": longest[row]},
        )
        for row in sorted(order, key=lambda row: row != winner)
    ]


def by_mean_and_median(sample: MonthSample, candidates: Sequence[int]) -> list[Verdict]:
    """The closest in mean and median of dry bulb and daytime cloud."""
    distance = _distance(sample, "dry_bulb_mean", "daytime_cloud_mean")
    return _closest(candidates, distance, "distance", "mean and median of dry bulb and cloud")


def by_wind(sample: MonthSample, candidates: Sequence[int]) -> list[Verdict]:
    """The closest in mean wind speed (ISO 15927-4)."""
    wind = sample.days["wind_speed_mean"]
    return _closest(candidates, np.abs(wind.mean(1) - wind.mean()), "wind_gap", "mean wind speed")


def _closest(candidates: Sequence[int], gap: Floats, name: str, measure: str) -> list[Verdict]:
    winner, *others = sorted(candidates, key=lambda row: round(float(gap[row]), 9))
    return [
        Verdict(winner, f"closest {measure} among the candidates", {name: gap[winner]}),
        *(Verdict(row, f"further in {measure}", {name: gap[row]}) for row in others),
    ]


def _distance(sample: MonthSample, *indices: str) -> Floats:
    """Each year's gaps in mean and median, summed, in standard deviations of the daily values."""
    total = np.zeros(len(sample.years))
    for index in indices:
        days = sample.days[index]
        gaps = np.abs(days.mean(1) - days.mean()) + np.abs(np.median(days, 1) - np.median(days))
        total += gaps / max(days.std(), 1e-6)  # the polar night's radiation has no spread
    return total.round(9)
