"""results/index.html: all the sites on one page."""

from collections.abc import Sequence

from metyear.core.files import Row
from metyear.reports.html.rendering import render


def index_page(rows: Sequence[Row]) -> str:
    """The page, from the rows of summary.csv."""
    return render("index.html", rows=rows)
