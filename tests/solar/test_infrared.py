import numpy as np
import pytest
from pvlib.iotools import read_epw

from metyear.solar.infrared import sky_infrared
from tests.energyplus_files import EPWS


@pytest.mark.parametrize("path", EPWS[1:3], ids=lambda path: path.name[:6])
def test_it_is_what_the_energyplus_converter_wrote(path):
    table = read_epw(path)[0]
    inputs = (table[name].to_numpy() for name in ("temp_air", "temp_dew", "opaque_sky_cover"))
    assert np.abs(sky_infrared(*inputs) - table["ghi_infrared"]).max() < 1
