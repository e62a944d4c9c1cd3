from dataclasses import replace

import numpy as np
import pytest

from metyear.core import calendar
from metyear.core.pieces import Piece
from metyear.core.weather import Flag
from metyear.synthesis.splice import splice
from tests.support import PLACE, synthetic_record

YEARS = [2004, 2004, 2004, 2001, 2006, 2006, 2002, 2005, 2003, 2001, 2002, 2005]
JOINS = calendar.MONTH_STARTS[[0, 2, 3, 4, 6, 7, 8, 9, 10, 11]]  # 29 February 2004 parts two


@pytest.fixture(scope="module")
def record():
    return synthetic_record()


def months(station=lambda month: "here"):
    return [
        Piece(int(start), int(days), station(i), np.datetime64(f"{year}-{i + 1:02}-01"))
        for i, (start, days, year) in enumerate(
            zip(calendar.MONTH_STARTS, calendar.MONTH_DAYS, YEARS, strict=True)
        )
    ]


def test_months_of_mixed_years_come_whole_and_in_calendar_order(record):
    year = splice(months(), {"here": record}, PLACE, "none")
    assert len(year) == 8760
    for month, source_year in enumerate(YEARS, start=1):
        first = 24 * np.searchsorted(record.dates, np.datetime64(f"{source_year}-{month:02}-01"))
        for name in record.values:
            hours = year[name][year.months == month]
            assert np.array_equal(hours, record[name][first : first + len(hours)])


@pytest.mark.parametrize(
    ("smoothing", "after", "names"),
    [
        ("spline", 6, {"dry_bulb", "dew_point", "pressure", "wind_speed"}),
        ("blend", 6, {"dry_bulb", "dew_point", "pressure", "wind_speed"}),
        ("temperatures", 5, {"dry_bulb", "dew_point"}),
    ],
)
def test_only_the_hours_at_joins_are_smoothed(record, smoothing, after, names):
    rough = splice(months(), {"here": record}, PLACE, "none")
    year = splice(months(), {"here": record}, PLACE, smoothing)
    near = np.sort((24 * JOINS[:, None] + np.arange(-6, after)).ravel() % 8760)
    smoothed = year.flag("dry_bulb") == Flag.SMOOTHED
    assert np.array_equal(smoothed, year["dry_bulb"] != rough["dry_bulb"])
    assert smoothed[near].mean() > 0.98  # a curve may pass through a real value
    for name in set(record.values) - {"wind_direction"}:
        changed = np.flatnonzero(year[name] != rough[name])
        assert set(changed) <= set(near)
        assert bool(len(changed)) == (name in names)

    def steps(weather):
        return np.abs(weather["dry_bulb"] - np.roll(weather["dry_bulb"], 1))

    assert steps(rough)[24 * JOINS].max() > 6
    assert steps(year)[near].max() < 2.5
    assert (year["dew_point"] <= year["dry_bulb"]).all()
    assert (year["wind_speed"] >= 0).all()


def test_the_spline_is_a_cubic_that_stays_within_the_real_hours(record):
    rough = splice(months(), {"here": record}, PLACE, "none")
    year = splice(months(), {"here": record}, PLACE, "spline")
    for hours in 24 * JOINS[1:, None] + np.arange(-7, 7):
        assert np.diff(year["dry_bulb"][hours], 4) == pytest.approx(0, abs=1e-9)
        for name in ("dry_bulb", "wind_speed", "pressure"):
            assert np.ptp(year[name][hours]) <= np.ptp(rough[name][hours]) + 1e-9


def test_pooled_stations_are_brought_to_the_sites_height_and_sun(record):
    high = replace(PLACE, elevation=1200.0, latitude=47.0)
    records = {"here": record, "high": synthetic_record(place=high, seed=1)}
    year = splice(months(lambda month: ["here", "high"][month % 2]), records, PLACE, "spline")
    for month in range(1, 13):  # 98,945 Pa is the standard atmosphere at 200 m
        assert year["pressure"][year.months == month].mean() == pytest.approx(98945, abs=1200)
    assert not year["ghi"][~year.sun.up].any()
    assert year["ghi"] == pytest.approx(year["dni"] * year.sun.cos_zenith + year["dhi"])


@pytest.mark.parametrize("hours", [-2, 1])
def test_a_site_in_another_zone_has_the_same_weather_at_the_same_moment(record, hours):
    place = replace(PLACE, utc_offset=PLACE.utc_offset + hours)
    here, there = (splice(months(), {"here": record}, at, "none") for at in (PLACE, place))
    inside = np.arange(24, 58 * 24)
    for name in ("dry_bulb", "cloud_total", "wind_speed"):
        assert np.array_equal(there[name][inside + hours], here[name][inside])
    assert there["ghi"][inside + hours] == pytest.approx(here["ghi"][inside], abs=1)


@pytest.mark.parametrize("hours", [-1, 2])
def test_moving_the_clock_draws_no_hour_from_a_gap(record, hours):
    gaps = np.repeat(calendar.year_of(record.dates) != 2001, 24)
    record = record.with_values(Flag.MISSING, gaps, **dict.fromkeys(record.values, np.nan * gaps))
    piece = Piece(0, 365, "here", np.datetime64("2001-01-01"))
    place = replace(PLACE, utc_offset=PLACE.utc_offset + hours)
    year = splice([piece], {"here": record}, place, "none")
    assert all(np.isfinite(values).all() for values in year.values.values())
