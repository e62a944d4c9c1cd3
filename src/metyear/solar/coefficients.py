"""The fitted weights wᵢ of metyear's own models. `regression` gives the equation.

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
        "constant": 2.304,
        "cover": -1.732,
        "deck": -0.986,
        "lasting deck": -0.618,
        "thin cloud": 2.606,
        "precipitation": -0.611,
        "low ceiling": -0.718,
        "warming × cover": 0.574,
        "warmth × deck": 0.317,
        "dry hour × deck": 0.295,
        "dry bulb × deck": 0.52,
        "snow cover": 0.728,
        "year's thin share × cover": 1.147,
        "year often clear × no deck": -1.68,
        "year seldom partly cloudy × deck": -2.074,
        "year mostly overcast × deck": 1.168,
        "year mostly overcast × dry day × deck": 0.911,
        "year's dampness by cloud": -0.518,
        "year's dampness of overcast × deck": 1.846,
    },
    ghi_from_air={
        "constant": 0.042,
        "sun height": -0.57,
        "warming": 0.754,
        "warmth": 0.642,
        "dry hour": 0.467,
        "dry day": 0.935,
        "dry season": 0.781,
        "wide range": 0.639,
        "snow cover": 0.718,
        "tropical": 0.781,
    },
    beam_of_measurement={
        "constant": -5.882,
        "index": 12.066,
        "root of index": -4.893,
        "sun height": 1.108,
        "index × sun height": -1.764,
        "low sun": -0.823,
        "humid haze": -0.272,
        "index around": 0.977,
        "unsteady": 4.009,
        "index × unsteady": -4.774,
    },
    beam_of_estimate={
        "constant": -11.93,
        "index": -6.175,
        "root of index": 19.716,
        "sun height": -1.932,
        "index × sun height": 2.614,
        "low sun": -0.819,
        "humid haze": -0.335,
        "index around": -0.481,
        "unsteady": 6.894,
        "index × unsteady": -14.5,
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
        "constant": 0.296,
        "cover": -0.486,
        "overcast": 0.595,
        "cover seen in the radiation": 1.532,
    },
)
