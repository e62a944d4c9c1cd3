from dataclasses import replace

import numpy as np
import pytest

from metyear.core.weather import Flag
from metyear.solar import fill_radiation
from metyear.solar.implied import with_implied_cloud
from tests.solar.checks import RADIATION, blanked


@pytest.fixture
def reports(greensboro):
    return replace(greensboro.without(*RADIATION, "cloud_opaque", "ceiling"), warnings=())


def test_a_record_that_blanks_its_cloudy_hours_is_not_taken_for_sunny(reports, greensboro):
    cloudy = reports["cloud_total"] > 5
    year = fill_radiation(blanked(reports, cloudy, "cloud_total"))
    assert (year["cloud_total"][cloudy] >= 8).mean() > 0.97
    assert year["ghi"].sum() == pytest.approx(greensboro["ghi"].sum(), rel=0.04)
    assert "blank when it is broken or overcast" in year.warnings[0]


@pytest.mark.parametrize(
    "hours", [np.arange(8760) % 3 > 0, np.random.default_rng(0).random(8760) < 0.5]
)
def test_blanks_that_ignore_the_sky_imply_nothing(reports, hours):
    year = with_implied_cloud(blanked(reports, hours, "cloud_total"))
    assert np.isnan(year["cloud_total"][hours]).all()
    assert not year.warnings


def test_cavok_between_overcast_hours_is_fair(reports):
    cavok = np.arange(8760) == 100
    year = reports.with_values(Flag.OBSERVED, cloud_total=np.full(8760, 10.0))
    year = blanked(year, cavok, "cloud_total").with_values(
        Flag.INTERPOLATED, cloud_total=year["cloud_total"]
    )
    year = year.with_values(Flag.OBSERVED, cloud_low=np.where(cavok, 0.0, 10.0))
    assert with_implied_cloud(year)["cloud_total"][99:102].tolist() == [10, 3, 10]


def test_opaque_cover_stands_in_for_total(greensboro):
    year = fill_radiation(greensboro.without(*RADIATION, "cloud_total"))
    assert year["cloud_total"].mean() == pytest.approx(greensboro["cloud_total"].mean(), abs=0.5)
    assert year["ghi"].sum() == pytest.approx(greensboro["ghi"].sum(), rel=0.04)
