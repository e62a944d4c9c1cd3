import numpy as np

from metyear.core.psychrometrics import relative_humidity
from metyear.formats.energyplus.epw_humidity import whole_humidity


def test_hours_that_upset_energyplus_are_rounded_the_other_way():
    """New York, 25 March 2011: with 40, 37 and 35%, EnergyPlus 25.2 warns at 11:30."""
    dry_bulb, dew_point = np.array([[3.8, 4.7, 5.4], [-7.7, -7.8, -8.0]])
    written = whole_humidity(dry_bulb, dew_point, np.array([101020.0, 100960, 100940]))
    assert written[:2].tolist() != [40, 37]
    assert np.abs(written - relative_humidity(dry_bulb, dew_point)).max() < 1
