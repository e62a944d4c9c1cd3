"""One hour of the solar heating and cooling system in the SERI report's Appendix B (see `house`).

Flat-plate collectors charge a mixed water tank, which heats the house through a coil and fires an
absorption chiller. Energy is in kJ and time in hours. Figures that the report does not print are
marked ‡.

Unlike in the report, the auxiliary heat has no limit, so that no climate's load is cut; the tank
and the auxiliary can both fire the chiller in one hour; and a part-load factor replaces the
chiller's start-up and cool-down time constants.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from metyear.analysis.evaluation import house
from metyear.analysis.evaluation.house import Exposure
from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.errors import MetyearError

DEFAULT_STORAGE = 75.0  # litres for each m² of collector
STORAGE_RANGE = (10.0, 1000.0)

EFFICIENCY_FACTOR = 0.90
TAU_ALPHA = 0.77 * 0.94  # τα at normal incidence, and ‡ its mean ratio for two covers
STILL_AIR_LOSS = 8.64  # kJ/h·m²·K
LOOP_FLOW = 50 * 3.35  # kJ/h·K for each m², on either side of the exchanger
EFFECTIVENESS = 0.75
WATER_SPECIFIC_HEAT = 4.19  # kJ/K for a litre
TANK_U = 1.5  # kJ/h·m²·K
TANK_AMBIENT = 20.0  # ‡ °C
BOILING = 100.0
COIL_CONDUCTANCE = 0.40 * 75 * house.AIR_SPECIFIC_HEAT  # kJ/h·K for each m² of collector
COOLEST_FOR_HEATING, COOLEST_FOR_CHILLER = 30.0, 77.0
SOLAR_HEATING, AUXILIARY_HEATING = 20.0, 18.0  # the thermostat's stages
SOLAR_COOLING, AUXILIARY_COOLING = 24.0, 25.0

CHILLER_CAPACITY = 38_000.0  # kJ/h: three tons
COIL_DEW_POINT = 7.2
LATENT_HEAT = 2450.0  # kJ/kg
MOISTURE_STORE = 10 * house.AIR_MASS  # ‡ kg of air: furnishings hold most of a room's moisture
# ‡ The chiller's map, as a line through the report's results: the steady COP at a wet bulb of
# 15 °C, its fall for each kelvin more, and the share of it lost to starting at the lightest load.
STEADY_COP, COP_SLOPE, CYCLING_LOSS = 0.75, 0.005, 0.2


class State(NamedTuple):
    """The state at the end of an hour."""

    tank: Floats  # °C
    room: Floats  # °C
    humidity: Floats  # kg/kg


class Flows(NamedTuple):
    """Energy in kJ, over an hour or a day."""

    collected: Floats
    tank_loss: Floats
    solar_heating: Floats
    auxiliary_heating: Floats
    sensible_cooling: Floats
    latent_cooling: Floats
    solar_firing: Floats
    auxiliary_firing: Floats


class Forcing(NamedTuple):
    """All that does not depend on the state, worked out beforehand."""

    free_temperature: Floats
    free_humidity: Floats
    collector_gain: Floats  # kJ/h, with the tank at 0 °C
    collector_loss: Floats  # kJ/h·K
    steady_cop: Floats
    coil_humidity: Floats


@dataclass(frozen=True)
class System:
    area: float  # of collector, m²
    storage: float = DEFAULT_STORAGE

    def __post_init__(self) -> None:
        low, high = STORAGE_RANGE
        if not low <= self.storage <= high:
            raise MetyearError(
                f"The storage is {self.storage:g} litres for each m² of collector, but must lie "
                f"from {low:g} to {high:g}. The usual size is {DEFAULT_STORAGE:g}."
            )

    @classmethod
    def sized_for(cls, weather: Exposure, storage: float) -> "System":
        """‡ Like the report's, 20 to 50 m², to meet a half to three quarters of the load.

            area = UA mean(2.3 max(20 − T, 0) + 3.5 max(T − 24, 0)) / mean hourly collector sun

        UA is `house.CONDUCTANCE` and T each day's mean T_free. The area is rounded to 10 m².
        """
        free = weather.free_temperature.mean(1)
        heating, cooling = np.maximum([SOLAR_HEATING - free, free - SOLAR_COOLING], 0)
        demand = house.CONDUCTANCE * np.mean(2.3 * heating + 3.5 * cooling)
        area = demand / max(weather.collector_sun.mean(), 1)
        return cls(float(np.clip(np.round(area, -1), 20, 50)), storage)

    @cached_property
    def tank_heat(self) -> float:
        """kJ/K."""
        return self.area * self.storage * WATER_SPECIFIC_HEAT

    @cached_property
    def tank_conductance(self) -> float:
        """kJ/h·K, of a cylinder twice as tall as it is wide."""
        diameter = (2 * self.area * self.storage / 1000 / np.pi) ** (1 / 3)
        return TANK_U * 2.5 * np.pi * diameter**2

    def forcing(self, weather: Exposure) -> Forcing:
        """The collector's gain: the Hottel-Whillier equation with de Winter's exchanger factor.

            Q = max(K (T_out + τα H / U_L − T_tank), 0), in kJ/h
            K₀ = A F_R′ U_L = A G φ / (1 + φ (1 / ε − 1)),  φ = 1 − exp(−F′ U_L / G)
            K = K₀ / (1 + K₀ / (2 C_tank)), because the tank warms during the hour

        H is the irradiance in kJ/h·m², A the area, F′ the efficiency factor, G the loop's capacity
        rate, ε the exchanger's effectiveness and C_tank the tank's heat capacity. The loss
        coefficient U_L rises with the wind speed v in m/s:

            ‡ 1 / U_L = 1 / 8.64 + (1 / (10.7 + 3.8 v) − 1 / 10.7) / 3.6

        Duffie, Beckman and Blair (2020). Solar Engineering of Thermal Processes, Photovoltaics and
        Wind, 5th edition. Wiley.
        """
        # ‡ Wind changes only the outer cover's film coefficient, which includes radiation.
        film_change = (1 / (10.7 + 3.8 * weather.wind_speed) - 1 / 10.7) / house.KJ_PER_WATT_HOUR
        loss = 1 / (1 / STILL_AIR_LOSS + film_change)
        warming = 1 - np.exp(-EFFICIENCY_FACTOR * loss / LOOP_FLOW)
        conductance = self.area * LOOP_FLOW * warming / (1 + warming * (1 / EFFECTIVENESS - 1))
        conductance /= 1 + conductance / (2 * self.tank_heat)
        stagnation = weather.dry_bulb + TAU_ALPHA * weather.collector_sun / loss
        cop = STEADY_COP - COP_SLOPE * np.maximum(weather.wet_bulb - 15, 0)
        coil = psychrometrics.humidity_ratio(COIL_DEW_POINT, weather.pressure)
        return Forcing(
            free_temperature=weather.free_temperature,
            free_humidity=weather.free_humidity,
            collector_gain=conductance * stagnation,
            collector_loss=conductance,
            steady_cop=np.broadcast_to(cop[:, None], loss.shape),
            coil_humidity=np.broadcast_to(coil[:, None], loss.shape),
        )

    def step(self, state: State, now: Forcing) -> tuple[State, Flows]:
        """One explicit step of one hour, for any number of houses at once.

            C_tank ΔT_tank = Q − UA_tank (T_tank − 20) − solar heating − solar heat to the chiller
            C_room ΔT_room = UA (T_free − T_room) + heating − sensible cooling
            M ΔW = INFILTRATION (W_free − W) − latent cooling / LATENT_HEAT

        W is the room's humidity ratio and M is `MOISTURE_STORE`. The tank cannot exceed 100 °C.
        """
        collected = np.maximum(now.collector_gain - now.collector_loss * state.tank, 0)
        tank_loss = self.tank_conductance * (state.tank - TANK_AMBIENT)
        tank = state.tank + (collected - tank_loss) / self.tank_heat
        load = house.CONDUCTANCE * (now.free_temperature - state.room)
        room = state.room + load / house.CAPACITANCE

        solar_heating, auxiliary_heating = self._heat(room, tank)
        sensible, latent, solar_firing, auxiliary_firing = self._cool(
            room, tank, load, state.humidity, now
        )

        tank = tank - (solar_heating + solar_firing) / self.tank_heat
        collected -= self.tank_heat * np.maximum(tank - BOILING, 0)  # the pump stops
        moisture = house.INFILTRATION * (now.free_humidity - state.humidity) - latent / LATENT_HEAT
        return State(
            tank=np.minimum(tank, BOILING),
            room=room + (solar_heating + auxiliary_heating - sensible) / house.CAPACITANCE,
            humidity=state.humidity + moisture / MOISTURE_STORE,
        ), Flows(
            collected, tank_loss, solar_heating, auxiliary_heating,
            sensible, latent, solar_firing, auxiliary_firing,
        )  # fmt: skip

    def _heat(self, room: Floats, tank: Floats) -> tuple[Floats, Floats]:
        """Heat from the tank, and from the furnace, in kJ.

        The tank heats the room toward 20 °C, limited by the coil and by its own heat above 30 °C.
        The furnace adds what is needed to reach 18 °C.
        """
        wanted = house.CAPACITANCE * (SOLAR_HEATING - room)
        offered = np.minimum(
            COIL_CONDUCTANCE * self.area * (tank - room),
            self.tank_heat * (tank - COOLEST_FOR_HEATING),
        )
        solar = np.maximum(np.minimum(wanted, offered), 0)
        leeway = house.CAPACITANCE * (SOLAR_HEATING - AUXILIARY_HEATING)
        return solar, np.maximum(wanted - solar - leeway, 0)

    def _cool(
        self, room: Floats, tank: Floats, load: Floats, humidity: Floats, now: Forcing
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Sensible and latent heat removed; heat to the generator from the tank and the boiler.

            latent / sensible = 2450 max(W − W_coil, 0) / (1.012 (24 − 7.2))
            ‡ COP = (0.75 − 0.005 max(wet bulb − 15, 0)) (1 − 0.2 (1 − PLR))
            heat to the generator = (sensible + latent) / COP

        W_coil is the humidity ratio at the coil's dew point. The part-load ratio PLR is `load` over
        the sensible capacity, from 0 to 1. The tank cools the room toward 24 °C, limited by that
        capacity and by its own heat above 77 °C. The boiler adds what is needed to reach 25 °C.
        """
        # The air leaves the coil on the line from the room to the coil's dew point.
        latent_ratio = np.maximum(humidity - now.coil_humidity, 0) * (
            LATENT_HEAT / (house.AIR_SPECIFIC_HEAT * (SOLAR_COOLING - COIL_DEW_POINT))
        )
        capacity = CHILLER_CAPACITY / (1 + latent_ratio)  # sensible
        idle = 1 - np.minimum(np.maximum(load, 0) / capacity, 1)
        firing = (1 + latent_ratio) / (now.steady_cop * (1 - CYCLING_LOSS * idle))  # per sensible

        wanted = house.CAPACITANCE * (room - SOLAR_COOLING)
        offered = np.minimum(self.tank_heat * (tank - COOLEST_FOR_CHILLER) / firing, capacity)
        solar = np.maximum(np.minimum(wanted, offered), 0)
        leeway = house.CAPACITANCE * (AUXILIARY_COOLING - SOLAR_COOLING)
        auxiliary = np.maximum(wanted - solar - leeway, 0)
        sensible = solar + auxiliary
        return sensible, sensible * latent_ratio, solar * firing, auxiliary * firing
