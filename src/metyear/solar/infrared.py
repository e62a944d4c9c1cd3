"""Long-wave radiation from the sky."""

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.psychrometrics import ZERO_CELSIUS

STEFAN_BOLTZMANN = 5.6697e-8  # W/m²·K⁴, as EnergyPlus has it


def sky_infrared(dry_bulb: Floats, dew_point: Floats, cloud_opaque: Floats) -> Floats:
    """W/m² on the horizontal, from °C and tenths of opaque cloud.

    The clear sky's emissivity is Clark and Allen's (1978) and the cloud factor Walton's (1983).
    This is EnergyPlus's default model.
    """
    clear = 0.787 + 0.764 * np.log((dew_point + ZERO_CELSIUS) / 273)
    cloud = 1 + cloud_opaque * (0.0224 + cloud_opaque * (-0.0035 + 0.00028 * cloud_opaque))
    return clear * cloud * STEFAN_BOLTZMANN * np.square(np.square(dry_bulb + ZERO_CELSIUS))
