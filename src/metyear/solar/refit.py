"""Adapt radiation to another date, place, cloud cover or monthly mean. The rules are metyear's own.

"Index" is the clear-sky index: radiation divided by that of the clear sky.
"""

from collections.abc import Callable

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Floats, Ints, daily_sum
from metyear.core.errors import MetyearError
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.clear_sky import clear_dni, clear_ghi
from metyear.solar.daylight import Daylight

SKY_VARIABLES = ("cloud_total", "cloud_opaque", "dew_point")
CLOUDLESS_INDEX = 1.05  # the index that an hour approaches as its cloud is removed
MAX_SCALED_INDEX = 1.1  # the index that scaling approaches, unless the target needs more
MAX_CLEARNESS_INDEX = 0.9  # ghi / extraterrestrial
TARGET_TOLERANCE = 0.02  # kWh/m² a day


def refit_radiation(source: Weather, target: Weather) -> Weather:
    """`target`, with `source`'s radiation adapted to its own sun, cloud and water vapour.

    Hour t of `target` comes from hour t of `source`. For ghi and for dni, in W/m², with E the
    source's value and C₀ and C₁ the clear-sky values of the source and the target:

        E₁ = E min(C₁ / C₀, 1) + k max(C₁ − C₀, 0),  k = (E + 20 k₀) / (C₀ + 20)

    k₀ is the usual index under the source's cloud. So an hour keeps its own index, or takes k₀ if
    it was nearly dark. `_follow` then applies the change in cloud. An hour in which nothing
    differs is left as it is.
    """
    changed = np.repeat(source.dates != target.dates, 24) | (_position(source) != _position(target))
    for name in SKY_VARIABLES:
        changed |= (source[name] != target[name]) & ~np.isnan(source[name] + target[name])
    changed &= ~np.isnan(source["ghi"])
    if not changed.any():
        return target

    now = Daylight.of(target, changed)
    then = Daylight.of(source, changed & target.sun.up)
    before, after = _cover(now, source), _cover(now, target)

    def carried(
        name: str, clear_sky: Callable[[Daylight], Floats], usual: Callable[[Floats], Floats]
    ) -> Floats:
        old_clear, clear = now.at(then.spread(clear_sky(then))), clear_sky(now)
        old, expected = now.at(source[name]), usual(before)
        share = (old + series.DIM * expected) / (old_clear + series.DIM)
        moved = old * np.minimum(series.ratio(clear, old_clear, 0.0), 1)
        moved += share * np.maximum(clear - old_clear, 0)
        return _follow(moved, clear, expected, usual(after))

    ghi, dni = carried("ghi", clear_ghi, _usual_global), carried("dni", clear_dni, _usual_beam)
    return _with_radiation(now, changed, ghi, dni)


def scale_radiation(year: Weather, ghi: Floats) -> Weather:
    """Meet twelve monthly means of global radiation, in kWh/m² a day, within physical limits.

    Dull hours change more than bright ones, and the beam follows. A record meets them as the
    long-term means of its eligible months.
    """
    targets = np.asarray(ghi, dtype=float)
    if targets.shape != (12,) or not (np.isfinite(targets) & (targets >= 0)).all():
        raise MetyearError("`ghi` needs twelve monthly means, in kWh/m² a day, none negative.")
    present = ~np.isnan(year["ghi"])
    daylight, counted = Daylight.of(year, present), _counted_days(year)
    month = year.months[daylight.hours] - 1
    days = _by_month(calendar.month_of(year.dates) - 1, counted)
    weights = series.ratio(counted[daylight.days] / 1000, days[month], 0.0)

    def means(values: Floats) -> Floats:
        return _by_month(month, weights * values)

    old, clear = daylight["ghi"], clear_ghi(daylight)
    cloudless = means(clear)
    headroom = np.maximum(MAX_SCALED_INDEX, series.ratio(1.05 * targets, cloudless, 0.0))
    top = np.minimum(headroom[month] * clear, MAX_CLEARNESS_INDEX * daylight.extraterrestrial)
    top = np.maximum(top, np.minimum(MAX_SCALED_INDEX * old, daylight.extraterrestrial))
    new = _scaled(old, top, targets, month, means)
    moved = (np.abs(means(old) - targets) > 1e-4) & (days > 0)

    before, after = (_beam_at(series.ratio(values, clear, 0.0)) for values in (old, new))
    dni = _follow(daylight["dni"], clear_dni(daylight), before, after)
    scaled = _with_radiation(daylight, present & moved[year.months - 1], new, dni)
    return scaled.with_warnings(_doubts(targets, means(new), cloudless, moved))


