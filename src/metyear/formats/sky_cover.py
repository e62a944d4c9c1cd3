"""Cloud, from the cover codes and layers that NOAA's formats share (ISD format document)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.units import OKTA

LOW_CLOUD_BASE = 2000.0  # m
OBSCURED = 9
THIN = (11, 14, 17)
# Codes 0 to 8 are eighths, 9 is obscured and 10 partly so, which says nothing of the cloud.
# Then come scattered, broken and overcast, each as thin, plain and dark.
EIGHTHS = (*range(9), 8, np.nan, 4, 4, 4, 7, 7, 7, 8, 8, 8)
# A summation's class: clear, few, scattered, broken, overcast, obscured, partly obscured.
CLASS_CODES = (0, 2, 4, 7, 8, OBSCURED, 10)
CLASS_LEAST = (0, 1, 1, 5, 8, 8, np.nan)  # eighths; "scattered" took in "few" until 1996
CONTRACTIONS = {"CLR": 0, "SKC": 0, "FEW": 2, "SCT": 4, "BKN": 7, "OVC": 8, "VV": OBSCURED, "X": 10}
# The genera in ISD's order, as 0 for cirrus, 1 for stratus and 2 for any other.
GENUS_TYPES = (0, 0, 0, 2, 2, 2, 2, 1, 2, 2, np.nan, np.nan, 2, 1, 2, 2, 2, 2, 2, 2, 0, 0, 1, 2)


class Layer(NamedTuple):
    """One layer in every report: its cover code, and its base in m."""

    code: Floats
    base: Floats


def look_up(table: Sequence[float], codes: Floats) -> Floats:
    """Each code's entry; NaN for a code that the table lacks."""
    known = (codes >= 0) & (codes < len(table))
    return np.array([*table, np.nan])[np.where(known, codes, len(table)).astype(np.intp)]


def tenths(codes: Floats) -> Floats:
    return look_up([OKTA.to_si(float(eighths)) for eighths in EIGHTHS], codes)


def summation_code(sky_class: Floats, code: Floats) -> Floats:
    """The cover up to a layer. Some sources code the layer's own share, which the class belies."""
    use_class = np.isnan(code) | (code < look_up(CLASS_LEAST, sky_class))
    return np.where(use_class, look_up(CLASS_CODES, sky_class), code)


def cloud(total_code: Floats, opaque_code: Floats, layers: Sequence[Layer]) -> dict[str, Floats]:
    """Total, opaque and low cover in tenths.

    Airport reports give each layer with all that lies below it, so the largest is the total.
    """
    largest, solid, low = np.full((3, len(total_code)), np.nan)
    any_low, any_base = np.zeros((2, len(total_code)), dtype=bool)
    any_thin = np.isin(total_code, THIN)
    for code, base in layers:
        cover = tenths(code)
        thin = (code == THIN[0]) | (code == THIN[1]) | (code == THIN[2])
        is_low = (base < LOW_CLOUD_BASE) | (code == OBSCURED)
        largest = np.fmax(largest, cover)
        solid = np.fmax(solid, np.where(thin, 0.0, cover))
        low = np.fmax(low, np.where(is_low, cover, np.nan))
        any_thin |= thin
        any_low |= is_low
        any_base |= ~np.isnan(base)

    stated, opaque = tenths(total_code), tenths(opaque_code)
    total = np.where(np.isnan(stated), largest, stated)
    opaque = np.where(np.isnan(opaque) & any_thin, np.nan_to_num(solid), opaque)
    low[(any_base & ~any_low) | (total == 0)] = 0.0
    low[total_code == OBSCURED] = 10.0
    return {
        "cloud_total": total,
        "cloud_opaque": np.where(opaque > total, total, opaque),
        "cloud_low": np.where(low > total, total, low),
    }
