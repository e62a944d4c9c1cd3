"""metyear's own estimate of global radiation, calibrated to any that was measured."""

from collections.abc import Callable

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Floats
from metyear.core.weather import Weather
from metyear.solar import series
from metyear.solar.air import Air, air_terms
from metyear.solar.coefficients import Coefficients
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms, Weights, predict
from metyear.solar.sky_reports import cloud_terms

CALIBRATION_HOURS = 12_000  # more would only cost time
# The measured radiation, in Wh/m², that half earns each correction: its level, then its change
# with the sun's height, the cloud and the season.
EVIDENCE = np.array([20e3, 20e3, 20e3, 60e3, 60e3])
CORRECTIONS = (0.6, 1.5)
MEMORY = 2.5  # hours for which the model's error lasts


def estimate_ghi(weather: Weather, wanted: Bools, clear: Floats, fitted: Coefficients) -> Floats:
    """The weather's global radiation, with estimates in the `wanted` sunlit hours.

    `clear` is the clear sky's. The estimate rests on cloud reports, or else on the air alone.
    """
    air, ghi = Air(weather), weather["ghi"].copy()
    measured = ~np.isnan(ghi + weather["dry_bulb"])
    has_cloud = ~np.isnan(weather["cloud_total"])
    models: list[tuple[Callable[[Air, Daylight], Terms], Weights, Bools, Bools]] = [
        (cloud_terms, fitted.ghi_from_cloud, wanted & has_cloud, measured & has_cloud),
        (air_terms, fitted.ghi_from_air, wanted & ~has_cloud, measured),
    ]
    for terms, weights, gaps, known in models:
        if gaps.any():
            checks = _checks(known & weather.sun.up, gaps)
            daylight = Daylight.of(weather, gaps | checks)
            estimate: Floats = daylight.at(clear) * predict(terms(air, daylight), weights)
            is_check = checks[daylight.hours]
            if is_check.any():
                estimate = _calibrated(daylight, estimate, is_check, daylight.at(clear))
            ghi[daylight.hours[~is_check]] = estimate[~is_check]
    return ghi


def _checks(known: Bools, gaps: Bools) -> Bools:
    """The measured hours to try the model on: those beside a gap, and a sample of the rest."""
    checks = known & (np.roll(gaps, 1) | np.roll(gaps, -1))
    hours = np.flatnonzero(known)
    sample = np.linspace(0, len(hours) - 1, min(len(hours), CALIBRATION_HOURS), dtype=int)
    checks[hours[sample]] = True
    return checks


def _calibrated(daylight: Daylight, estimate: Floats, is_check: Bools, clear: Floats) -> Floats:
    """Remove the bias that the checks show, then lead each gap's ends into its neighbours."""
    season = 2 * np.pi * calendar.day_index(daylight.weather.dates) / calendar.DAYS
    terms = np.array(
        [
            np.ones(len(daylight)),
            daylight.cos_zenith - 0.6,
            series.or_zero(daylight["cloud_total"] / 10 - 0.6),
            np.cos(season)[daylight.days],
            np.sin(season)[daylight.days],
        ]
    )
    measured, tried = daylight["ghi"][is_check], terms[:, is_check]
    # Equating sums, where least squares would shrink the estimate toward its mean.
    moments = np.einsum("ih,jh,h->ij", tried, tried, estimate[is_check]) + np.diag(EVIDENCE)
    shortfall = np.einsum("ih,h->i", tried, measured - estimate[is_check])
    factor = 1 + np.einsum("i,ih->h", np.linalg.solve(moments, shortfall), terms)
    estimate = estimate * np.clip(factor, *CORRECTIONS)

    checks = daylight.hours[is_check]
    error = (measured - estimate[is_check]) / (clear[is_check] + series.DIM)
    nearness = np.exp(-series.hours_from(checks, daylight.hours) / MEMORY)
    estimate += clear * np.interp(daylight.hours, checks, error) * nearness
    return np.clip(estimate, 0.03 * clear, 1.2 * clear)
