"""The methods that build a year from twelve typical months, ranked by FS statistics."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.pieces import Piece
from metyear.selection import final_choice, weights
from metyear.selection.base import Request, Selection
from metyear.selection.final_choice import Verdict
from metyear.selection.fs import DECIMALS, MonthSample, fs_table, month_samples


@dataclass(frozen=True)
class TypicalMonths:
    """Rank each month's years by FS, keep a few candidates, and choose among them."""

    own_weights: weights.Weights
    candidates: int
    choose: final_choice.FinalChoice
    ties_once: bool = False
    adds_ranks: bool = False  # rank each index apart and add the ranks, in place of adding FS

    def table(self, request: Request) -> pd.DataFrame:
        """FS of every eligible month, with its weighted sum and its rank among the years."""
        shares = weights.normalised(request.weights or self.own_weights)
        table = fs_table(request.sources[0].daily, list(shares), self.ties_once)
        return self.ranked(table, shares)

    def ranked(self, table: pd.DataFrame, shares: weights.Weights) -> pd.DataFrame:
        """Add `weighted_sum` and `rank`. Ties go to the lower weighted sum, then the later year."""
        indices, factors = list(shares), np.array(list(shares.values()))
        scores = {"weighted_sum": (table[indices].to_numpy() * factors).sum(1).round(DECIMALS)}
        if self.adds_ranks:
            ranks = table.groupby("month")[indices].rank(method="min").to_numpy()
            scores["rank_sum"] = (ranks * factors * len(indices)).sum(1).round(3)
        months = table["month"].to_numpy()
        order = np.lexsort((-table["year"].to_numpy(), *scores.values(), months))
        rank = np.empty(len(table), dtype=int)
        rank[order] = np.arange(len(table)) - np.searchsorted(months[order], months[order]) + 1
        return table.assign(**scores, rank=rank)

    def __call__(self, request: Request) -> Selection:
        source = request.sources[0]
        table = self.table(request) if request.fs is None else request.fs
        months, ranks = table["month"].to_numpy(), table["rank"].to_numpy()
        scores = table["rank_sum" if self.adds_ranks else "weighted_sum"].to_numpy()
        pieces: list[Piece] = []
        rows: list[Row] = []
        for sample in month_samples(source.daily, final_choice.INDICES):
            rank, score = ranks[months == sample.month], scores[months == sample.month]
            verdicts = self.choose(sample, np.argsort(rank)[: self.candidates].tolist())
            if sample.month in request.pins:
                verdicts = _pinned(sample, request.pins[sample.month], verdicts, source.daily)
            winner = verdicts[0]
            pieces.append(
                Piece(
                    start=int(calendar.MONTH_STARTS[sample.month - 1]),
                    days=int(calendar.MONTH_DAYS[sample.month - 1]),
                    station=source.id,
                    source=np.datetime64(f"{sample.years[winner.row]}-{sample.month:02}-01"),
                    score=float(score[winner.row]),
                    reason=winner.reason,
                )
            )
            rows += [
                {
                    "month": sample.month,
                    "rank": int(rank[verdict.row]),
                    "year": int(sample.years[verdict.row]),
                    "score": float(score[verdict.row]),
                    "chosen": "yes" if verdict is winner else "no",
                    "reason": verdict.reason,
                    **verdict.evidence,
                }
                for verdict in sorted(verdicts, key=lambda verdict: rank[verdict.row])
            ]
        return Selection(pieces, rows)


def _pinned(
    sample: MonthSample, year: int, verdicts: list[Verdict], daily: pd.DataFrame
) -> list[Verdict]:
    """The verdicts with the user's year in the winner's place."""
    if year not in sample.years:
        reasons = daily["excluded"][(daily["year"] == year) & (daily["month"] == sample.month)]
        raise MetyearError(
            f"pins: {calendar.MONTH_NAMES[sample.month - 1]} {year} cannot be used "
            f"({next(iter(reasons), 'it is not in the record')}). "
            f"Choose from: {', '.join(map(str, sample.years))}."
        )
    row = sample.years.tolist().index(year)
    evidence = next((verdict.evidence for verdict in verdicts if verdict.row == row), {})
    others = [verdicts[0]._replace(reason="the method's choice, had no year been pinned")]
    return [
        Verdict(row, "pinned by the user", evidence),
        *(verdict for verdict in others + verdicts[1:] if verdict.row != row),
    ]


sandia = TypicalMonths(weights.SANDIA, 5, final_choice.by_persistence)
tmy3 = TypicalMonths(weights.TMY3, 5, final_choice.by_persistence)
cwec = TypicalMonths(weights.CWEC, 5, final_choice.by_persistence)
cloud = TypicalMonths(weights.OKLAHOMA, 3, final_choice.by_mean_and_median, ties_once=True)
iso15927 = TypicalMonths(weights.ISO_15927, 3, final_choice.by_wind, adds_ranks=True)
