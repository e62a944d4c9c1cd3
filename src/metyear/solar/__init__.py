"""Solar radiation and cloud cover: keep measured values, model the rest, apply physical limits.

ghi, dni and dhi are global horizontal, direct normal and diffuse horizontal irradiance, in W/m²,
as means over the whole hour. `regression` gives the equation of metyear's own model.
"""

from metyear.solar.clear_sky import clear_sky_ghi
from metyear.solar.fill import fill_radiation
from metyear.solar.names import MODELS
from metyear.solar.refit import refit_radiation, scale_radiation

__all__ = ["MODELS", "clear_sky_ghi", "fill_radiation", "refit_radiation", "scale_radiation"]
