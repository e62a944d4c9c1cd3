"""Several years, such as those of all the methods, against one record."""

import math
from collections.abc import Mapping

import numpy as np

from metyear.analysis.evaluation.grades import findings
from metyear.analysis.evaluation.judge import Evaluation, LongTerm
from metyear.analysis.evaluation.measures import YEAR
from metyear.analysis.evaluation.system import DEFAULT_STORAGE
from metyear.core.files import Row
from metyear.core.weather import Weather

SHARES = ("F-HTG", "F-CLG")
SPREAD = "SD of years"


def comparison_rows(
    years: Mapping[str, Weather], record: Weather, storage: float = DEFAULT_STORAGE
) -> list[Row]:
    """Each year's gaps to the long term, and last the spread between real years.

    Loads, degree days and radiation are in % of the long term, NaN where too slight to judge.
    The solar shares are plain differences. FS is the mean over the months and the four indices.
    """
    long_term = LongTerm.of(record, storage)
    evaluations = {name: Evaluation(year, long_term) for name, year in years.items()}
    rows: list[Row] = [
        {"name": name}
        | {finding.key: finding.percent for finding in findings(judged)}
        | {key: float(judged.measures[key].gap[YEAR]) for key in SHARES}
        | {"FS": float(np.mean([found.fs[YEAR] for found in judged.statistics.values()]))}
        for name, judged in evaluations.items()
    ]
    if judged := next(iter(evaluations.values()), None):
        spreads = {finding.key: finding.spread for finding in findings(judged)}
        spreads |= {key: float(judged.measures[key].sd[YEAR]) for key in SHARES}
        rows.append({"name": SPREAD, **spreads, "FS": math.nan})
    return rows
