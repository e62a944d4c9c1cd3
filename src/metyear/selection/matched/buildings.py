"""Simple buildings, simulated hour by hour through a whole record at once.

Each has an air node T_a with no heat capacity, and one mass node T_m. Per m² of floor, in W and °C:

    0 = H_v (T_out − T_a) + H_c (T_m − T_a) + G / 2 + P
    C dT_m/dt = H_c (T_a − T_m) + H_f (T_sol_air − T_m) + G / 2 + Σ_walls (glass / 100) E
    H_v = ρ (leaks + ventilation + draught × wind speed + airing × m)

C is the `capacity`, H_f the `fabric`, H_c the `COUPLING`, G the `gains` and E a wall's irradiance.
ρ is the standard pressure relative to sea level, and m runs from 0 to 1 by `AIRING_TEMPERATURES`.
P is the ideal heating (positive) or cooling that keeps T_a between the set points. The time step
is one hour, with the trapezoidal rule for T_m.

The network is metyear's own, and simpler than the hourly method that it resembles, in
ISO 13790:2008, Energy performance of buildings: Calculation of energy use for space heating and
cooling. The buildings are not real ones. They differ enough that a year which suits them all
suits real ones.
"""

from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.psychrometrics import SEA_LEVEL_PRESSURE, standard_pressure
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
    glass: tuple[float, float, float, float]  # solar aperture, %: equator, east, pole, west
    airing: float = 0  # W/K more in mild weather, through windows or an economizer


BUILDINGS = {
    "light house": Building(20, 1.1, 0.4, 0, 0, (4, 4), (20, 20), (25, 25), (3, 2, 1, 2)),
    "heavy house": Building(110, 1.2, 0.3, 0.04, 0, (4, 4), (21, 18), (25, 25), (3, 2, 2, 2)),
    "tight house": Building(40, 0.6, 0.3, 0, 0, (4, 4), (20, 20), (26, 26), (3, 1, 1, 1)),
    "solar house": Building(60, 1.0, 0.3, 0.02, 0, (3, 3), (20, 20), (26, 26), (10, 0, 0, 0)),
    "leaky house": Building(35, 1.5, 0.2, 0.25, 0, (5, 5), (21, 17), (24, 24), (2, 1, 2, 4)),
    "shed": Building(12, 2.5, 0.3, 0.5, 0, (3, 3), (15, 15), (27, 27), (1, 2, 1, 0)),
    "heavy office": Building(220, 0.8, 0.2, 0, 1, (20, 3), (21, 16), (24, 28), (3, 2, 3, 2)),
    "glass office": Building(30, 1.2, 0.1, 0.03, 1.2, (25, 5), (21, 15), (24, 30), (4, 5, 4, 5)),
    "hall": Building(50, 0.7, 0.2, 0.05, 3, (18, 2), (20, 15), (24, 30), (0, 0, 0, 0)),
    # Free cooling leaves these a load only in hot spells.
    "aired house": Building(150, 1, 0.3, 0.03, 0, (5, 5), (20, 18), (25, 25), (1, 1, 2, 6), 3),
    "aired office": Building(50, 1, 0.2, 0.03, 1, (22, 2), (20, 15), (25, 32), (3, 3, 1, 1), 4),
}

DAYTIME = range(7, 18)  # the hours that end at 08:00 to 18:00
AIRING_TEMPERATURES = (11, 16, 21, 24)  # °C outside at which m is 0, 1, 1 and 0
COUPLING = 9.0  # W/K between the air and the mass
ROOF = 0.4  # of the fabric
ABSORPTANCE = 0.36  # the fabric's mean: dark walls absorb more, and glass little
# Long-wave loss to a clear sky in W/m², and the fraction of it that each tenth of cloud removes.
SKY_LOSS, SKY_LOSS_PER_TENTH = 40.0, 0.07
CALM_FILM, WIND_FILM = 10.0, 2.0  # W/m²·K outside, and more for each m/s
# The record is cut into stretches that run in parallel, each after a warm-up.
STRETCH = 90
WARM_UP_DAYS = 20
INITIAL_MASS_TEMPERATURE = 22.0  # °C
CARRY_OVER_DAYS = 10  # after these, stored heat is ignored

