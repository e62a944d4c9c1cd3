"""What a matched year matches: daily values whose sums, by month and year, are the record's."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.degree_days import cooling, heating
from metyear.core.weather import Weather
from metyear.selection.matched.buildings import BUILDINGS, DAYTIME, Loads


class Weights(NamedTuple):
    """A departure of one standard deviation between real years costs its weight squared."""

    year: float
    month: float = 0.0
    distribution: float = 0.0  # of the days within each month
    week: float = 0.0  # of the year's sum over the days of the week


class Measure(NamedTuple):
    unit: str
    days: Floats
    weights: Weights
    trifle: float  # a negligible difference in the year's sum; see `costs`
    is_mean: bool = False  # whether people quote its mean rather than its sum


MEANS = {
    "dry bulb": ("dry_bulb_mean", "°C", Weights(10, 3.5, 0.7)),
    "daily maximum": ("dry_bulb_max", "°C", Weights(3, 1, 0.4)),
    "daily minimum": ("dry_bulb_min", "°C", Weights(3, 1, 0.4)),
    "dew point": ("dew_point_mean", "°C", Weights(5, 1.2, 0.5)),
    "wind speed": ("wind_speed_mean", "m/s", Weights(5, 1, 0.4)),
    "relative humidity": ("relative_humidity_mean", "%", Weights(3, 0.5)),
    "cloud": ("cloud_mean", "tenths", Weights(3, 0.5)),
    "daytime cloud": ("daytime_cloud_mean", "tenths", Weights(3, 0.5)),
}
RADIATION = {
    "global radiation": ("ghi", Weights(15, 2, 0.7)),
    "direct normal radiation": ("dni", Weights(6, 1, 0.5)),
}
DEGREE_DAYS = {  # by base, in °C
    "heating": {10: Weights(5), 14: Weights(5), 18: Weights(12, 0.7)},
    "cooling": {10: Weights(5), 18: Weights(12, 0.7), 22: Weights(5)},
}
INDOOR_HUMIDITIES = (7, 9, 12)  # g/kg
DRY_AIR = 5  # g/kg
PEAK_SHARES = (0.02, 0.004)  # of all hours
SPELL_DAYS = (3, 5)
SPELL_SHARE = 0.05  # of all days
PEAK_LOAD_SHARE = 0.02  # of all days
MIN_PRECIPITATION_COVERAGE = 0.9  # of all hours: with less, precipitation is not matched

LOAD = Weights(8, 0.4)
WEEKDAY_LOAD = Weights(10, 0.4, week=5)  # real buildings of this kind close on some days
MOISTURE = Weights(4, 0.3)
RAIN = Weights(2, 0.3)
EXTREME = Weights(2.5)


def air_measures(weather: Weather, daily: Mapping[str, Floats]) -> dict[str, Measure]:
    """The measures that stay the same when a day moves in date."""
    means = {
        name: Measure(unit, daily[index], weights, trifle=10, is_mean=True)
        for name, (index, unit, weights) in MEANS.items()
    }
    dry_bulb = daily["dry_bulb_mean"]
    degree_days = {
        f"{kind} degree days, base {base} °C": Measure(
            "K·d", count(dry_bulb, base), weights, trifle=5
        )
        for kind, count in (("heating", heating), ("cooling", cooling))
        for base, weights in DEGREE_DAYS[kind].items()
    }
    measures = means | degree_days | _extremes(weather, dry_bulb) | _moisture(weather)
    precipitation = weather.by_day("precipitation")
    if np.isfinite(precipitation).mean() >= MIN_PRECIPITATION_COVERAGE:
        measures["precipitation"] = Measure("mm", np.nansum(precipitation, 1), RAIN, trifle=5)
    return measures


def sun_measures(weather: Weather, loads: Loads) -> dict[str, Measure]:
    """The measures that follow the sun, and so change when a day moves in date."""
    measures = {
        name: Measure("kWh/m²", weather.by_day(variable).sum(1) / 1000, weights, trifle=3)
        for name, (variable, weights) in RADIATION.items()
    }
    for name, days in by_load(loads.heating, loads.cooling).items():
        weights = WEEKDAY_LOAD if "office" in name else LOAD
        measures[name] = Measure("kWh/m²", days, weights, trifle=0.2)
    for kind, peaks in (("heating", loads.peak_heating), ("cooling", loads.peak_cooling)):
        name = f"peak {kind} beyond the {PEAK_LOAD_SHARE:.0%} level"
        measures[name] = Measure("W/m²·d", _beyond(peaks.mean(0), PEAK_LOAD_SHARE), EXTREME, 0.5)
    return measures


def by_load(heating: Floats, cooling: Floats) -> dict[str, Floats]:
    """Each building's row, under the name of that load's measure."""
    return {
        f"{building}, {kind}": row
        for kind, rows in (("heating", heating), ("cooling", cooling))
        for building, row in zip(BUILDINGS, rows, strict=True)
    }


def _extremes(weather: Weather, dry_bulb: Floats) -> dict[str, Measure]:
    """Peaks and spells, each as its excess over a high quantile of the record (`_beyond`).

    A spell is a centred running mean of the daily mean dry bulb.
    """
    measures = {}
    for kind, sign in (("hot", 1), ("cold", -1)):
        for share in PEAK_SHARES:
            excess = _beyond(sign * weather.by_day("dry_bulb"), share).sum(1)
            name = f"{kind} hours beyond the {100 * share:g}% level"
            measures[name] = Measure("K·h", excess, EXTREME, trifle=2)
        for days in SPELL_DAYS:
            spell = np.mean([np.roll(dry_bulb, lag - days // 2) for lag in range(days)], axis=0)
            name = f"{kind} spells of {days} days beyond the {SPELL_SHARE:.0%} level"
            measures[name] = Measure("K·d", _beyond(sign * spell, SPELL_SHARE), EXTREME, 0.5)
    return measures


def _moisture(weather: Weather) -> dict[str, Measure]:
    """Latent loads: daily sums of the outdoor humidity ratio above or below a level, in g/kg·h."""
    ratio = 1000 * psychrometrics.humidity_ratio(weather["dew_point"], weather["pressure"])
    ratio = ratio.reshape(-1, 24)
    amounts = {f"moisture below {DRY_AIR} g/kg": (np.maximum(DRY_AIR - ratio, 0), MOISTURE)}
    for level in INDOOR_HUMIDITIES:
        excess = np.maximum(ratio - level, 0)
        amounts[f"moisture above {level} g/kg"] = (excess, MOISTURE)
        amounts[f"daytime moisture above {level} g/kg"] = (excess[:, DAYTIME], WEEKDAY_LOAD)
    return {
        name: Measure("g/kg·h", hours.sum(1), weights, trifle=20)
        for name, (hours, weights) in amounts.items()
    }


def _beyond(values: Floats, share: float) -> Floats:
    """max(x − q, 0), where q is the level that a fraction `share` of the values exceed."""
    return np.maximum(values - np.quantile(values, 1 - share), 0)
