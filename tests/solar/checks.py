"""What the solar tests share."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from metyear.core.weather import Flag
from tests.support import PLACE

RADIATION = ("ghi", "dni", "dhi")
CLOUD = ("cloud_total", "cloud_opaque")


def at(latitude, longitude=PLACE.longitude, elevation=PLACE.elevation):
    return replace(PLACE, latitude=latitude, longitude=longitude, elevation=elevation)


places = st.builds(at, st.floats(-90, 90), st.floats(-25, 55), st.floats(-400, 5500))


def blanked(weather, hours, *names):
    return weather.with_values(Flag.MISSING, hours, **dict.fromkeys(names, np.nan))


def assert_physical(weather):
    sun, (ghi, dni, dhi) = weather.sun, (weather[name] for name in RADIATION)
    for values in (ghi, dni, dhi):
        assert (values >= 0).all()
        assert not values[~sun.up].any()
    assert (ghi <= sun.extraterrestrial + 1e-6).all()
    assert (dni <= sun.extraterrestrial_normal + 1e-6).all()
    np.testing.assert_allclose(dni * sun.cos_zenith + dhi, ghi, atol=1e-5)
