"""Moving weather to another place."""

from dataclasses import replace

from metyear.core import psychrometrics
from metyear.core.place import Place
from metyear.core.weather import Flag, Weather


def relocate(weather: Weather, place: Place) -> Weather:
    """The same hours at `place`, with pressure converted through each hour's own temperature."""
    moved = replace(weather, place=place)
    if rise := place.elevation - weather.place.elevation:
        between = weather["dry_bulb"] - psychrometrics.LAPSE_RATE * rise / 2
        pressure = psychrometrics.pressure_aloft(weather["pressure"], rise, between)
        moved = moved.with_values(Flag.ADJUSTED, pressure=pressure)
    return moved
