import numpy as np
import pytest

from tests import tapes

LINE = "070413 104  68 78  31 18 36 28.71 10 200.0 180.0  20.0 200.0"


def test_items_in_the_order_of_the_table():
    values = {name: hours[0] for name, hours in tapes.read([LINE]).values.items()}
    expected = {"dry_bulb": 40, "dew_point": 20, "relative_humidity": 31, "wind_speed": 9.26}
    expected |= {"wind_direction": 360, "pressure": 97_223, "cloud_total": 10}
    assert values == pytest.approx(expected | {"dni": 630.92, "dhi": 63.092, "ghi": 630.92}, 1e-4)


def test_it_takes_the_year_that_is_given():
    found = tapes.read([LINE], year=1983)
    assert found.times[0] == np.datetime64("1983-07-04T13")
    assert found.header["typical"] is True
