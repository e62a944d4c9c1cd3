from itertools import product

import numpy as np
import pytest

from metyear.selection.matched.search import Options, search


def options(month, random, firsts):
    count = len(firsts)
    return Options(
        month=month,
        days=7,
        firsts=np.array(firsts),
        in_place=np.arange(count) == 0,
        cost=random.random(count),
        **{k: random.normal(size=(count, 2)) for k in ("yearly", "monthly", "opening", "closing")},
    )


def cost(slots, rows):
    def chosen(field):
        return np.array([getattr(slot, field)[row] for slot, row in zip(slots, rows, strict=True)])

    if np.diff(np.sort(chosen("firsts"))).min() < 7:
        return np.inf
    months = chosen("monthly").reshape(2, -1, 2).sum(1)
    steps = chosen("opening") - np.roll(chosen("closing"), 1, axis=0)
    squared = (chosen("yearly").sum(0), months, steps)
    return chosen("cost").sum() + sum((part**2).sum() for part in squared)


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_what_trying_everything_finds(seed):
    random = np.random.default_rng(seed)
    slots = [options(i // 2, random, 7 * i + np.array([0, -3, 3, 365, 370])) for i in range(4)]
    best = min(product(range(5), repeat=4), key=lambda rows: cost(slots, rows))
    assert tuple(search(slots)) == best


def test_ties_go_to_the_earlier_row():
    flat = np.zeros((3, 2))
    slots = [
        Options(0, 7, 7 * i + 365 * np.arange(3), np.ones(3, bool), flat[:, 0], *[flat] * 4)
        for i in range(8)
    ]
    assert search(slots) == [0] * 8
