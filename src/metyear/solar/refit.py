"""Carry radiation over to another sun, another sky or another monthly total."""

from collections.abc import Callable

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Floats, Ints, daily_sum
from metyear.core.errors import MetyearError
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.clear_sky import clear_dni, clear_ghi
from metyear.solar.daylight import Daylight

SKY = ("cloud_total", "cloud_opaque", "dew_point")
CLEAREST = 1.05  # of the clear sky: what an hour tends to as its cloud goes
BRIGHTEST = 1.1  # of the clear sky: what scaling tends to, unless the target needs more
MOST_TRANSMITTED = 0.9  # of the extraterrestrial
MET = 0.02  # kWh/m² a day


def refit_radiation(source: Weather, target: Weather) -> Weather:
    """`target`, with `source`'s radiation carried over to its own sun, cloud and water vapour.

    The two hold the same air, hour for hour. Each hour keeps its share of the clear sky, moved
    as far as its change of cloud warrants. An hour in which nothing differs is left as it is.
    """
    changed = np.repeat(source.dates != target.dates, 24) | (_position(source) != _position(target))
    for name in SKY:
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
        # Light that the source's hour did not have is shared by its cloud, if it was dim or dark.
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
    headroom = np.maximum(BRIGHTEST, series.ratio(1.05 * targets, cloudless, 0.0))
    top = np.minimum(headroom[month] * clear, MOST_TRANSMITTED * daylight.extraterrestrial)
    top = np.maximum(top, np.minimum(BRIGHTEST * old, daylight.extraterrestrial))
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
    """From 0 to 1, with thin cloud counted as half."""
    total, opaque = daylight.at(weather["cloud_total"]), daylight.at(weather["cloud_opaque"])
    return np.nan_to_num(np.fmax(total, opaque) + np.fmin(total, opaque), nan=10.0) / 20


def _usual_global(cover: Floats) -> Floats:
    """The mean share of the clear sky's global under that cover.

    It is straighter than single hours show, so that moving many hours by a tenth changes a month
    as much as real months differ: about 0.06 of the clear sky for each tenth.
    """
    return 1 - 0.3 * cover - 0.25 * cover**2


def _usual_beam(cover: Floats) -> Floats:
    return 0.95 - 0.75 * cover - 0.17 * cover**2


def _beam_at(index: Floats) -> Floats:
    """The mean share of the clear sky's beam, at that share of its global."""
    return np.interp(index, [0, 0.3, 0.5, 0.7, 1], [0.001, 0.02, 0.12, 0.38, 0.92])


def _follow(values: Floats, clear: Floats, before: Floats, after: Floats) -> Floats:
    """Move radiation as its expected share of the clear sky goes from `before` to `after`.

    It falls in proportion toward darkness, and rises in proportion toward the clear sky.
    """
    room = np.maximum(CLEAREST * clear - values, 0)
    return np.where(
        after < before,
        values * after / before,
        values + room * (after - before) / (CLEAREST - before),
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
    """Multiply each hour's odds between darkness and its `top` by one factor for each month."""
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
    missed = moved & (np.abs(achieved - targets) > MET)
    too_bright = moved & ~missed & (targets > BRIGHTEST * cloudless + MET)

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
