"""Daily values: what selection works on."""

import numpy as np
import pandas as pd

from metyear.core import calendar, psychrometrics
from metyear.core.arrays import Floats
from metyear.core.weather import Weather


def daily_values(weather: Weather) -> dict[str, Floats]:
    """The daily indices, in SI units with radiation in kWh/m². NaN for a day with a hole."""
    values: dict[str, Floats] = {}
    for name in ("dry_bulb", "dew_point", "wind_speed"):
        hours = np.ascontiguousarray(weather.by_day(name).T)  # reduces far faster than by row
        values |= {f"{name}_mean": hours.mean(0), f"{name}_max": hours.max(0)}
        if name != "wind_speed":
            values[f"{name}_min"] = hours.min(0)

    vapour = psychrometrics.saturation_pressure(weather["dew_point"])
    cloud, daytime = weather.by_day("cloud_total"), weather.sun.daytime.reshape(-1, 24)
    counted = daytime | ~daytime.any(1, keepdims=True)  # in the polar night, the whole day
    return values | {
        "relative_humidity_mean": _mean(
            100 * vapour / psychrometrics.saturation_pressure(weather["dry_bulb"])
        ),
        "humidity_ratio_mean": _mean(
            psychrometrics.MASS_RATIO * vapour / (weather["pressure"] - vapour)
        ),
        "pressure_mean": _mean(weather["pressure"]),
        "cloud_mean": cloud.mean(1),
        "daytime_cloud_mean": (cloud * counted).sum(1) / counted.sum(1),
        "ghi_sum": weather.by_day("ghi").sum(1) / 1000,
        "dni_sum": weather.by_day("dni").sum(1) / 1000,
    }


def daily_table(record: Weather) -> pd.DataFrame:
    """A row for each day of a record: its date, its indices, and whether selection may use it.

    `excluded` says why the day's month is not `eligible`.
    """
    months, month_of_day = np.unique(record.dates.astype("datetime64[M]"), return_inverse=True)
    excluded = np.array([record.excluded.get(str(month), "") for month in months], dtype=object)
    return pd.DataFrame(
        {
            "date": record.dates.astype("datetime64[s]"),
            "year": calendar.year_of(record.dates),
            "month": calendar.month_of(record.dates),
            **daily_values(record),
            "eligible": (excluded == "")[month_of_day],
            "excluded": excluded[month_of_day],
        }
    )


def _mean(hourly: Floats) -> Floats:
    return hourly.reshape(-1, 24).mean(1)
