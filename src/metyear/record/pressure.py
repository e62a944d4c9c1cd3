"""Station pressure from the altimeter setting or the sea-level pressure."""

import numpy as np

from metyear.core import psychrometrics as air
from metyear.core.arrays import Floats
from metyear.core.weather import Weather
from metyear.record.quality import Ledger

ALTIMETER_EXPONENT = 0.190284
PLATEAU_DAMPING = 0.6  # fitted to stations that give both pressures: Denver 0.59, Chicago 0.57


def station_pressure(weather: Weather, ledger: Ledger) -> Floats:
    """The reported pressure, and in its holes the best that the other measures give."""
    pressure, elevation = weather["pressure"], weather.place.elevation
    for measure in ("altimeter", "sea_level_pressure"):
        if measure not in weather or not np.isnan(pressure).any():
            continue
        if measure == "altimeter":
            derived = from_altimeter(weather[measure], elevation)
        else:
            derived = from_sea_level(weather[measure], elevation, weather["dry_bulb"])
        new = np.isnan(pressure) & ~np.isnan(derived)
        ledger.note("derived", "pressure", f"from {measure}", new)
        pressure = np.where(new, derived, pressure)
    return pressure


def from_altimeter(setting: Floats, elevation: float) -> Floats:
    """Undo the altimeter setting, which assumes the standard atmosphere (Pa, m)."""
    drop = air.SEA_LEVEL_PRESSURE**ALTIMETER_EXPONENT * air.LAPSE_RATE * elevation / 288
    return (setting**ALTIMETER_EXPONENT - drop) ** (1 / ALTIMETER_EXPONENT)


def from_sea_level(pressure: Floats, elevation: float, dry_bulb: Floats) -> Floats:
    """Undo the reduction to sea level (Pa, m, °C), over consecutive hours.

    Stations reduce through a column as warm as the mean of now and twelve hours ago, and damp its
    swing about the year's mean (the plateau correction).
    """
    earlier = np.roll(dry_bulb, 12)
    surface = np.where(np.isnan(earlier), dry_bulb, (dry_bulb + earlier) / 2)
    usual = np.nansum(surface) / max(np.count_nonzero(~np.isnan(surface)), 1)
    damped = usual + PLATEAU_DAMPING * (surface - usual)
    return air.pressure_aloft(pressure, elevation, damped + air.LAPSE_RATE * elevation / 2)
