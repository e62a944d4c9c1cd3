"""The fitted weights of metyear's own solar estimates.

`python -m benchmarks.fit_solar` rewrites the table at the end of this file.
"""

from typing import NamedTuple

from metyear.solar.regression import Weights


class Coefficients(NamedTuple):
    ghi_from_cloud: Weights
    ghi_from_air: Weights
    beam_of_measurement: Weights
    beam_of_estimate: Weights
    cloud_by_day: Weights
    cloud_by_night: Weights
    opaque_share: Weights


FITTED = Coefficients(
    ghi_from_cloud={
        "constant": 2.31,
        "cover": -1.725,
        "deck": -0.892,
        "lasting deck": -0.62,
        "thin cloud": 2.688,
        "precipitation": -0.621,
        "low ceiling": -0.744,
        "warming × cover": 0.58,
        "warmth × deck": 0.305,
        "dry hour × deck": 0.307,
        "dry bulb × deck": 0.441,
        "year's thin share × cover": 1.279,
        "year often clear × no deck": -1.708,
        "year seldom partly cloudy × deck": -2.258,
        "year mostly overcast × deck": 1.19,
        "year mostly overcast × dry day × deck": 0.906,
        "year's dampness by cloud": -0.504,
        "year's dampness of overcast × deck": 1.92,
    },
    ghi_from_air={
        "constant": 0.095,
        "sun height": -0.598,
        "warming": 0.765,
        "warmth": 0.628,
        "dry hour": 0.483,
        "dry day": 0.926,
        "dry season": 0.789,
        "wide range": 0.643,
        "tropical": 0.735,
    },
    beam_of_measurement={
        "constant": -5.096,
        "index": 15.159,
        "root of index": -8.34,
        "sun height": 1.41,
        "index × sun height": -2.256,
        "index around": 0.518,
        "unsteady": 5.617,
        "index × unsteady": -7.067,
    },
    beam_of_estimate={
        "constant": -8.986,
        "index": -2.476,
        "root of index": 13.266,
        "sun height": -2.933,
        "index × sun height": 3.505,
        "index around": -0.837,
        "unsteady": 8.108,
        "index × unsteady": -15.569,
    },
    cloud_by_day={
        "constant": 7.622,
        "index": -6.072,
        "index around": -4.189,
        "root of unsteady": 1.484,
        "sun height": 1.223,
    },
    cloud_by_night={
        "constant": 0.618,
        "cover at dusk and dawn": 7.375,
        "cooling": -0.745,
        "wide range": -1.695,
        "mild": 3.732,
    },
    opaque_share={
        "constant": 0.298,
        "cover": -0.494,
        "overcast": 0.595,
        "cover seen in the radiation": 1.536,
    },
)
