from dataclasses import replace

import numpy as np
import pvlib
import pytest

from metyear.core.sun import SOLAR_CONSTANT
from metyear.solar import clear_sky_ghi
from metyear.solar.clear_sky import Atmosphere, clear_sky
from metyear.solar.daylight import Daylight
from tests.support import PLACE, synthetic_year


@pytest.mark.parametrize(("elevation", "mean"), [(0, 25.0), (1600, 10.0), (4500, -15.0)])
def test_agrees_with_pvlib(elevation, mean):
    year = synthetic_year(place=replace(PLACE, elevation=elevation), mean=mean)
    daylight, air = Daylight.of(year, year.sun.cos_zenith > 0.05), Atmosphere.over(year)
    expected = pvlib.clearsky.simplified_solis(
        np.degrees(np.arcsin(daylight.cos_zenith)),
        air.aerosol,
        air.water[daylight.days],
        pvlib.atmosphere.alt2pres(elevation),
        daylight.extraterrestrial_normal,
    )
    sky = clear_sky(daylight)
    np.testing.assert_allclose(sky.ghi, expected["ghi"], rtol=1e-3)
    np.testing.assert_allclose(sky.dni, expected["dni"], rtol=1e-3)


def test_matches_the_cloudless_hours_of_a_real_year(greensboro):
    cloudless = (greensboro["cloud_total"] == 0) & (greensboro.sun.cos_zenith > 0.5)
    ratio = greensboro["ghi"][cloudless].sum() / clear_sky_ghi(greensboro)[cloudless].sum()
    assert ratio == pytest.approx(1, abs=0.04)


def test_needs_no_humidity():
    year = synthetic_year().without("dew_point")
    clear = clear_sky_ghi(year)
    assert (clear[~year.sun.up] == 0).all()
    assert 0.6 * SOLAR_CONSTANT < clear.max() < 0.8 * SOLAR_CONSTANT
