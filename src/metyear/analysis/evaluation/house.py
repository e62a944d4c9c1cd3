"""The house of the SERI report's Appendix B, and its hourly heat and moisture gains.

The report simulates the house by transfer functions. Here it is one thermal node (see `system`).
Energy is in kJ and time in hours, as in the report. Figures that it does not print are marked ‡;
they are usual for a frame house of the 1970s.

The SERI report is the Solar Energy Research Institute's evaluation of the Typical Meteorological
Year for solar heating and cooling systems, by Altas Corporation (DOE contract EM-78-C-04-4261).
"""

from typing import NamedTuple

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.surfaces import irradiances_on
from metyear.core.weather import Weather

KJ_PER_WATT_HOUR = 3.6
AIR_SPECIFIC_HEAT = 1.012  # kJ/kg·K
AIR_MASS = 600.0  # kg, in 200 m² × 2.5 m
AIR_CHANGES = 1.0  # ‡ an hour
CAPACITANCE = 50_000.0  # kJ/K
INTERNAL_GAINS = 1200 + 2 * 250.0  # kJ/h: lights and appliances, and two people
MOISTURE_GAINS = 1.0  # kg/h

# Turn from the equator's direction in degrees, area in m², and the share of it that is window.
WALLS = ((0, 50.0, 0.12), (90, 25.0, 0.06), (180, 50.0, 0.06), (270, 25.0, 0.06))
ROOF_AREA = 200.0
WALL_U, WINDOW_U, ROOF_U = 0.46, 3.2, 0.27  # ‡ W/m²·K
SLAB_EDGE_CONDUCTANCE = 60 * 0.9  # ‡ W/K: the perimeter, and the loss of each metre of it
WINDOW_GAIN = 0.5  # ‡ the share of the sun let in by partly shaded double glazing
SOL_AIR = 0.026  # ‡ K per W/m²: absorptance / outside film coefficient, for a light colour
ROOF_SKY_COOLING = 3.9  # K, in ASHRAE's sol-air temperature
SUN_LAG = 3.0  # ‡ hours: the time constant of solar gains in a construction of medium weight

WINDOW_AREA = sum(area * glazed for _, area, glazed in WALLS)
WALL_AREA = sum(area for _, area, _ in WALLS) - WINDOW_AREA
INFILTRATION = AIR_MASS * AIR_CHANGES  # kg/h
CONDUCTANCE = INFILTRATION * AIR_SPECIFIC_HEAT + KJ_PER_WATT_HOUR * (  # kJ/h·K
    WALL_AREA * WALL_U + WINDOW_AREA * WINDOW_U + ROOF_AREA * ROOF_U + SLAB_EDGE_CONDUCTANCE
)


class Exposure(NamedTuple):
    """The weather as inputs to the house and its collector. Each has a row for each day."""

    free_temperature: Floats  # °C: T_free in `exposure`
    free_humidity: Floats  # kg/kg: W_free
    collector_sun: Floats  # kJ/m²
    dry_bulb: Floats
    wind_speed: Floats
    wet_bulb: Floats  # from here on, one value a day: a cooling tower is slow
    pressure: Floats


def exposure(weather: Weather) -> Exposure:
    """The steady room temperature and humidity ratio with no heating or cooling, hour by hour.

        T_free = T_out + (INTERNAL_GAINS + 3.6 (S − 3.9 K × A_roof U_roof)) / CONDUCTANCE
        W_free = W_out + MOISTURE_GAINS / INFILTRATION
        S = 0.026 A_roof U_roof ghi + Σ_walls A (0.5 f + 0.026 (1 − f) U_wall) E

    S is the solar gain in W, E a wall's irradiance in W/m², A its area and f its window fraction.
    S is released over 15 hours, with weights in proportion to exp(−hours / 3). The house and the
    collector face the equator, and the collector's tilt is the latitude.
    """
    latitude = weather.place.latitude
    equator = 180 if latitude >= 0 else 0
    planes = [(abs(latitude), equator), *((90, equator + turn) for turn, _, _ in WALLS)]
    collector, *walls = irradiances_on(weather, planes)

    sun = ROOF_AREA * ROOF_U * SOL_AIR * weather["ghi"]
    for (_, area, glazed), irradiance in zip(WALLS, walls, strict=True):
        sun += area * (glazed * WINDOW_GAIN + (1 - glazed) * WALL_U * SOL_AIR) * irradiance
    release = np.exp(-np.arange(5 * SUN_LAG) / SUN_LAG)
    sun = np.convolve(sun, release / release.sum())[: len(sun)]
    gains = INTERNAL_GAINS + KJ_PER_WATT_HOUR * (sun - ROOF_AREA * ROOF_U * ROOF_SKY_COOLING)

    humidity = psychrometrics.humidity_ratio(weather["dew_point"], weather["pressure"])
    dry_bulb, dew_point, pressure = (
        weather.by_day(name).mean(1) for name in ("dry_bulb", "dew_point", "pressure")
    )
    return Exposure(
        free_temperature=(weather["dry_bulb"] + gains / CONDUCTANCE).reshape(-1, 24),
        free_humidity=(humidity + MOISTURE_GAINS / INFILTRATION).reshape(-1, 24),
        collector_sun=KJ_PER_WATT_HOUR * collector.reshape(-1, 24),
        dry_bulb=weather.by_day("dry_bulb"),
        wind_speed=weather.by_day("wind_speed"),
        wet_bulb=psychrometrics.wet_bulb(dry_bulb, dew_point, pressure),
        pressure=pressure,
    )