def _position(weather: Weather) -> tuple[float, ...]:
    place = weather.place
    return place.latitude, place.longitude, place.elevation, place.utc_offset


def _cover(daylight: Daylight, weather: Weather) -> Floats:
    """(total + opaque) / 20, from tenths: cover from 0 to 1, with thin cloud counted as half."""
    total, opaque = daylight.at(weather["cloud_total"]), daylight.at(weather["cloud_opaque"])
    return np.nan_to_num(np.fmax(total, opaque) + np.fmin(total, opaque), nan=10.0) / 20


def _usual_global(cover: Floats) -> Floats:
    """The mean index of ghi under that cover.

    The curve is closer to linear than hourly data are. A change of one tenth in many hours then
    changes a month as much as real months differ: by about 0.06 in the index.
    """
    return 1 - 0.3 * cover - 0.25 * cover**2


def _usual_beam(cover: Floats) -> Floats:
    """The mean index of dni under that cover."""
    return 0.95 - 0.75 * cover - 0.17 * cover**2


def _beam_at(index: Floats) -> Floats:
    """The mean index of dni at that index of ghi."""
    return np.interp(index, [0, 0.3, 0.5, 0.7, 1], [0.001, 0.02, 0.12, 0.38, 0.92])


def _follow(values: Floats, clear: Floats, before: Floats, after: Floats) -> Floats:
    """Change radiation E as its expected index goes from k₀ = `before` to k₁ = `after`.

        E k₁ / k₀                                          if k₁ < k₀
        E + max(1.05 C − E, 0) (k₁ − k₀) / (1.05 − k₀)     otherwise

    C is the clear-sky value.
    """
    room = np.maximum(CLOUDLESS_INDEX * clear - values, 0)
    return np.where(
        after < before,
        values * after / before,
        values + room * (after - before) / (CLOUDLESS_INDEX - before),
    )


def _with_radiation(daylight: Daylight, where: Bools, ghi: Floats, dni: Floats) -> Weather:
    """The weather with this radiation `where` it is asked for: none at all if the sun is down."""
    radiation = daylight.closed(ghi, np.minimum(dni, daylight.beam_limit))
    new = {name: daylight.spread(values) for name, values in radiation._asdict().items()}
    return daylight.weather.with_values(Flag.ADJUSTED, where, **new)


def _by_month(month: Ints, values: Floats | Bools) -> Floats:
    return np.bincount(month, values, 12).astype(float)


def _counted_days(weather: Weather) -> Bools:
    """The whole days of the eligible months."""
    whole = ~np.isnan(daily_sum(weather["ghi"]))
    if len(weather.dates) == calendar.DAYS and whole.all():
        return whole  # a built year's dates say nothing of the record's months
    return whole & weather.eligible


def _scaled(
    values: Floats,
    top: Floats,
    targets: Floats,
    month: Ints,
    means: Callable[[Floats], Floats],
) -> Floats:
    """Scale `values` toward the monthly `targets`, keeping each hour between 0 and its `top`.

        result = top × F q / (F q + 1 − q),  q = value / top

    Bisection finds the factor F of each month.
    """
    share = np.clip(series.ratio(values, top, 0.0), 1e-3, 0.999)
    low, high = np.full(12, -20.0), np.full(12, 20.0)
    for _ in range(26):
        middle = (low + high) / 2
        odds = np.exp(middle)[month] * share
        scaled = top * odds / (odds + 1 - share)
        too_bright = means(scaled) > targets
        low, high = np.where(too_bright, low, middle), np.where(too_bright, middle, high)
    return scaled


def _doubts(targets: Floats, achieved: Floats, cloudless: Floats, moved: Bools) -> list[str]:
    missed = moved & (np.abs(achieved - targets) > TARGET_TOLERANCE)
    too_bright = moved & ~missed & (targets > MAX_SCALED_INDEX * cloudless + TARGET_TOLERANCE)

    def listed(months: Bools, limits: Floats) -> str:
        return ", ".join(
            f"{calendar.MONTH_NAMES[month]} ({targets[month]:.2f} against {limits[month]:.2f})"
            for month in np.flatnonzero(months)
        )

    remedy = "Check the latitude, and that they are in kWh/m² a day."
    doubts = []
    if missed.any():
        doubts.append(
            f"The sun cannot give the `ghi` normals for {listed(missed, achieved)}. {remedy}"
        )
    if too_bright.any():
        doubts.append(
            f"The `ghi` normals are above a cloudless month's for {listed(too_bright, cloudless)}. "
            + remedy
        )
    return doubts
