from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.normals import Normals
from metyear.core.weather import Flag
from metyear.record.daily import daily_table
from metyear.record.normals import monthly_normals
from metyear.selection.base import Request, Source
from metyear.selection.segments import select
from metyear.selection.stretches import StretchPool, score
from tests.support import PLACE, synthetic_record


@cache
def record():
    return synthetic_record(2001, 2010)


@cache
def own():
    return monthly_normals(record())


def station(weather, name="here"):
    return Source(name, weather.place, daily_table(weather), lambda: weather)


def choose(weather=None, **settings):
    return select(Request([station(weather or record())], PLACE, **settings))


def dates(selection):
    return np.concatenate([piece.source_dates for piece in selection.pieces])


def means(selection, mean_of="hours"):
    year = record().take_days(np.searchsorted(record().dates, dates(selection)))
    return monthly_normals(replace(year, dates=calendar.year_dates(2001)), mean_of)


def temperatures(selection):
    """Each piece's mean dry bulb, with a row for each month."""
    daily = record().by_day("dry_bulb").mean(1)
    days = [np.searchsorted(record().dates, piece.source_dates) for piece in selection.pieces]
    return np.reshape([daily[piece].mean() for piece in days], (12, 3))


def test_the_score_is_the_papers_equation():
    # Saturated air at sea level holds 0.007661 at 10 °C and 0.005424 at 5 °C, by ASHRAE's table.
    expected = 14.3 * 2 + 4.9 * 3 + 0.37 * (5 * 5.3 - 4 * 3.3) + 9660 * (0.007661 - 0.005424)
    found = score(np.array([15.0, 10, 4, 4]), np.array([13.0, 5, 7, 5]), 101325)
    assert found == pytest.approx(expected, abs=0.15)


def test_the_march_of_a_steady_warming_is_its_slope():
    weather = synthetic_record(2001, 2001)
    weather = weather.with_values(Flag.OBSERVED, dry_bulb=0.1 * np.arange(len(weather)) / 24)
    march = StretchPool.of([station(weather)], Normals({})).march()
    np.testing.assert_allclose(march[1:-1], 0.1, rtol=0.02)


def test_each_month_is_three_pieces_from_it_and_its_neighbours():
    selection = choose()
    lengths = [piece.days for piece in selection.pieces]
    assert lengths[:6] == [10, 11, 10, 9, 10, 9]
    assert list(np.reshape(lengths, (12, 3)).sum(1)) == list(calendar.MONTH_DAYS)
    assert [piece.start for piece in selection.pieces] == list(np.cumsum([0, *lengths[:-1]]))
    assert set((calendar.month_of(dates(selection)) - calendar.MONTH_OF_DAY) % 12) == {11, 0, 1}
    assert all(piece.score >= 0 and piece.reason for piece in selection.pieces)
    assert [row["chosen"] for row in selection.candidates] == ["yes", "no", "no", "yes", "yes"] * 12
    assert not selection.warnings


def test_the_middle_piece_is_the_best_of_all():
    days = daily_table(record()).set_index("date")
    days = days[["dry_bulb_mean", "dew_point_mean", "cloud_mean", "wind_speed_mean"]]
    days = days[~calendar.is_leap_day(days.index.to_numpy())]
    winter = days.where(np.isin(days.index.month, [12, 1, 2])[:, None] & days.notna())
    stretches = winter.rolling(11).mean().shift(-10).dropna()
    aim = days[days.index.month == 1].mean().to_numpy()
    scores = score(stretches.to_numpy(), aim, own()["pressure"][0])
    middle = choose().pieces[1]
    assert middle.source == stretches.index[scores.argmin()].to_datetime64()
    assert middle.score == pytest.approx(scores.min())


def test_without_targets_the_year_has_the_records_means():
    found = means(choose())
    for name, tolerance in {"dry_bulb": 0.15, "dew_point": 0.5, "cloud": 0.4}.items():
        np.testing.assert_allclose(found[name], own()[name], atol=tolerance, err_msg=name)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("dry_bulb", -1.5),
        ("dew_point", -1.0),
        ("wet_bulb", -0.5),
        ("cloud", 1.5),
        ("daytime_cloud", -1.5),
        ("wind_speed", 0.7),
    ],
)
def test_the_year_moves_toward_each_target(name, change):
    found = means(choose(targets=Normals({name: own()[name] + change})))
    assert 0.4 < (found[name] - own()[name]).mean() / change < 1.3


def test_a_target_may_be_the_mean_of_maximum_and_minimum():
    spiked = record()["dry_bulb"] + 6 * (np.arange(len(record())) % 24 == 14)
    weather = record().with_values(Flag.OBSERVED, dry_bulb=spiked)
    target = monthly_normals(weather, "max_min", ["dry_bulb"])
    found = means(choose(weather, targets=target))
    np.testing.assert_allclose(found["dry_bulb"], own()["dry_bulb"], atol=0.4)


def test_pieces_follow_the_seasons_and_the_spread_factor_parts_them():
    usual, none, wide = (temperatures(choose(spread=spread)) for spread in (1, 0, 2))
    assert (np.diff(usual[1:6]) > 0).all()
    assert (np.diff(usual[7:11]) < 0).all()
    spans = [np.ptp(pieces, axis=1).mean() for pieces in (none, usual, wide)]
    assert spans[0] < 0.4 * spans[1] < 0.4 * spans[2] / 1.5


def test_the_harder_side_is_picked_first():
    for change in (-2, 2):
        target = own()["dry_bulb"] + change
        rows = choose(targets=Normals({"dry_bulb": target})).candidates
        aims = np.array([row["dry_bulb_aim"] for row in rows if row["pick"] == 2])
        assert (np.sign(aims - target) == np.sign(change)).all()


def test_no_two_pieces_share_more_than_five_days_even_when_few_will_do():
    selection = choose(synthetic_record(2001, 2002), targets=Normals({"dry_bulb": np.full(12, 35)}))
    shared = [
        len(np.intersect1d(one.source_dates, other.source_dates))
        for one, other in combinations(selection.pieces, 2)
    ]
    assert max(shared) == 5
    assert "only 2 eligible years" in selection.warnings[0]


def test_a_target_far_out_of_reach_still_gives_scored_pieces():
    pieces = choose(targets=Normals({"wet_bulb": np.full(12, -40.0)})).pieces
    assert np.isfinite([piece.score for piece in pieces]).all()


def test_only_eligible_days_are_used():
    months = np.unique(record().dates.astype("datetime64[M]"))[::5]
    selection = choose(record().with_header(excluded={str(month): "a gap" for month in months}))
    assert not np.isin(dates(selection).astype("datetime64[M]"), months).any()


def test_stations_are_pooled():
    stations = [
        station(synthetic_record(seed=seed, mean=mean), name)
        for name, seed, mean in [("cold", 1, 0), ("warm", 2, 20)]
    ]
    target = own()["dry_bulb"] + np.repeat([-10, 10], 6)
    pieces = select(Request(stations, PLACE, Normals({"dry_bulb": target}))).pieces
    assert [piece.station for piece in pieces] == ["cold"] * 18 + ["warm"] * 18


def test_a_record_that_lacks_a_month_is_refused():
    weather = synthetic_record(2001, 2001).with_header(excluded={"2001-04": "a gap"})
    with pytest.raises(MetyearError, match="record of here has no eligible April"):
        choose(weather)
