"""Several years, such as those of all the methods, against one record."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from metyear.core.files import Row
from metyear.core.weather import Weather
from metyear.reports.evaluation.judge import Evaluation, LongTerm
from metyear.reports.evaluation.layout import figure, paragraph, table
from metyear.reports.evaluation.measures import YEAR
from metyear.reports.evaluation.system import DEFAULT_STORAGE
from metyear.reports.evaluation.verdict import findings

SHARES = ("F-HTG", "F-CLG")
# Each column's heading, on two lines, and its decimals.
COLUMNS = {
    "QLH": ("Heating", "load %", 1),
    "QAC": ("Cooling", "load %", 1),
    "HDD18": ("HDD18", "%", 1),
    "CDD18": ("CDD18", "%", 1),
    "HHOR": ("Global", "%", 1),
    "F-HTG": ("Solar", "heating", 3),
    "F-CLG": ("Solar", "cooling", 3),
    "FS": ("Mean", "FS", 3),
}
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


def comparison_text(rows: Sequence[Row], notes: Sequence[str] = ()) -> str:
    upper, lower, _ = zip(*COLUMNS.values(), strict=True)
    headings = [["", *upper], ["", *lower]]
    body = [[str(row["name"]), *(_cell(row, key) for key in COLUMNS)] for row in rows]
    legend = paragraph(
        "Each figure but FS is the year less the long term. The loads are those of a simulated "
        "house, and the solar columns the shares of them that its solar system meets. A dash "
        "marks a figure too slight to judge."
    )
    return "\n\n".join([table([*headings, *body]), legend, *map(paragraph, notes)]) + "\n"


def _cell(row: Row, key: str) -> str:
    value = row[key]
    assert isinstance(value, float)
    return figure(value, COLUMNS[key][2], signed=key != "FS" and row["name"] != SPREAD)
