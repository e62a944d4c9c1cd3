"""Radiation and cloud: keep what was measured, model the rest, and hold both to the sun."""

from metyear.solar.clear_sky import clear_sky_ghi
from metyear.solar.fill import fill_radiation
from metyear.solar.names import MODELS
from metyear.solar.refit import refit_radiation, scale_radiation

__all__ = ["MODELS", "clear_sky_ghi", "fill_radiation", "refit_radiation", "scale_radiation"]
