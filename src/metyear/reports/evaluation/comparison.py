"""The comparison of several years, as a table."""

from collections.abc import Sequence

from metyear.analysis.evaluation.comparison import SPREAD
from metyear.core.files import Row
from metyear.reports.evaluation.layout import figure, paragraph, table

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
