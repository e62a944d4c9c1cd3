"""Long-wave radiation from the sky."""

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.psychrometrics import ZERO_CELSIUS

STEFAN_BOLTZMANN = 5.6697e-8  # W/m²·K⁴, as EnergyPlus has it


def sky_infrared(dry_bulb: Floats, dew_point: Floats, cloud_opaque: Floats) -> Floats:
    """Long-wave irradiance on the horizontal in W/m², from °C and tenths of opaque cloud N.

        E = ε σ T⁴
        ε = (0.787 + 0.764 ln(T_dew / 273)) (1 + 0.0224 N − 0.0035 N² + 0.00028 N³)

    T and T_dew are the dry bulb and dew point in K. This is EnergyPlus's default model.

    Clark and Allen (1978). The estimation of atmospheric radiation for clear and cloudy skies.
    Proceedings of the 2nd National Passive Solar Conference, 675-678.
    Walton (1983). Thermal Analysis Research Program Reference Manual. NBSIR 83-2655, p. 21.
    """
    clear = 0.787 + 0.764 * np.log((dew_point + ZERO_CELSIUS) / 273)
    cloud = 1 + cloud_opaque * (0.0224 + cloud_opaque * (-0.0035 + 0.00028 * cloud_opaque))
    return clear * cloud * STEFAN_BOLTZMANN * np.square(np.square(dry_bulb + ZERO_CELSIUS))