_AT_NIGHT = np.isin(np.arange(24), DAYTIME, invert=True).astype(int)
# One building whose every number is a column, with a row for each of the `BUILDINGS`.
_STACKED = Building._make(
    np.array(field, np.float32).T[..., None] for field in zip(*BUILDINGS.values(), strict=True)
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
    stretches = (np.arange(-WARM_UP_DAYS, STRETCH)[:, None] + np.arange(0, days, STRETCH)) % days
    drivers = np.stack(_drivers(weather), dtype=np.float32).reshape(-1, days, 24)
    density = float(standard_pressure(weather.place.elevation)) / SEA_LEVEL_PRESSURE
    mass = np.full((len(BUILDINGS), stretches.shape[1]), INITIAL_MASS_TEMPERATURE, np.float32)
    results = []
    for today in stretches:
        results.append(_day(drivers[:, today].swapaxes(1, 2).copy(), mass, density))
        mass = results[-1].mass_after
    kept = np.array(results[WARM_UP_DAYS:]).transpose(1, 2, 3, 0)
    return Loads(*kept.reshape(len(Loads._fields), len(BUILDINGS), -1)[..., :days])


def carry_over(loads: Loads) -> tuple[Floats, Floats]:
    """The heating and the cooling, in kWh/m², added by a mass that starts a day 1 K warmer.

        H = H_c (h_heat + h_cool) + 24 H_f + (24 − h_heat − h_cool) × leaks
        r = exp(−H / C)

    h_heat and h_cool are the day's hours of heating and cooling, and r is the fraction of the extra
    heat left after the day. The day's heating changes by −C (1 − r) H_c h_heat / H, and its cooling
    by +C (1 − r) H_c h_cool / H. The remainder acts in the same way on the next ten days.
    """
    heated, cooled = COUPLING * loads.hours_heated, COUPLING * loads.hours_cooled
    idle = 24 - loads.hours_heated - loads.hours_cooled
    total = heated + cooled + 24 * _STACKED.fabric + idle * _STACKED.leaks
    kept = np.exp(-total / _STACKED.capacity)
    today = np.stack([-heated, cooled]) / total * (1 - kept) * _STACKED.capacity / 1000
    effect = today
    for _ in range(CARRY_OVER_DAYS):
        effect = today + kept * np.roll(effect, -1, axis=-1)
    return effect[0], effect[1]


def _drivers(weather: Weather) -> list[Floats]:
    """Dry bulb, wind, the sol-air temperature of the fabric, and the sun on each of four walls.

        T_sol_air = T_out + (0.36 (0.4 ghi + 0.6 E) − 40 (1 − 0.07 N)) / (10 + 2 V)

    E is the mean irradiance of the walls in W/m², N the opaque cloud in tenths and V the wind speed
    in m/s.
    """
    sunny = 180 if weather.place.latitude >= 0 else 0
    walls = irradiances_on(weather, [(90, azimuth) for azimuth in (sunny, 90, 180 - sunny, 270)])
    absorbed = ABSORPTANCE * (ROOF * weather["ghi"] + (1 - ROOF) * sum(walls) / len(walls))
    lost = SKY_LOSS * (1 - SKY_LOSS_PER_TENTH * weather["cloud_opaque"])
    film = CALM_FILM + WIND_FILM * weather["wind_speed"]
    sol_air = weather["dry_bulb"] + (absorbed - lost) / film
    return [weather["dry_bulb"], weather["wind_speed"], sol_air, *walls]


def _day(drivers: Floats, mass_before: Floats, density: float) -> Loads:
    """One day of every stretch. `drivers` has the axes driver, hour and stretch."""
    b = _STACKED
    outside, wind, sol_air, *walls = drivers[:, :, None]
    gains, lowest, highest = (
        np.take(pair, _AT_NIGHT, 0) for pair in (b.gains, b.heating, b.cooling)
    )
    ventilation = np.where(_AT_NIGHT[:, None, None], 0, b.ventilation)
    mild = np.interp(outside, AIRING_TEMPERATURES, (0, 1, 1, 0)).astype(np.float32)
    airflow = density * (b.draught * wind + b.airing * mild + (b.leaks + ventilation))
    conductance = airflow + COUPLING
    # Half of the gains go to the air. The mass takes the rest, and all of the sun.
    to_air = airflow * outside + gains / 2
    to_mass = b.fabric * sol_air + gains / 2
    for glass, sunshine in zip(b.glass, walls, strict=True):
        to_mass += glass / 100 * sunshine
    inertia = b.capacity + (COUPLING + b.fabric) / 2  # half implicit, to be stable when light
    kept, mass = 1 - (COUPLING + b.fabric) / inertia, mass_before

    power = np.empty_like(airflow)
    for hour in range(24):
        floating = (to_air[hour] + COUPLING * mass) / conductance[hour]
        air = np.minimum(np.maximum(floating, lowest[hour]), highest[hour])
        power[hour] = (air - floating) * conductance[hour]
        mass = kept * mass + (COUPLING * air + to_mass[hour]) / inertia
    heating = np.maximum(power, 0).sum(0)
    return Loads(
        heating=heating / 1000,
        cooling=np.maximum(heating - power.sum(0), 0) / 1000,
        peak_heating=np.maximum(power.max(0), 0),
        peak_cooling=np.maximum(-power.min(0), 0),
        hours_heated=(power > 0).sum(0),
        hours_cooled=(power < 0).sum(0),
        mass_before=mass_before,
        mass_after=mass,
    )
