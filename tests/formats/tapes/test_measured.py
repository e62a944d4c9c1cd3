import numpy as np
import pytest

from tests import tapes

HOUR = {"dry_bulb": 28, "relative_humidity": 60, "pressure": 100_360, "ghi": 450}
HOUR |= {"wind_speed": 4.5, "wind_direction": 273, "cloud_total": 3}


def only_hour(line):
    found = tapes.read([line])
    assert found.times[0] == np.datetime64("1997-02-01T09")
    return {name: values[0] for name, values in found.values.items()}


@pytest.mark.parametrize(
    "line",
    [
        " 9 1 21997      28.0      0.60    1003.6      450.       4.5      273.       0.3",
        " 9 1 21997   28.0    0.6       1003.6     450.       4.5       273.     0.3",
        " 9 1 21997 28 .6 1003.6 450 4.5 273 .3",
        "0901021997\t28.0\t0.6\t1003.6\t450\t4.5\t273\t0.3",
    ],
)
def test_in_its_columns_or_loosely(line):
    assert only_hour(line) == pytest.approx(HOUR)


@pytest.mark.parametrize("cover", ["     -999.", "    -999.0", " -999", ""])
def test_unknown_sky_cover(cover):
    line = " 9 1 21997      28.0      0.60    1003.6      450.       4.5      273." + cover
    assert only_hour(line) == pytest.approx(HOUR | {"cloud_total": np.nan}, nan_ok=True)


def test_a_blank_field_does_not_move_the_others():
    line = " 9 1 21997      28.0      0.60                450.       4.5      273.       0.3"
    assert only_hour(line) == pytest.approx(HOUR | {"pressure": np.nan}, nan_ok=True)


def test_a_loose_line_that_lacks_a_number_is_skipped():
    lines = [f"{hour:2} 1 21997 28 .6 1003.6 450 4.5 273 .3" for hour in range(1, 6)]
    lines[2] = lines[2].replace(" 450", "")
    assert tapes.read(lines).dropped == {("rows", "damaged"): 1}


def test_humidity_in_percent_is_named():
    lines = [tapes.measured(t, {21: "     60.00"}) for t in tapes.stamps(count=5, first_hour=1)]
    assert "impossible value(s) in columns 21-30" in tapes.read(lines).warnings[0]


def test_hours_from_zero_are_told():
    lines = [
        f"{hour:2}{day:2} 21997 28 .6 1003.6 0 4.5 273 .3" for day in (1, 2) for hour in (0, 1)
    ]
    assert "counts its hours from 0" in tapes.read(lines).warnings[0]
