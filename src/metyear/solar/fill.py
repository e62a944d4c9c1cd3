"""Give every hour its radiation and cloud."""

from collections.abc import Sequence

import numpy as np

from metyear.core.errors import MetyearError, suggest
from metyear.core.weather import Flag, Weather
from metyear.solar import published
from metyear.solar.clear_sky import clear_sky
from metyear.solar.daylight import Daylight, Radiation
from metyear.solar.names import MODELS, TITLES


def fill_radiation(
    weather: Weather, model: str = "auto", clearness: Sequence[float] | None = None
) -> Weather:
    """Give every hour that has a dry bulb its three radiation components and its cloud."""
    if model not in MODELS:
        raise MetyearError(f"There is no solar model '{model}'. {suggest(model, MODELS)}")
    numbers = np.ones(12) if clearness is None else np.asarray(clearness, dtype=float)
    present = ~np.isnan(weather["dry_bulb"])
    weather = _fill_cloud(weather)
    daylight = Daylight.of(weather, present)
    if model == "ashrae":
        new = published.ashrae(daylight, numbers)
    elif model == "kimura-stephenson":
        new = published.kimura_stephenson(daylight, numbers)
    else:
        new = published.zhang_huang(daylight)
    if model == "auto":
        ghi, dni, dhi = (daylight[name] for name in Radiation._fields)
        ghi = np.where(np.isnan(ghi), dni * daylight.cos_zenith + dhi, ghi)
        ghi = np.where(np.isnan(ghi), new.ghi, ghi)
        dni = np.where(np.isnan(dni), (ghi - dhi) / daylight.cos_zenith, dni)
        new = daylight.closed(ghi, np.where(np.isnan(dni), published.erbs(daylight, ghi).dni, dni))
    values = {name: daylight.spread(v) for name, v in new._asdict().items()}
    note = f"Radiation is from {TITLES.get(model, 'measurements, where there are any')}."
    return weather.with_values(Flag.MODELLED, present, **values).with_header(solar=note)


def _fill_cloud(weather: Weather) -> Weather:
    daylight = Daylight.of(weather, (weather.sun.cos_zenith > 0.2) & ~np.isnan(weather["ghi"]))
    inferred = np.full(len(weather), 5.0)
    if len(daylight):
        shade = np.clip((1 - daylight["ghi"] / clear_sky(daylight).ghi) / 0.75, 0, 1)
        inferred = np.interp(np.arange(len(weather)), daylight.hours, 10 * shade**0.5).round()
    total, opaque = weather["cloud_total"], weather["cloud_opaque"]
    total = np.where(np.isnan(total), np.fmax(inferred, opaque), total)
    present = ~np.isnan(weather["dry_bulb"])
    return weather.with_values(
        Flag.MODELLED, present, cloud_total=total, cloud_opaque=np.fmin(opaque, total)
    )
