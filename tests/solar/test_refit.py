from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.solar import clear_sky_ghi, fill_radiation, refit_radiation, scale_radiation
from tests.solar.checks import CLOUD, RADIATION, assert_physical, at, blanked, places
from tests.support import synthetic_record, synthetic_year


def monthly(year, hourly):
    return np.bincount(year.months - 1, hourly) / calendar.MONTH_DAYS / 1000


def with_cloud(year, change):
    cloud = {name: np.clip(year[name] + change, 0, 10) for name in CLOUD}
    return year.with_values(Flag.ADJUSTED, **cloud)


@given(places, places, st.integers(-200, 200), st.integers(-10, 10))
@example(at(85), at(-85), 0, 0)
def test_any_move_gives_physical_hours(old, new, days, cloud):
    source = synthetic_year(place=old)
    target = replace(with_cloud(source, cloud), place=new, dates=source.dates + days)
    year = refit_radiation(source, target)
    assert_physical(year)
    assert 0.1 < year["ghi"].sum() / clear_sky_ghi(year).sum() < 1.3


def test_hours_that_do_not_differ_are_untouched(greensboro):
    hours = np.arange(8760) % 5 == 0
    year = refit_radiation(greensboro, with_cloud(greensboro, 3 * hours))
    assert year["ghi"][hours].sum() < 0.9 * greensboro["ghi"][hours].sum()
    for name in RADIATION:
        np.testing.assert_array_equal(year[name][~hours], greensboro[name][~hours])
        np.testing.assert_array_equal(year.flag(name)[~hours], greensboro.flag(name)[~hours])


def test_a_tiny_move_makes_a_tiny_change(greensboro):
    source = fill_radiation(greensboro)
    place = replace(source.place, latitude=source.place.latitude + 0.001)
    year = refit_radiation(source, replace(source, place=place))
    for name in RADIATION:
        assert year[name].sum() == pytest.approx(source[name].sum(), rel=0.002)


def test_days_keep_their_character_under_another_sun(greensboro):
    year = refit_radiation(greensboro, replace(greensboro, dates=greensboro.dates + 45))
    old, new = (
        w.by_day("ghi").sum(1) / clear_sky_ghi(w).reshape(-1, 24).sum(1) for w in (greensboro, year)
    )
    np.testing.assert_allclose(new, old, atol=0.06)
    assert new.mean() == pytest.approx(old.mean(), abs=0.01)


def test_removing_all_cloud_gives_about_the_clear_sky(greensboro):
    year = refit_radiation(greensboro, with_cloud(greensboro, -10))
    assert year["ghi"].sum() == pytest.approx(clear_sky_ghi(year).sum(), rel=0.04)


def test_changes_of_a_tenth_either_way_cancel(greensboro):
    steps = np.random.default_rng(0).choice([-1, 1], 8760)
    inner = (greensboro["cloud_opaque"] > 0) & (greensboro["cloud_total"] < 10)
    year = refit_radiation(greensboro, with_cloud(greensboro, steps * inner))
    assert year["ghi"].sum() == pytest.approx(greensboro["ghi"].sum(), rel=0.01)


@given(places, st.lists(st.floats(0, 1.05), min_size=12, max_size=12))
@example(at(90), [0.7] * 12)
@example(at(-69), [1.05] * 12)
def test_feasible_targets_are_met(place, shares):
    source = fill_radiation(synthetic_year(place=place))
    clear = np.minimum(clear_sky_ghi(source), 0.85 * source.sun.extraterrestrial)
    targets = shares * monthly(source, clear)
    year = scale_radiation(source, targets)
    np.testing.assert_allclose(monthly(year, year["ghi"]), targets, atol=0.002)
    assert_physical(year)
    assert not year.warnings


def test_scaling_brightens_dull_hours_most_and_the_beam_follows(greensboro):
    year = scale_radiation(greensboro, 1.1 * monthly(greensboro, greensboro["ghi"]))
    clear, overcast = greensboro["cloud_opaque"] == 0, greensboro["cloud_opaque"] == 10
    assert year["ghi"][clear].sum() < 1.06 * greensboro["ghi"][clear].sum()
    assert year["ghi"][overcast].sum() > 1.2 * greensboro["ghi"][overcast].sum()
    assert 1.1 < year["dni"].sum() / greensboro["dni"].sum() < 1.35


def test_targets_already_met_change_nothing(greensboro):
    year = scale_radiation(greensboro, monthly(greensboro, greensboro["ghi"]))
    np.testing.assert_array_equal(year["dni"], greensboro["dni"])


def test_sun_in_the_polar_night_is_refused_by_month():
    source = synthetic_year(place=at(80))
    targets = monthly(source, source["ghi"])
    targets[11] = 0.5
    year = scale_radiation(source, targets)
    assert_physical(year)
    (warning,) = year.warnings
    assert "December (0.50 against 0.00)" in warning


def test_a_month_brighter_than_the_clear_sky_is_met_with_a_warning():
    source = synthetic_year()
    targets = monthly(source, source["ghi"])
    targets[0] = 1.2 * monthly(source, clear_sky_ghi(source))[0]
    year = scale_radiation(source, targets)
    assert monthly(year, year["ghi"])[0] == pytest.approx(targets[0], abs=0.002)
    assert "above a cloudless month's for January" in year.warnings[0]


@pytest.mark.parametrize("targets", [[3.0] * 11, [-1.0] * 12, [np.nan] * 12])
def test_impossible_targets_are_refused(targets):
    with pytest.raises(MetyearError, match="twelve monthly means"):
        scale_radiation(synthetic_year(), targets)


def test_a_record_keeps_its_gaps_and_meets_targets_over_its_eligible_months():
    record = synthetic_record(2003, 2005).with_header(excluded={"2004-06": "a gap"})
    month = np.repeat(record.dates.astype("datetime64[M]"), 24)
    gap = (month == np.datetime64("2004-06")) & (np.arange(len(record)) // 24 % 2 == 0)
    record = blanked(record, gap, *record.values)
    moved = refit_radiation(record, replace(record, place=at(40)))
    scaled = scale_radiation(moved, np.array([2, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1.5]))
    for name in RADIATION:
        np.testing.assert_array_equal(np.isnan(scaled[name]), gap)
    junes = (record.months == 6) & (month != np.datetime64("2004-06"))
    assert scaled["ghi"][junes].mean() * 24 / 1000 == pytest.approx(6, abs=0.002)
