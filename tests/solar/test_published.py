from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest

from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.solar import fill_radiation, published
from metyear.solar.daylight import Daylight
from tests.support import PLACE, synthetic_year

BTU = 3.154591
JANUARY_21, JULY_21 = 20 * 24 + 11, 201 * 24 + 11  # the hour before noon


def year_with(place=PLACE, **constants):
    values = {name: np.full(8760, float(value)) for name, value in constants.items()}
    return synthetic_year(place=place).with_values(Flag.OBSERVED, **values)


@pytest.mark.parametrize(
    ("hour", "a", "b", "c"), [(JANUARY_21, 390, 0.142, 0.058), (JULY_21, 344, 0.207, 0.136)]
)
def test_ashrae_follows_the_handbooks_table(hour, a, b, c):
    """The cosines are a fit to the monthly table of the 1985 Handbook, good to about 3%."""
    year = fill_radiation(synthetic_year(), "ashrae")
    dni = a * BTU * np.exp(-b / year.sun.cos_zenith[hour])
    assert year["dni"][hour] == pytest.approx(dni, rel=0.03)
    assert year["dhi"][hour] == pytest.approx(c * dni, rel=0.04)


def test_a_clearness_number_raises_the_beam_and_lowers_the_diffuse_of_its_month():
    plain = fill_radiation(synthetic_year(), "ashrae")
    clear = fill_radiation(synthetic_year(), "ashrae", [1.1] + [1] * 11)
    assert clear["dni"][JANUARY_21] == pytest.approx(1.1 * plain["dni"][JANUARY_21])
    assert clear["dhi"][JANUARY_21] == pytest.approx(plain["dhi"][JANUARY_21] / 1.1)
    assert clear["ghi"][JULY_21] == plain["ghi"][JULY_21]


@pytest.mark.parametrize("clearness", [[1.0] * 11, [0.0] * 12, [np.nan] * 12])
def test_impossible_clearness_is_refused(clearness):
    with pytest.raises(MetyearError, match="twelve monthly numbers"):
        fill_radiation(synthetic_year(), "ashrae", clearness)


def test_southern_january_has_summers_haze():
    year = fill_radiation(synthetic_year(place=replace(PLACE, latitude=-45)), "ashrae")
    assert year["dhi"][JANUARY_21] / year["dni"][JANUARY_21] == pytest.approx(0.136, rel=0.03)


@pytest.mark.parametrize(
    ("latitude", "hour", "factor"),
    [(45, JULY_21, 0.860), (45, JANUARY_21, 0.950), (-45, JANUARY_21, 0.860)],
)
def test_kimura_stephenson_cloud_cover_factor(latitude, hour, factor):
    """P + 5Q + 25R, from the published table for June and for December."""
    year = year_with(replace(PLACE, latitude=latitude), cloud_total=5)
    cloudy, clear = (fill_radiation(year, model) for model in ("kimura-stephenson", "ashrae"))
    assert cloudy["ghi"][hour] / clear["ghi"][hour] == pytest.approx(factor)


def test_kimura_stephenson_beam():
    year = year_with(cloud_total=5)
    cloudy, clear = (fill_radiation(year, model) for model in ("kimura-stephenson", "ashrae"))
    height = year.sun.cos_zenith[JULY_21]
    assert height == pytest.approx(0.90, abs=0.005)
    # K = 0.9 / (0.134 + 0.9) + (0.96 − 1) / (1 − 0.505), and half the sky is open.
    beam = cloudy["dni"][JULY_21] * height
    assert beam / clear["ghi"][JULY_21] == pytest.approx(0.790 / 2, abs=0.002)
    assert not fill_radiation(year_with(cloud_total=10), "kimura-stephenson")["dni"].any()


def test_zhang_huang_worked_example():
    year = year_with(cloud_total=5, dry_bulb=20, dew_point=20, wind_speed=2)
    year["dry_bulb"][JULY_21 - 3] = 16
    # 0.5598 + 0.2491 − 0.16905 + 4 × 0.02842 − 100 × 0.00317 + 2 × 0.014
    expected = (1355 * year.sun.cos_zenith[JULY_21] * 0.46453 - 17.853) / 0.843
    assert fill_radiation(year, "zhang-huang")["ghi"][JULY_21] == pytest.approx(expected)


def test_erbs_agrees_with_pvlib(greensboro):
    daylight = Daylight.of(greensboro, greensboro.sun.cos_zenith > 0.25)
    zenith, days = np.degrees(np.arccos(daylight.cos_zenith)), pd.Series(daylight.days + 1)
    expected = pvlib.irradiance.erbs(daylight["ghi"], zenith, days.to_numpy())
    # pvlib's solar constant is 0.4% higher.
    np.testing.assert_allclose(
        published.erbs(daylight, daylight["ghi"]).dhi, expected["dhi"], atol=8
    )


def test_erbs_holds_the_beam_back_at_low_sun():
    year = synthetic_year()
    daylight = Daylight.of(year, year.sun.cos_zenith < 0.03)
    split = published.erbs(daylight, daylight.extraterrestrial)
    assert (split.dni < 0.45 * daylight.extraterrestrial_normal).all()
