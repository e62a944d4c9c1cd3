"""Moving weather to another place."""

from dataclasses import replace

import numpy as np

from metyear.core import psychrometrics
from metyear.core.place import Place
from metyear.core.weather import Flag, Weather


def clock_shift(station: Place, site: Place) -> int:
    """The whole hours by which the sun runs later on the site's clock than on the station's."""
    return round((site.clock_lead - station.clock_lead + 12) % 24 - 12)


def on_clock_of(record: Weather, site: Place) -> Weather:
    """The record with its hours moved, so that its days warm and cool with the site's sun.

    Its longitude moves with them, which keeps its own radiation in step. A day beside a gap, or at
    an end of the record, takes the hours that it lacks from its own other end.
    """
    if not (shift := clock_shift(record.place, site)):
        return record
    hours = np.arange(len(record))
    along, around = hours - shift, np.roll(hours.reshape(-1, 24), shift, 1).ravel()
    along = np.where((along < 0) | (along >= len(record)), around, along)
    whole = {name: np.repeat(~np.isnan(record.by_day(name)).any(1), 24) for name in record.values}
    taken = {name: np.where(known & known[along], along, around) for name, known in whole.items()}
    longitude = (record.place.longitude - 15 * shift + 180) % 360 - 180
    return replace(
        record,
        place=replace(record.place, longitude=longitude),
        values={name: record[name][chosen] for name, chosen in taken.items()},
        flags={name: record.flag(name)[chosen] for name, chosen in taken.items()},
    )


def relocate(weather: Weather, place: Place) -> Weather:
    """The same hours at `place`, with the pressure converted by the hypsometric equation.

        p′ = p exp(−g Δz / (R T)),  T = the hour's dry bulb in K − 0.0065 Δz / 2

    Δz is the gain in elevation in m; see `psychrometrics.pressure_aloft`. The temperatures
    themselves do not change.
    """
    moved = replace(weather, place=place)
    if rise := place.elevation - weather.place.elevation:
        between = weather["dry_bulb"] - psychrometrics.LAPSE_RATE * rise / 2
        pressure = psychrometrics.pressure_aloft(weather["pressure"], rise, between)
        moved = moved.with_values(Flag.ADJUSTED, pressure=pressure)
    return moved
