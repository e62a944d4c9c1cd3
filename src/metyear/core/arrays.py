"""Names for the kinds of NumPy array in use, and the few helpers that NumPy lacks."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]
Values: TypeAlias = Floats | float


def round_half_up(values: Values) -> Floats:
    """Round to whole numbers, halves upward, as the older weather formats do."""
    # The nudge keeps 36.5 from landing on 36.49999999 after a change of unit.
    return np.floor(np.asarray(values) + 0.5 + 1e-9)


def daily_sum(hourly: Floats | Bools) -> Floats:
    return np.einsum("dh->d", hourly.reshape(-1, 24), dtype=float)  # far faster than sum(1)


def runs(mask: Bools) -> tuple[Ints, Ints]:
    """The first index and the length of each run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]
