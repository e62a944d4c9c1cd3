"""How far apart reports are."""

import numpy as np

from metyear.core.arrays import Ints

HOUR = 3600
BLOCK = 25


def usual_step(seconds: Ints) -> Ints:
    """The spacing around each of these times, in any order; an hour if there is only one.

    It is the median over a block of neighbours, as a logger's rate may change along a file.
    """
    in_order = (np.diff(seconds) > 0).all()
    distinct, position = (seconds, None) if in_order else np.unique(seconds, return_inverse=True)
    if len(distinct) < 2:
        return np.full(len(seconds), HOUR)
    gaps = np.pad(np.diff(distinct), (1, -len(distinct) % BLOCK), mode="symmetric")
    steps = np.repeat(np.sort(gaps.reshape(-1, BLOCK), axis=1)[:, BLOCK // 2], BLOCK)
    return steps[: len(seconds)] if position is None else steps[position]
