import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.stats import rankdata

from metyear.selection.fs import fs_statistic


def test_a_worked_case():
    # Own distribution 1/4, 2/4, 3/4; long term 1/7, 2/7, 3/7 and 4/7, 5/7, 6/7.
    gaps = [3 / 28, 6 / 28, 9 / 28]
    assert fs_statistic(np.array([[3.0, 1, 2], [4, 6, 5]])) == pytest.approx([np.mean(gaps)] * 2)


@given(arrays(float, (4, 9), elements=st.integers(0, 6)), st.booleans())
def test_ties_are_ranked_as_scipy_ranks_them(days, ties_once):
    long_term = rankdata(days, method="max").reshape(days.shape) / (days.size + 1)
    gaps = np.abs(rankdata(days, method="max", axis=1) / 10 - long_term)
    expected = [
        gap[np.unique(row, return_index=True)[1]].mean() if ties_once else gap.mean()
        for row, gap in zip(days, gaps, strict=True)
    ]
    assert fs_statistic(days, ties_once) == pytest.approx(expected)
