"""The one form that all of metyear's own solar estimates take: a logistic curve of a sum."""

from collections.abc import Mapping

import numpy as np

from metyear.core.arrays import Floats, Values

CEILING = 1.1  # clean air or a bright cloud can outdo the clear-sky model

Terms = Mapping[str, Values]
Weights = Mapping[str, float]


def logistic(score: Floats) -> Floats:
    return CEILING / 2 * (1 + np.tanh(score / 2))


def predict(terms: Terms, weights: Weights) -> Floats:
    """A value between 0 and `CEILING` for each hour."""
    return logistic(np.asarray(sum(weights[name] * term for name, term in terms.items())))
