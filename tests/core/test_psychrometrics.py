import numpy as np
import psychrolib
import pytest

from metyear.core import psychrometrics as psy


@pytest.fixture(scope="module")
def air():
    """−60 to 55 °C, saturated to very dry, sea level to 4,500 m."""
    dry_bulb, depression, elevation = (
        grid.ravel()
        for grid in np.meshgrid(np.linspace(-60, 55, 48), [0, 0.5, 3, 12, 35], [0, 1600, 4500])
    )
    return dry_bulb, dry_bulb - depression, psy.standard_pressure(elevation)


def oracle(name, *arrays):
    return np.vectorize(getattr(psychrolib, name))(*arrays)


def test_direct_formulas_match_psychrolib(air):
    dry_bulb, dew_point, pressure = air
    ratio = oracle("GetHumRatioFromTDewPoint", dew_point, pressure)
    assert psy.saturation_pressure(dry_bulb) == pytest.approx(oracle("GetSatVapPres", dry_bulb))
    # PsychroLib never goes below a humidity ratio of 1e-7.
    assert psy.humidity_ratio(dew_point, pressure) == pytest.approx(ratio, abs=1e-7)
    assert psy.relative_humidity(dry_bulb, dew_point) == pytest.approx(
        100 * oracle("GetRelHumFromTDewPoint", dry_bulb, dew_point)
    )
    assert 1000 * psy.enthalpy(dry_bulb, ratio) == pytest.approx(
        oracle("GetMoistAirEnthalpy", dry_bulb, ratio)
    )
    assert psy.specific_volume(dry_bulb, ratio, pressure) == pytest.approx(
        oracle("GetMoistAirVolume", dry_bulb, ratio, pressure)
    )


def test_wet_bulb_matches_psychrolib(air):
    expected = oracle("GetTWetBulbFromTDewPoint", *air)
    found = psy.wet_bulb(*air)
    # Near freezing there are two solutions, wet and iced, and PsychroLib may land on either.
    single = np.abs(expected) > 1
    assert found[single] == pytest.approx(expected[single], abs=0.003)  # both iterate to 0.001 K
    assert found[~single] == pytest.approx(expected[~single], abs=1.0)


def test_every_measure_of_humidity_gives_the_dew_point_back(air):
    dry_bulb, dew_point, pressure = (a[air[1] > -85] for a in air)
    humidity = 100 * oracle("GetRelHumFromTDewPoint", dry_bulb, dew_point)
    ratio = oracle("GetHumRatioFromTDewPoint", dew_point, pressure)
    near = pytest.approx(dew_point, abs=0.003)
    assert psy.dew_point_from_relative_humidity(dry_bulb, humidity) == near
    assert psy.dew_point_from_humidity_ratio(ratio, pressure) == near


@pytest.mark.parametrize(("dry_bulb", "wet_bulb"), [(40, 20), (25, 24), (5, 1), (-5, -6.5)])
def test_dew_point_from_wet_bulb(dry_bulb, wet_bulb):
    expected = psychrolib.GetTDewPointFromTWetBulb(dry_bulb, wet_bulb, 84000)
    assert psy.dew_point_from_wet_bulb(dry_bulb, wet_bulb, 84000) == pytest.approx(
        expected, abs=0.003
    )


def test_standard_atmosphere_matches_the_ashrae_table():
    elevations = np.array([0, 1000, 3000, 5000])
    pressures = np.array([101325, 89875, 70108, 54020])
    assert psy.standard_pressure(elevations) == pytest.approx(pressures, abs=1)
    assert psy.standard_elevation(pressures) == pytest.approx(elevations, abs=0.2)
    assert psy.pressure_aloft(101325, 1000, 15 - 3.25) == pytest.approx(89875, abs=2)


def test_missing_values_pass_through():
    assert np.isnan(psy.wet_bulb(np.array([np.nan, 20]), np.array([5, np.nan]), 1e5)).all()
