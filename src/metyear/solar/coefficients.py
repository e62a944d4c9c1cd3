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
        "constant": 2.236,
        "cover": -1.647,
        "deck": -0.785,
        "lasting deck": -0.622,
        "thin cloud": 2.542,
        "precipitation": -0.915,
        "low ceiling": -0.695,
        "warming × cover": 0.558,
        "warmth × deck": 0.055,
        "dry hour × deck": 0.458,
        "dry bulb × deck": 0.533,
        "year's thin share × cover": 0.708,
        "year often clear × no deck": -1.476,
        "year seldom partly cloudy × deck": -2.42,
        "year mostly overcast × deck": 1.2,
        "year's dampness by cloud": -0.615,
        "year's dampness of overcast × deck": 2.666,
    },
    ghi_from_air={
        "constant": 0.063,
        "sun height": -0.596,
        "warming": 0.812,
        "warmth": 0.673,
        "dry hour": 0.399,
        "dry day": 1.085,
        "dry season": 0.77,
        "wide range": 0.664,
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
        "constant": -8.027,
        "index": -0.213,
        "root of index": 10.537,
        "sun height": -3.17,
        "index × sun height": 3.718,
        "index around": -1.265,
        "unsteady": 9.826,
        "index × unsteady": -17.831,
    },
    cloud_by_day={
        "constant": 9.194,
        "index": -7.082,
        "index around": -5.345,
        "root of unsteady": 1.342,
        "sun height": 1.809,
    },
    cloud_by_night={
        "constant": 0.551,
        "cover at dusk and dawn": 8.202,
        "cooling": -1.212,
        "wide range": -2.478,
        "mild": 5.227,
    },
    opaque_share={
        "constant": 0.3,
        "cover": -0.474,
        "overcast": 0.575,
        "cover seen in the radiation": 1.412,
    },
)
