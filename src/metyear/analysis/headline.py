"""A site's figures in summary.csv."""

from metyear.core import degree_days
from metyear.core.files import Row
from metyear.core.weather import Weather


def headline_figures(year: Weather) -> Row:
    """The place, the mean in °C, degree days from daily means, and kWh/m² a year."""
    daily_mean = year.by_day("dry_bulb").mean(1)
    return {
        **{key: getattr(year.place, key) for key in ("name", "latitude", "longitude", "elevation")},
        "dry_bulb": round(year["dry_bulb"].mean(), 2),
        "hdd18": round(degree_days.heating(daily_mean).sum()),
        "cdd18": round(degree_days.cooling(daily_mean).sum()),
        "ghi": round(year["ghi"].sum() / 1000),
    }
