import numpy as np
import pytest
from pvlib.iotools import read_epw

from metyear.record.year import read_year
from metyear.solar.illuminance import daylight
from tests.energyplus_files import EPWS


@pytest.mark.parametrize("path", [EPWS[1], EPWS[3]], ids=lambda path: path.name[:6])
def test_it_is_near_nrels_use_of_the_same_model(path):
    # The efficacies depend on precipitable water, which we take from the dew point and NREL from
    # its own records. The zenith's luminance does not depend on it.
    tolerances = {
        "global_hor_illum": 0.02,
        "direct_normal_illum": 0.05,
        "diffuse_horizontal_illum": 0.05,
        "zenith_luminance": 0.01,
    }
    table = read_epw(path)[0]
    for ours, (name, tolerance) in zip(daylight(read_year(path)), tolerances.items(), strict=True):
        theirs = table[name].to_numpy()
        light = theirs > 1000
        assert np.median(np.abs(ours[light] / theirs[light] - 1)) < tolerance
        assert (ours >= 0).all()
