"""The report's tables of twelve months."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from metyear.analysis.evaluation.judge import Evaluation
from metyear.analysis.evaluation.measures import MEASURES, Measure
from metyear.analysis.evaluation.statistics import INDICES
from metyear.core.arrays import Floats
from metyear.core.files import Row
from metyear.reports.html.verdict import FEWEST_TO_JUDGE

LOADS = ("QLH", "QAC")
# By unit: the decimals to show, and how far from its target a month may be and still have met it.
TOLERANCES = {"Pa": (0, 20.0), "kWh/m² a day": (2, 0.03), "m/s": (2, 0.05)}
USUAL_TOLERANCE = (1, 0.1)


class Monthly(NamedTuple):
    """One quantity. The last of `rows` is the built year's; `marked` picks out months of it."""

    measure: Measure
    rows: dict[str, Floats]
    marked: list[bool]


def against_targets(targets: Sequence[Row]) -> list[Monthly]:
    """For each element that has targets; the months that miss them are marked."""
    tables = []
    for element, unit in dict.fromkeys((str(r["element"]), str(r["unit"])) for r in targets):
        months = {row["month"]: row for row in targets if row["element"] == element}
        rows = {
            key: np.array([months.get(month, {}).get(key) for month in range(1, 13)], dtype=float)
            for key in ("source", "target", "achieved")
        }
        decimals, tolerance = TOLERANCES.get(unit, USUAL_TOLERANCE)
        missed = np.abs(rows["achieved"] - rows["target"]) > tolerance
        tables.append(Monthly(Measure(element, unit, decimals), rows, missed.tolist()))
    return tables


def against_long_term(evaluation: Evaluation) -> list[Monthly]:
    """Means and loads; the months that lie outside the spread between years are marked."""
    tables = []
    for index, found in evaluation.statistics.items():
        sd = np.array([_spread(years.mean(1)) for years in evaluation.long_term.days[index]])
        tables.append(_beside(INDICES[index], found.long_term_mean, found.built_mean, sd))
    for key in LOADS:
        load = evaluation.measures[key]
        sd = np.array([_spread(years) for years in load.years.T])
        tables.append(_beside(MEASURES[key]._replace(decimals=1), load.mean, load.built, sd))
    return tables


def _spread(years: Floats) -> float:
    """The standard deviation between years; endless if they are too few to mark a month by."""
    known = years[~np.isnan(years)]
    return float(known.std(ddof=1)) if len(known) >= FEWEST_TO_JUDGE else np.inf


def _beside(measure: Measure, long_term: Floats, built: Floats, sd: Floats) -> Monthly:
    outside = np.abs(built - long_term)[:12] > np.maximum(sd[:12], 10.0**-measure.decimals)
    return Monthly(
        measure, {"long term": long_term[:12], "this year": built[:12]}, outside.tolist()
    )
