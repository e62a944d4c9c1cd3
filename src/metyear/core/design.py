"""Design conditions as plain JSON: what `analysis.design` computes and the formats write."""

from typing import NotRequired, TypedDict


class Condition(TypedDict):
    """The air that is exceeded in `percent` of hours, with the means that coincide with it."""

    percent: float
    dry_bulb: float  # °C
    wet_bulb: NotRequired[float]
    dew_point: NotRequired[float]
    humidity_ratio: NotRequired[float]  # g/kg
    enthalpy: NotRequired[float]  # kJ/kg
    wind_speed: NotRequired[float]  # m/s


class Wind(TypedDict):
    speed: float  # m/s, the mean
    direction: int  # degrees, the most frequent


class Extreme(TypedDict):
    """Each year's lowest or highest dry bulb. None where the record has too few years."""

    mean: float | None
    sd: float | None
    returns: list[float | None]  # once in each of the `RETURN_PERIODS`


RETURN_PERIODS = (5, 10, 20, 50)  # years


class DesignConditions(TypedDict):
    """The annual table of the ASHRAE Handbook of Fundamentals (2009, chapter 14)."""

    period: str  # "1996-2018"
    years: int  # how many the scarcest calendar month has
    warnings: list[str]
    pressure: float  # Pa, the mean

    coldest_month: int
    heating: list[Condition]  # by dry bulb, 99.6 and 99%
    humidification: list[Condition]  # by dew point, 99.6 and 99%
    winter_wind: list[Condition]  # by wind speed, 0.4 and 1% of the coldest month
    heating_wind: Wind  # with the 99.6% dry bulb

    hottest_month: int
    daily_range: float  # K, in the hottest month
    cooling: list[Condition]  # by dry bulb; this and the next three at 0.4, 1 and 2%
    evaporation: list[Condition]  # by wet bulb
    dehumidification: list[Condition]  # by dew point
    enthalpy: list[Condition]
    cooling_wind: Wind  # with the 0.4% dry bulb
    beam_depth: float  # optical depths of the hottest month's clear sky
    diffuse_depth: float
    mild_hours: int  # a year, from 08:00 to 16:00 and 12.8 to 20.6 °C

    strong_winds: list[float]  # m/s, exceeded in 1, 2.5 and 5% of hours
    highest_wet_bulb: float
    annual_minimum: Extreme
    annual_maximum: Extreme
