from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from metyear.core.errors import MetyearError
from metyear.record.daily import daily_table
from metyear.selection import final_choice, typical_months, weights
from metyear.selection.base import Request, Source
from metyear.selection.fs import MonthSample
from metyear.selection.methods import METHODS
from tests.support import ROOT, synthetic_record

FS_METHODS = [name for name, method in METHODS.items() if method.uses_fs]


def request(record, **settings):
    source = Source("here", record.place, daily_table(record), lambda: record)
    return Request([source], record.place, **settings)


def years_of(selection):
    return [piece.source.item().year for piece in selection.pieces]


def test_oklahoma_city_gives_the_published_sums_and_candidates():
    """The table is that study's Tables 5.1 and 5.8, and the candidates its Table 5.7."""
    table = pd.read_csv(ROOT / "tests/data/oklahoma-city-fs-1976-1985.csv")
    ranked = typical_months.cloud.ranked(
        table, weights.normalised(typical_months.cloud.own_weights)
    )
    assert (100 * ranked["weighted_sum"] - table["weighted_sum_x100"]).abs().max() <= 0.05
    best = ranked[ranked["rank"] <= 3].sort_values(["month", "rank"])
    assert " ".join(str(year)[2:] for year in best["year"]) == (
        "82 85 84 85 82 81 79 81 82 79 77 76 79 84 80 85 79 78 "
        "83 77 81 78 85 82 81 82 83 77 82 85 84 83 78 77 81 80"
    )


def test_iso_15927_adds_ranks_and_not_statistics():
    table = pd.DataFrame(
        {
            "month": 1,
            "year": [2001, 2002, 2003],
            "dry_bulb_mean": [0.01, 0.02, 0.03],
            "ghi_sum": [0.01, 0.02, 0.03],
            "relative_humidity_mean": [0.9, 0.02, 0.01],
        }
    )
    ranked = typical_months.iso15927.ranked(table, weights.normalised(weights.ISO_15927))
    assert ranked["rank_sum"].tolist() == [5, 6, 7]
    assert ranked["rank"].tolist() == [1, 2, 3]


@pytest.mark.parametrize("method", FS_METHODS)
def test_years_far_from_the_rest_are_never_chosen(method):
    record = synthetic_record(2001, 2012)
    years = np.repeat(record.dates.astype("datetime64[Y]").astype(int) + 1970, 24)
    shift = 15.0 * (years == 2003) - 15.0 * (years == 2008)
    values = {name: record[name] + shift for name in ("dry_bulb", "dew_point")}
    values |= {name: record[name] * (1 + shift / 25) for name in ("ghi", "dni")}
    selection = METHODS[method].select(request(replace(record, values=record.values | values)))
    assert not {2003, 2008} & set(years_of(selection))
    lengths = [piece.days for piece in selection.pieces]
    assert lengths == [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    assert sum(row["chosen"] == "yes" for row in selection.candidates) == 12
    assert all(row["reason"] for row in selection.candidates)


def test_an_excluded_month_is_not_chosen_and_does_not_shape_the_long_term():
    record = synthetic_record(2001, 2006)
    all_2006 = {f"2006-{month:02}": "a gap" for month in range(1, 13)}
    excluded = typical_months.tmy3.table(request(record.with_header(excluded=all_2006)))
    absent = typical_months.tmy3.table(request(record.take_days(slice(0, -365))))
    pd.testing.assert_frame_equal(excluded, absent)


def test_a_month_with_no_eligible_year_is_named_with_its_reasons():
    record = synthetic_record(2001, 2002).with_header(
        excluded={"2001-03": "a 26-day gap", "2002-03": "too much filled"}
    )
    with pytest.raises(MetyearError, match=r"no eligible March .*26-day gap"):
        typical_months.sandia(request(record))


def test_a_pin_overrides_the_choice_and_a_bad_one_is_refused():
    record = synthetic_record().with_header(excluded={"2002-05": "a gap"})
    free = years_of(typical_months.cloud(request(record)))
    other = 2001 + (free[11] - 2000) % 6
    pinned = typical_months.cloud(request(record, pins={12: other}))
    assert years_of(pinned) == [*free[:11], other]
    assert pinned.pieces[11].reason == "pinned by the user"
    with pytest.raises(MetyearError, match=r"May 2002 cannot be used \(a gap\)"):
        typical_months.cloud(request(record, pins={5: 2002}))


def test_the_users_weights_replace_the_methods():
    table = typical_months.tmy3.table(request(synthetic_record(), weights={"wind_speed_mean": 4}))
    assert table["weighted_sum"].tolist() == table["wind_speed_mean"].tolist()


def test_persistence_drops_the_longest_run_the_most_runs_and_no_runs():
    spells = [  # warm, cold and ordinary days
        "++++--..--..",  # the longest run
        "++--++--++--",  # the most runs
        "+-+-+-+-....",  # none
        "++--+-+-....",
        "+-..+-..++--",
    ]
    days = np.array([[{"+": 1.0, "-": -1.0, ".": 0.0}[day] for day in row] for row in spells])
    days = np.vstack([days, np.zeros((1, 12))])  # puts both percentiles at 0
    sample = MonthSample(1, np.arange(6), {"dry_bulb_mean": days, "ghi_sum": np.ones((6, 12))})
    verdicts = final_choice.by_persistence(sample, range(5))
    reasons = {verdict.row: verdict.reason for verdict in verdicts}
    assert verdicts[0].row == 3
    assert [reasons[row] for row in range(3)] == [
        "dropped: the longest run",
        "dropped: the most runs",
        "dropped: no runs",
    ]
    assert final_choice.by_persistence(sample, [1, 0])[0].row == 1  # none is left: the first


def test_wind_decides_among_iso_candidates():
    wind = np.array([[1.0], [5.0], [3.4], [3.0], [2.6]])
    sample = MonthSample(1, np.arange(5), {"wind_speed_mean": wind})
    assert final_choice.by_wind(sample, [0, 1, 2])[0].row == 2


def test_actual_takes_the_year_whole_and_refuses_a_long_gap():
    record = synthetic_record(2003, 2005)
    (piece,) = METHODS["actual"].select(request(record, year=2004)).pieces
    assert piece.source_dates[[0, -1]].astype(str).tolist() == ["2004-01-01", "2004-12-31"]
    assert np.datetime64("2004-02-29") not in piece.source_dates

    holed = record["dry_bulb"].copy()
    holed[24 * 60 : 24 * 80] = np.nan
    record = replace(record, values=record.values | {"dry_bulb": holed})
    record = record.with_header(excluded={"2003-03": "no dry bulb from 2003-03-02 to 2003-03-21"})
    with pytest.raises(MetyearError, match="2003-03-02 to 2003-03-21"):
        METHODS["actual"].select(request(record, year=2003))
    with pytest.raises(MetyearError, match="covers 2003 to 2005"):
        METHODS["actual"].select(request(record, year=1999))
