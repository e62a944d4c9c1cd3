"""Five annual figures, each graded beside the spread between years."""

import math
from typing import Literal, NamedTuple

from metyear.analysis.evaluation.judge import Evaluation
from metyear.analysis.evaluation.measures import MEASURES, YEAR, Measure

Grade = Literal["close", "fair", "poor", "slight"]

# Each figure, and those that it is weighed against to tell whether it is too slight to judge.
HEADLINES = {
    "QLH": ("QLH", "QAC"),
    "QAC": ("QLH", "QAC"),
    "HDD18": ("HDD18", "CDD18"),
    "CDD18": ("HDD18", "CDD18"),
    "HHOR": ("HHOR",),
}
SLIGHT_SHARE = 0.02
CLOSE, LARGE = 3.0, 5.0  # %
POOR_WITHOUT_SPREAD = 10.0  # %, where the record has too few whole years to give a spread


class Finding(NamedTuple):
    """One annual figure. A gap is `poor` if it is both large and beyond the spread."""

    key: str
    measure: Measure
    built: float
    mean: float
    percent: float  # the gap; NaN if the figure is slight
    spread: float  # one standard deviation between years, in % of the mean
    grade: Grade


def findings(evaluation: Evaluation) -> list[Finding]:
    return [_finding(evaluation, key) for key in HEADLINES]


def overall(found: list[Finding]) -> Grade:
    grades = {finding.grade for finding in found}
    return "poor" if "poor" in grades else "fair" if "fair" in grades else "close"


def _finding(evaluation: Evaluation, key: str) -> Finding:
    comparison = evaluation.measures[key]
    built, mean = float(comparison.built[YEAR]), float(comparison.mean[YEAR])
    total = sum(evaluation.measures[other].mean[YEAR] for other in HEADLINES[key])
    if max(built, mean) <= SLIGHT_SHARE * total:
        return Finding(key, MEASURES[key], built, mean, math.nan, math.nan, "slight")
    percent, spread = (
        100 * float(value[YEAR]) / mean if mean else math.inf
        for value in (comparison.gap, comparison.sd)
    )
    usual = max(spread, LARGE) if math.isfinite(spread) else POOR_WITHOUT_SPREAD
    size = round(abs(percent), 1)  # as it is shown
    grade: Grade = "close" if size <= CLOSE else "fair" if size <= usual else "poor"
    return Finding(key, MEASURES[key], built, mean, percent, spread, grade)
