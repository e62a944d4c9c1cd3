import numpy as np
import pytest

from metyear.core import calendar, ground

MID_MONTHS = calendar.MONTH_STARTS + calendar.MONTH_DAYS / 2
AIR = 10 - 12 * np.cos(2 * np.pi * (MID_MONTHS - 15.5) / 365)


@pytest.mark.parametrize("diffusivity", [0.010, 0.025, 0.050])
def test_the_layer_follows_kusuda_and_achenbachs_closed_form(diffusivity):
    b = 10 * np.sqrt(np.pi / (8760 * diffusivity))
    x = np.exp(-b)
    gain = np.sqrt((x**2 - 2 * x * np.cos(b) + 1) / (2 * b**2))
    lag = np.arctan((1 - x * (np.cos(b) + np.sin(b))) / (1 - x * (np.cos(b) - np.sin(b))))
    expected = 10 - 12 * gain * np.cos(2 * np.pi * ground.LAYER_DAYS / 365 - 0.6 - lag)
    soil = ground.SQUARE_FOOT_PER_HOUR.to_si(diffusivity)
    assert ground.ground_temperatures(AIR, 45, soil) == pytest.approx(expected, abs=0.02)


def test_the_south_is_six_months_on():
    north, south = (ground.ground_temperatures(AIR, latitude) for latitude in (45, -45))
    assert south == pytest.approx(np.roll(north, 6))


@pytest.mark.parametrize("coldest_day", [15.5, 196.5])
def test_depths_agree_with_conduction_stepped_through_time(coldest_day):
    def surface(day):
        return 10 - 12 * np.cos(2 * np.pi * (day - coldest_day) / 365)

    step = 0.5  # m, and days
    soil, history = np.full(40, 10.0), []
    for day in np.arange(0, 8 * 365, step):
        soil[0] = surface(day)
        history.append(soil.copy())
        soil[1:-1] += ground.AVERAGE_SOIL * 86400 * step / step**2 * np.diff(soil, 2)
    last_year = np.array(history)[((7 * 365 + MID_MONTHS) / step).astype(int)]
    for depth in ground.DEPTHS:
        computed = ground.temperatures_at_depth(surface(MID_MONTHS), depth)
        assert computed == pytest.approx(last_year[:, round(depth / step)], abs=0.08)
