from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from metyear.core.errors import MetyearError
from metyear.selection.base import Request, Source
from metyear.selection.reference_year import select
from tests.support import PLACE

# The columns of the DOE-2 Reference Manual's table, Appendix VIII.A: month, and warm or cold.
FIRST_COLUMN = [(7, 1), (1, -1), (8, 1), (2, -1), (6, 1), (12, -1)]
FIRST_COLUMN += [(9, 1), (3, -1), (5, 1), (11, -1), (10, 1), (4, -1)]
EXTREMES = FIRST_COLUMN + [(month, -sign) for month, sign in FIRST_COLUMN]


def choose(means, latitude=45.0, excluded=()):
    """Select from years, starting in 1950, that have those monthly means."""
    dates = pd.date_range("1950-01-01", f"{1949 + len(means)}-12-31")
    daily = pd.DataFrame({"date": dates, "year": dates.year, "month": dates.month})
    daily["dry_bulb_mean"] = means[dates.year - 1950, dates.month - 1]
    daily["eligible"] = ~dates.strftime("%Y-%m").isin(excluded)
    place = replace(PLACE, latitude=latitude)
    return select(Request([Source("here", place, daily, None)], place))


def with_extremes(years, struck):
    """Monthly means in which the years `struck` hold the manual's extremes, in its order."""
    means = np.zeros((years, 12))
    for turn, row in enumerate(struck):
        month, sign = EXTREMES[turn % 24]
        means[row, month - 1] = sign * (9 - turn // 24)
    return means


@pytest.mark.parametrize("latitude", [45, -45])
def test_years_go_in_the_manuals_order_and_then_by_the_next_most_extreme(latitude):
    order = np.random.default_rng(1).permutation(28)
    means = np.roll(with_extremes(28, order[:-1]), 6 * (latitude < 0), axis=1)
    selection = choose(means, latitude)
    assert [row["year"] for row in selection.candidates] == list(1950 + order)
    assert [row["chosen"] for row in selection.candidates] == ["no"] * 27 + ["yes"]
    summer = "July" if latitude > 0 else "January"
    assert selection.candidates[0]["reason"] == f"the warmest {summer}"
    assert selection.candidates[24]["reason"] == f"the 2nd warmest {summer}"
    (piece,) = selection.pieces
    assert (piece.start, piece.days, str(piece.source)) == (0, 365, f"{1950 + order[-1]}-01-01")
    assert not selection.warnings


def test_an_extreme_in_a_year_already_out_strikes_no_other():
    selection = choose(with_extremes(3, [0, 0, 0, 2]))
    assert [(row["year"], row.get("month")) for row in selection.candidates] == [
        (1950, 7),
        (1952, 2),
        (1951, None),
    ]


def test_only_whole_years_compete():
    selection = choose(with_extremes(2, [0]), excluded=["1951-03"])
    assert str(selection.pieces[0].source) == "1950-01-01"
    assert "only 1 year " in selection.warnings[0]


def test_a_record_with_no_whole_year_is_refused():
    with pytest.raises(MetyearError, match="here has no year with all twelve months"):
        choose(np.zeros((2, 12)), excluded=["1950-08", "1951-03"])
