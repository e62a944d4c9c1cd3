import numpy as np
import pandas as pd
import pvlib
import pytest

from metyear.core.place import Place
from metyear.core.sun import Sun

DATES = np.array(["1975-01-04", "2012-03-21", "2020-06-21", "2031-11-03"], dtype="datetime64[D]")
PLACES = {
    "Denver": (39.8, -104.7, -7),
    "Delhi": (28.6, 77.2, 5.5),
    "Chatham": (-43.9, -176.5, 12.75),
    "Svalbard": (78.2, 15.6, 1),
    "South Pole": (-90, 0, 12),
}


def minutes_by_pvlib(latitude, longitude, utc_offset):
    minutes = DATES[:, None] + np.arange(30, 86400, 60).astype("timedelta64[s]")
    utc = pd.DatetimeIndex(minutes.ravel(), tz="UTC") - pd.Timedelta(hours=utc_offset)
    position = pvlib.solarposition.get_solarposition(utc, latitude, longitude)
    return (np.radians(position[name].to_numpy()).reshape(-1, 60) for name in ("zenith", "azimuth"))


@pytest.mark.parametrize("name", PLACES)
def test_hourly_means_match_pvlib_minute_by_minute(name):
    latitude, longitude, offset = PLACES[name]
    sun = Sun.at(
        Place(latitude=latitude, longitude=longitude, elevation=0, utc_offset=offset), DATES
    )
    zenith, azimuth = minutes_by_pvlib(*PLACES[name])
    # One declination serves a whole day, which is 0.2° out at the midnights of an equinox.
    mean = np.maximum(np.cos(zenith), 0).mean(1)
    assert sun.cos_zenith * sun.sunlit_share == pytest.approx(mean, abs=0.007)
    if abs(latitude) < 60:
        assert sun.sunlit_share == pytest.approx((np.cos(zenith) > 0).mean(1), abs=0.025)
        high = sun.sunlit_share > 0.999
        gap = (sun.azimuth - azimuth[:, 30] + np.pi) % (2 * np.pi) - np.pi
        assert np.degrees(np.abs(gap[high])).max() < 1.5


def test_the_sun_is_strongest_at_perihelion():
    sun = Sun.at(Place(latitude=0, longitude=0, elevation=0, utc_offset=0), DATES)
    expected = pvlib.irradiance.get_extra_radiation(pd.DatetimeIndex(DATES), 1361, method="nrel")
    assert sun.extraterrestrial_normal.reshape(-1, 24).max(1) == pytest.approx(expected, abs=0.6)
