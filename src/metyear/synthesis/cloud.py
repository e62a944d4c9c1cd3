"""ADJUST for cloud cover (Arens et al. 1980, section 2.4.2; `air` has the full citation).

Most hours are clear or overcast, and a shift or a factor would remove one of those two classes. So
single hours move by whole tenths instead. With N the total cover in whole tenths:

    N′ = clip(floor(N + s + u + p), 0, 10)

p is the month's *push*, found by bisection, and u is `fitting.scatter`, uniform from 0 to 1. So a
push of 0.3 raises three in ten of the partly cloudy hours by one tenth, evenly through the month.
s is +√d in an overcast spell and −√d in a clear one, where d is the hours to the spell's nearer
end, so spells change last and from their ends. With precipitation, a negative p is min(p + 3, 0).

The paper moves an equal number of hours in each class of cover. This moves an equal fraction.
"""

from collections.abc import Callable

import numpy as np

from metyear.core.arrays import Bools, Floats, round_half_up
from metyear.core.normals import Normals
from metyear.core.weather import UNLIMITED_CEILING, Flag, Weather
from metyear.record.normals import Months
from metyear.synthesis.fitting import scatter

OVERCAST = 10
MAX_SPELL_DEPTH = 100  # hours; any hour further inside a spell counts as this far
STRONGEST_PUSH = 24.0  # clears the deepest overcast, with rain
BISECTION_STEPS = 18
RAIN_RESISTANCE = 3.0  # the push that a wet hour withstands before it starts to clear
LEAST_FOR_RAIN = 3  # tenths
LEAST_FOR_CEILING = 6  # tenths: more than half the sky
PRECIPITATION_VARIABLES = ("precipitation", "rain", "snow")


def adjust_cloud(weather: Weather, normals: Normals, months: Months) -> Weather:
    """Meet a mean for all hours, for the daytime or both, in whole tenths.

    Given only a daytime mean, the nights get the same push as the days.
    """
    if "cloud_total" not in weather or not ("cloud" in normals or "daytime_cloud" in normals):
        return weather
    pushed = _pushing(weather)
    push: Floats = np.zeros(len(weather))
    settled = np.zeros(len(weather), dtype=bool)
    if "daytime_cloud" in normals:
        settled = weather.sun.daytime
        push = _bisect(
            lambda trial: months.daytime_mean(pushed(trial), settled),
            normals["daytime_cloud"],
            months,
        )
    if "cloud" in normals:
        others = _bisect(
            lambda trial: months.mean(pushed(np.where(settled, push, trial))),
            normals["cloud"],
            months,
        )
        push = np.where(settled, push, others)
    return _with_cloud(weather, pushed(push))


def _pushing(weather: Weather) -> Callable[[Floats], Floats]:
    """The function from each hour's push to its cloud."""
    cloud = round_half_up(weather["cloud_total"])
    # Think of a spell as going on beyond the end of the scale, the further the deeper inside it.
    beyond = np.sqrt(_depth(cloud == OVERCAST)) - np.sqrt(_depth(cloud == 0))
    level = cloud + beyond + scatter(len(cloud))
    wet = np.any([weather[name] > 0 for name in PRECIPITATION_VARIABLES], axis=0)
    resistance = RAIN_RESISTANCE * wet
    return lambda push: np.floor(level + push - push.clip(-resistance, 0)).clip(0, OVERCAST)


def _depth(spell: Bools) -> Floats:
    """How many hours of a spell lie between each of its hours and its nearer end."""
    hours = np.arange(len(spell), dtype=float)
    before = np.maximum.accumulate(np.where(spell, -np.inf, hours))
    after = np.minimum.accumulate(np.where(spell, np.inf, hours)[::-1])[::-1]
    return (np.minimum(hours - before, after - hours) - 1).clip(0, MAX_SPELL_DEPTH)


def _bisect(measure: Callable[[Floats], Floats], target: Floats, months: Months) -> Floats:
    """The hourly push, constant within each month, whose `measure` is nearest to `target`."""
    push, step = np.zeros(12), STRONGEST_PUSH
    best, least = push, np.full(12, np.inf)
    for _ in range(BISECTION_STEPS):
        miss = np.nan_to_num(target - measure(push[months.of_hour]))
        best, least = np.where(np.abs(miss) < least, push, best), np.minimum(np.abs(miss), least)
        step /= 2
        push = push + step * np.sign(miss)
    return best[months.of_hour]


def _with_cloud(weather: Weather, total: Floats) -> Weather:
    """Take a new total cover, and keep all else about the sky consistent with it."""
    source = weather["cloud_total"]
    new = {"cloud_total": total}
    for name in ("cloud_opaque", "cloud_low"):
        if name in weather:
            new[name] = round_half_up(total * _share(weather[name], source))
    cleared = total < round_half_up(source)
    for name in PRECIPITATION_VARIABLES:
        if name in weather:
            stopped = cleared & (total < LEAST_FOR_RAIN) & (weather[name] > 0)
            new[name] = np.where(stopped, 0, weather[name])
    if "ceiling" in weather:
        new["ceiling"] = _ceiling(weather["ceiling"], source, total)
    return weather.with_values(Flag.ADJUSTED, **new)


def _share(part: Floats, total: Floats) -> Floats:
    """The share of each hour's cloud that is `part`; the usual share for a clear hour."""
    cloudy = (total > 0) & ~np.isnan(part)
    usual = part[cloudy].sum() / total[cloudy].sum() if cloudy.any() else 1.0
    return np.where(total > 0, part / np.where(cloudy, total, 1), usual + 0 * part).clip(0, 1)


def _ceiling(ceiling: Floats, source: Floats, total: Floats) -> Floats:
    """No ceiling where the sky has opened, and the usual one where it has closed."""
    had, has = round_half_up(source) >= LEAST_FOR_CEILING, total >= LEAST_FOR_CEILING
    opened = ~has & (total < round_half_up(source)) & ~np.isnan(ceiling)
    closed = has & ~had & (ceiling >= UNLIMITED_CEILING)
    heights = ceiling[ceiling < UNLIMITED_CEILING]
    usual = np.median(heights) if len(heights) else UNLIMITED_CEILING
    return np.select([opened, closed], [UNLIMITED_CEILING, usual], ceiling)
