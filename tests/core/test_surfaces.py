from pathlib import Path

import numpy as np
import pvlib
import pytest

from metyear.core import calendar
from metyear.core.place import Place
from metyear.core.surfaces import irradiances_on
from metyear.core.weather import Weather

GREENSBORO = Place(latitude=36.1, longitude=-79.95, elevation=273, utc_offset=-5)


def irradiance_on(weather, tilt, azimuth, **ground):
    return irradiances_on(weather, [(tilt, azimuth)], **ground)[0]


@pytest.fixture(scope="module")
def greensboro():
    table, _ = pvlib.iotools.read_tmy3(
        Path(pvlib.__file__).parent / "data" / "723170TYA.CSV", coerce_year=1990
    )
    values = {name: table[name].to_numpy(float) for name in ("ghi", "dni", "dhi")}
    return Weather.observed(GREENSBORO, calendar.year_dates(1990), values), table.index


def overcast(latitude):
    place = Place(latitude=latitude, longitude=0, elevation=0, utc_offset=0)
    dark = Weather.observed(place, calendar.year_dates(2001), {})
    light = 0.3 * dark.sun.extraterrestrial
    return Weather.observed(place, dark.dates, {"ghi": light, "dhi": light, "dni": 0 * light})


@pytest.mark.parametrize(("tilt", "azimuth"), [(0, 0), (36, 180), (90, 0), (90, 90), (90, 250)])
def test_agrees_with_pvlib(greensboro, tilt, azimuth):
    weather, ends = greensboro
    middles = ends - np.timedelta64(30, "m")
    sun = pvlib.solarposition.get_solarposition(middles, GREENSBORO.latitude, GREENSBORO.longitude)
    expected = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, sun["zenith"].to_numpy(), sun["azimuth"].to_numpy(),
        weather["dni"], weather["ghi"], weather["dhi"],
        dni_extra=pvlib.irradiance.get_extra_radiation(middles).to_numpy(),
        albedo=0.3, model="perez",
    )["poa_global"]  # fmt: skip
    found = irradiance_on(weather, tilt, azimuth, albedo=0.3)

    # pvlib takes the sun at the half hour, which is off in the hours of sunrise and sunset.
    whole = (weather.sun.sunlit_share > 0.999) & np.isfinite(expected)
    assert np.abs(found - expected)[whole].mean() < 1
    assert found.sum() == pytest.approx(np.nansum(expected), rel=0.01)


@pytest.mark.parametrize("latitude", [-90, -34, 0, 78, 90])
def test_a_level_plane_gets_the_global_radiation_from_pole_to_pole(latitude):
    weather = overcast(latitude)
    assert irradiance_on(weather, 0, 0).sum() == pytest.approx(weather["ghi"].sum(), rel=0.005)
    assert (irradiance_on(weather, 90, 45) >= 0).all()


def test_the_sunny_wall_faces_north_in_the_south():
    weather = overcast(-34)
    assert irradiance_on(weather, 90, 0).sum() > irradiance_on(weather, 90, 180).sum()


def test_a_missing_hour_stays_missing():
    weather = overcast(50)
    weather["dhi"][[0, 12]] = np.nan
    assert np.flatnonzero(np.isnan(irradiance_on(weather, 30, 180))).tolist() == [0, 12]
