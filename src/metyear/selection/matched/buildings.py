"""Simple buildings, simulated hour by hour through a whole record at once.

Each has air that stores no heat, and one thermal mass, much as in ISO 13790's hourly method. They
stand for no real building. They differ enough that a year which suits them all suits real ones.
"""

from typing import NamedTuple

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.surfaces import irradiances_on
from metyear.core.weather import Weather


class Building(NamedTuple):
    """Everything is for a square metre of floor."""

    capacity: float  # Wh/K
    fabric: float  # W/K through walls, roof and glass
    leaks: float  # W/K by air, at sea level in a calm
    draught: float  # W/K more for each m/s of wind
    ventilation: float  # W/K more by day
    gains: tuple[float, float]  # W by day and by night
    heating: tuple[float, float]  # °C by day and by night
    cooling: tuple[float, float]
    glass: tuple[float, float, float, float]  # % as clear opening: sunny side, east, shady, west


BUILDINGS = {
    "light house": Building(20, 1.1, 0.4, 0, 0, (4, 4), (20, 20), (25, 25), (3, 2, 1, 2)),
    "heavy house": Building(80, 1.2, 0.3, 0.04, 0, (4, 4), (21, 18), (25, 25), (3, 2, 2, 2)),
    "tight house": Building(40, 0.6, 0.3, 0, 0, (4, 4), (20, 20), (26, 26), (3, 1, 1, 1)),
    "solar house": Building(60, 1.0, 0.3, 0.02, 0, (3, 3), (20, 20), (26, 26), (10, 0, 0, 0)),
    "leaky house": Building(35, 1.5, 0.2, 0.25, 0, (5, 5), (21, 17), (24, 24), (2, 1, 2, 4)),
    "shed": Building(12, 2.5, 0.3, 0.5, 0, (3, 3), (15, 15), (27, 27), (1, 2, 1, 0)),
    "heavy office": Building(110, 0.8, 0.2, 0, 1, (20, 3), (21, 16), (24, 28), (3, 2, 3, 2)),
    "glass office": Building(30, 1.2, 0.1, 0.03, 1.2, (25, 5), (21, 15), (24, 30), (4, 5, 4, 5)),
    "hall": Building(50, 0.7, 0.2, 0.05, 3, (18, 2), (20, 15), (24, 30), (0, 0, 0, 0)),
}

DAYTIME = range(7, 18)  # the hours that end at 08:00 to 18:00
COUPLING = 9.0  # W/K between the air and the mass
OPAQUE = 0.6  # the share of the fabric that the sun warms from outside
ABSORPTANCE = 0.6
SKY_LOSS = 40.0  # W/m² to a clear sky, as a mean over walls and roof
# The record is cut into stretches that run side by side, each after some days to settle.
STRETCH = 45
SETTLING = 12

# One building whose every number is a column, with a row for each of the `BUILDINGS`.
_SPREAD = Building._make(
    np.array(field).T[..., None] for field in zip(*BUILDINGS.values(), strict=True)
)


class Loads(NamedTuple):
    """A row for each building and a column for each day."""

    heating: Floats  # kWh/m²
    cooling: Floats
    peak_heating: Floats  # W/m²
    peak_cooling: Floats
    hours_heated: Floats
    hours_cooled: Floats
    mass_before: Floats  # °C at the midnight that starts the day
    mass_after: Floats


def simulate(weather: Weather) -> Loads:
    """The loads of all the `BUILDINGS`, in weather that has no missing value."""
    days = len(weather.dates)
    stretches = (np.arange(-SETTLING, STRETCH)[:, None] + np.arange(0, days, STRETCH)) % days
    drivers = np.stack(_drivers(weather)).reshape(-1, days, 24)
    density = (
        psychrometrics.standard_pressure(weather.place.elevation)
        / psychrometrics.SEA_LEVEL_PRESSURE
    )
    mass = np.full((len(BUILDINGS), stretches.shape[1]), 22.0)
    results = []
    for today in stretches:
        results.append(_day(drivers[:, today].transpose(2, 0, 1).copy(), mass, float(density)))
        mass = results[-1].mass_after
    kept = np.array(results[SETTLING:]).transpose(1, 2, 3, 0)
    return Loads(*kept.reshape(len(Loads._fields), len(BUILDINGS), -1)[..., :days])


def carry_over(loads: Loads) -> tuple[Floats, Floats]:
    """The heating and the cooling, in kWh/m², added by a mass that starts a day 1 K warmer.

    The extra heat leaves fast while the plant runs and counts toward its load. At other times it
    leaks away slowly.
    """
    heated, cooled = COUPLING * loads.hours_heated, COUPLING * loads.hours_cooled
    idle = 24 - loads.hours_heated - loads.hours_cooled
    total = heated + cooled + 24 * _SPREAD.fabric + idle * _SPREAD.leaks
    kept = np.exp(-total / _SPREAD.capacity)
    today = np.stack([-heated, cooled]) / total * (1 - kept) * _SPREAD.capacity / 1000
    effect = today
    for _ in range(6):
        effect = today + kept * np.roll(effect, -1, axis=-1)
    return effect[0], effect[1]


def _drivers(weather: Weather) -> list[Floats]:
    """Dry bulb, wind, the sol-air temperature of the fabric, and the sun on each of four walls."""
    sunny = 180 if weather.place.latitude >= 0 else 0
    walls = irradiances_on(weather, [(90, azimuth) for azimuth in (sunny, 90, 180 - sunny, 270)])
    absorbed = OPAQUE * ABSORPTANCE * (0.4 * weather["ghi"] + 0.15 * sum(walls))
    lost = SKY_LOSS * (1 - 0.07 * weather["cloud_opaque"])
    film = 10 + 2 * weather["wind_speed"]  # W/m²·K
    sol_air = weather["dry_bulb"] + (absorbed - lost) / film
    return [weather["dry_bulb"], weather["wind_speed"], sol_air, *walls]


def _day(drivers: Floats, mass_before: Floats, density: float) -> Loads:
    """One day of every stretch. `drivers` runs by hour, then driver, then stretch."""
    b, mass = _SPREAD, mass_before
    glass = np.hstack(b.glass) / 100
    inertia = b.capacity + (COUPLING + b.fabric) / 2  # half implicit, to be stable when light
    power = np.empty((24, *mass.shape))
    for hour, now in enumerate(drivers):
        outside, wind, sol_air = now[:3]
        period = 0 if hour in DAYTIME else 1
        gains = b.gains[period] / 2  # half to the air and half to the mass
        airflow = density * b.draught * wind + density * (b.leaks + (1 - period) * b.ventilation)
        conductance = airflow + COUPLING
        floating = (airflow * outside + COUPLING * mass + gains) / conductance
        air = np.minimum(np.maximum(floating, b.heating[period]), b.cooling[period])
        power[hour] = (air - floating) * conductance
        flow = COUPLING * (air - mass) + b.fabric * (sol_air - mass) + glass @ now[3:] + gains
        mass = mass + flow / inertia
    heating, cooling = np.maximum(power, 0), np.maximum(-power, 0)
    return Loads(
        heating.sum(0) / 1000, cooling.sum(0) / 1000, heating.max(0), cooling.max(0),
        (power > 0).sum(0), (power < 0).sum(0), mass_before, mass,
    )  # fmt: skip
