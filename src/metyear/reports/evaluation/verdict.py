"""The evaluation in a few words: five annual figures, each beside the spread between years."""

import math
from typing import Literal, NamedTuple

from metyear.reports.evaluation.judge import Evaluation
from metyear.reports.evaluation.measures import MEASURES, YEAR, Measure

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
ON_FINDINGS = (
    "The loads are those of a 200 m² frame house, simulated hour by hour in this year and in every "
    "real one. Other buildings will differ. Degree days are from daily means, to 18 °C."
)


class Finding(NamedTuple):
    """One annual figure. A gap is `poor` if it is both large and beyond the spread."""

    key: str
    measure: Measure
    built: float
    mean: float
    percent: float  # the gap; NaN if the figure is slight
    spread: float  # one standard deviation between years, in % of the mean
    grade: Grade

    @property
    def name(self) -> str:
        return self.measure.title.lower()

    @property
    def clause(self) -> str:
        """Such as "cooling load is 9% low"."""
        size = f"{abs(self.percent):.0f}%" if abs(self.percent) < 1000 else "far too"
        verb = "are" if self.name.endswith("s") else "is"
        return f"{self.name} {verb} {size} {'high' if self.percent > 0 else 'low'}"


def findings(evaluation: Evaluation) -> list[Finding]:
    return [_finding(evaluation, key) for key in HEADLINES]


def overall(found: list[Finding]) -> Grade:
    grades = {finding.grade for finding in found}
    return "poor" if "poor" in grades else "fair" if "fair" in grades else "close"


def summary(found: list[Finding]) -> str:
    """A sentence for each grade that occurs, the worst first."""
    sentences = []
    for grade in ("poor", "fair"):
        if off := [finding for finding in found if finding.grade == grade]:
            sentences.append(f"{listed([finding.clause for finding in off])}{_remark(off)}.")
    if close := [finding.name for finding in found if finding.grade == "close"]:
        verb = "are" if len(close) > 1 or close[0].endswith("s") else "is"
        sentences.append(f"{listed(close)} {verb} within {CLOSE:g}% of the long term.")
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _remark(off: list[Finding]) -> str:
    if all(abs(finding.percent) > finding.spread for finding in off):
        return ", further off than most real years"
    if all(abs(finding.percent) <= finding.spread for finding in off):
        return ", which is within the spread between real years"
    return ""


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
