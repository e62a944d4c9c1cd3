"""Global radiation by metyear's own fit (see `regression`), calibrated to any measured hours."""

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
# Wh/m², for each element of z in `_calibrated`. They shrink the correction toward none when few
# hours are measured: with 20 kWh/m² in the check hours, half of a constant bias is removed.
RIDGE_PENALTIES = np.array([20e3, 20e3, 20e3, 60e3, 60e3])
CORRECTION_RANGE = (0.6, 1.5)
ERROR_PERSISTENCE_HOURS = 2.5  # the time constant with which an hour's error decays


def estimate_ghi(weather: Weather, wanted: Bools, clear: Floats, fitted: Coefficients) -> Floats:
    """The weather's ghi in W/m², with estimates in the `wanted` sunlit hours.

    The estimate is y × `clear`, the clear-sky ghi. y comes from `cloud_terms` in hours that have
    a total cloud cover, and from `air_terms` in the others.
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
    """The measured hours for calibration: those next to a gap, and an even sample of all."""
    checks = known & (np.roll(gaps, 1) | np.roll(gaps, -1))
    hours = np.flatnonzero(known)
    sample = np.linspace(0, len(hours) - 1, min(len(hours), CALIBRATION_HOURS), dtype=int)
    checks[hours[sample]] = True
    return checks


def _calibrated(daylight: Daylight, estimate: Floats, is_check: Bools, clear: Floats) -> Floats:
    """Correct the estimate G with the measured ghi M of the check hours, all in W/m².

    First remove the bias. With N the total cover from 0 to 1 (0.6 if missing), θ = 2π × days
    since 1 January / 365, and sums over the check hours:

        z = (1, μ − 0.6, N − 0.6, cos θ, sin θ)
        (Σ G z zᵀ + diag(RIDGE_PENALTIES)) a = Σ (M − G) z,  solved for a
        G₁ = G × clip(1 + a·z, 0.6, 1.5)

    Then make each gap join its measured neighbours. With C the clear-sky ghi, Δt the hours to the
    nearest check hour, and e = (M − G₁) / (C + 20) interpolated linearly between check hours:

        result = clip(G₁ + C e exp(−Δt / 2.5), 0.03 C, 1.2 C)
    """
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
    moments = np.einsum("ih,jh,h->ij", tried, tried, estimate[is_check]) + np.diag(RIDGE_PENALTIES)
    shortfall = np.einsum("ih,h->i", tried, measured - estimate[is_check])
    factor = 1 + np.einsum("i,ih->h", np.linalg.solve(moments, shortfall), terms)
    estimate = estimate * np.clip(factor, *CORRECTION_RANGE)

    checks = daylight.hours[is_check]
    error = (measured - estimate[is_check]) / (clear[is_check] + series.DIM)
    nearness = np.exp(-series.hours_from(checks, daylight.hours) / ERROR_PERSISTENCE_HOURS)
    estimate += clear * np.interp(daylight.hours, checks, error) * nearness
    return np.clip(estimate, 0.03 * clear, 1.2 * clear)
