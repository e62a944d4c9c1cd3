"""Make a source's radiation consistent with the sun's position and between its components."""

from dataclasses import replace

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.weather import Flag, Flags, Weather
from metyear.solar.daylight import Daylight, Radiation

ROUNDING_TOLERANCE = 1e-6  # W/m²
# Three working instruments agree within the larger of this fraction of ghi and this many W/m².
CLOSURE_SHARE = 0.1
CLOSURE_WATTS = 25.0


def reconcile(weather: Weather) -> Weather:
    """Enforce ghi = dni × cos zenith + dhi, zero at night, and the extraterrestrial limit.

    Any two components give the third. ghi is trusted most, then dni. Where the three miss the
    equation by more than both 10% of ghi and 25 W/m², a sun tracker has usually failed, so dni and
    dhi become missing.
    """
    sun = weather.sun
    old = Radiation(*(weather[name] for name in Radiation._fields))
    present = ~(np.isnan(weather["dry_bulb"]) & np.isnan(old.ghi))
    given = np.sum([~np.isnan(values) for values in old], axis=0, dtype=np.int8)
    sound = np.abs(old.ghi - old.dni * sun.cos_zenith - old.dhi) <= ROUNDING_TOLERANCE
    sound &= (old.ghi <= sun.extraterrestrial) & (old.dni >= 0) & (old.dhi >= 0)

    daylight = Daylight.of(weather, (given > 1) & ~sound)
    mended = _mended(daylight, Radiation(*(daylight.at(values) for values in old)))
    night = present & ~sun.up
    values, flags = dict(weather.values), dict(weather.flags)
    for name, before, part in zip(Radiation._fields, old, mended, strict=True):
        top = sun.extraterrestrial_normal if name == "dni" else sun.extraterrestrial
        after = np.minimum(np.maximum(before, 0), top)
        after[night] = 0
        after[daylight.hours] = part
        values[name], flags[name] = after, _flags(weather, name, after)
    return replace(weather, values=values, flags=flags)


def _mended(daylight: Daylight, given: Radiation) -> Radiation:
    """For hours that have at least two of the components."""
    ghi, dni, dhi = (np.maximum(values, 0) for values in given)
    beam = dni * daylight.cos_zenith
    ghi = np.where(np.isnan(ghi), beam + dhi, ghi)
    excess = beam + np.nan_to_num(dhi) - ghi
    excess = np.where(np.isnan(dhi), excess, np.abs(excess))
    failed = excess > np.maximum(CLOSURE_SHARE * ghi, CLOSURE_WATTS)
    # At low sun a small error in the difference would make a huge beam.
    by_difference = np.minimum((ghi - dhi) / daylight.cos_zenith, daylight.beam_limit)
    dni = np.where(np.isnan(dni), by_difference, dni)
    return daylight.closed(ghi, np.where(failed, np.nan, dni))


def _flags(weather: Weather, name: str, after: Floats) -> Flags:
    before, flags = weather[name], weather.flag(name).copy()
    flags[np.abs(after - before) > ROUNDING_TOLERANCE] = Flag.ADJUSTED
    flags[np.isnan(before)] = Flag.MODELLED
    flags[np.isnan(after)] = Flag.MISSING
    return flags
