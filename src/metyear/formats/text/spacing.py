"""How far apart reports are."""

import numpy as np

from metyear.core.arrays import Ints

HOUR = 3600
BLOCK = 25
STEADY = 6  # equal gaps in a row


def usual_step(seconds: Ints) -> Ints:
    """The spacing around each of these times, in any order; an hour if there is only one.

    A logger's rate may change along a file, so it is the spacing of a steady stretch, and
    elsewhere the median over a block of neighbours.
    """
    gaps = np.diff(seconds)
    if (gaps <= 0).any():
        if (gaps >= 0).all():  # in order but for repeats, which needs no sorting
            new = np.append(True, gaps > 0)
            return usual_step(seconds[new])[np.cumsum(new) - 1]
        distinct, position = np.unique(seconds, return_inverse=True)
        return usual_step(distinct)[position]
    if (gaps == gaps[:1]).all():
        return np.full(len(seconds), gaps[0] if len(gaps) else HOUR)
    gaps = np.pad(gaps, (1, -len(seconds) % BLOCK), mode="symmetric")
    medians = np.repeat(np.sort(gaps.reshape(-1, BLOCK), axis=1)[:, BLOCK // 2], BLOCK)
    lengths = np.diff(np.flatnonzero(np.diff(gaps, prepend=0)), append=len(gaps))
    steady = np.repeat(lengths >= STEADY, lengths)
    return np.where(steady, gaps, medians)[: len(seconds)]
