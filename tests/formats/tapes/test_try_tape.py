from datetime import datetime

import numpy as np
import pytest

from tests import tapes


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        ({6: "-13"}, "dry_bulb", -25),
        ({9: "050"}, "wet_bulb", 10),
        ({12: "999"}, "dew_point", np.nan),
        ({18: "018"}, "wind_speed", 9.26),
        ({21: "2992"}, "pressure", 101_321),
        ({25: "7"}, "rain", 1),
        ({25: "8"}, "snow", 1),
        ({25: "9"}, "rain", np.nan),
        ({28: "052010"}, "cloud_type", 1),
        ({28: "059250"}, "cloud_type", 0),
        ({28: "999999"}, "cloud_type", np.nan),
        ({28: "03402004304007036120"}, "cloud_low", 7),
        ({28: "000777"}, "cloud_low", 0),
        ({28: "999999"}, "cloud_low", np.nan),
        ({57: "100 200"}, "ghi", 315.459),
        ({57: "100 200"}, "dni", 630.918),
        ({56: "9999"}, "ghi", np.nan),
    ],
)
def test_codes(changes, name, value):
    found = tapes.read([tapes.try_card(datetime(1990, 1, 1, 12), changes=changes)])
    np.testing.assert_allclose(found.values[name], [value], rtol=1e-5)


def test_radiation_in_langleys_is_recognised():
    found = tapes.read([tapes.try_card(t, changes={56: "0600"}) for t in tapes.stamps(count=30)])
    assert found.values["ghi"][0] == pytest.approx(60 * 41_840 / 3600)
    assert "langley" in found.warnings[0]


def test_a_single_year_closes_with_its_first_hour():
    times = tapes.read(tapes.lines_of("try")).times
    assert times[0] == np.datetime64("1991-01-01")
    assert (np.diff(np.sort(times)) == np.timedelta64(1, "h")).all()


def test_several_years_are_left_as_dated():
    assert tapes.read(tapes.lines_of("try", 9000)).times[0] == np.datetime64("1990-01-01")
