import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metyear.core.units import FAHRENHEIT
from metyear.formats.text.fixed_width import Field, cut, decode, find_lines, numbers, to_grid


@settings(max_examples=200)
@given(st.lists(st.text("0123456789 +-.x", max_size=12), min_size=1, max_size=20))
def test_numbers_agree_with_python(cells):
    grid = np.frombuffer("".join(cell.rjust(12) for cell in cells).encode(), np.uint8)
    valid = re.compile(r" *[-+]?(\d+\.?\d*|\.\d+) *")
    expected = [float(cell) if valid.fullmatch(cell) else np.nan for cell in cells]
    np.testing.assert_array_equal(numbers(grid.reshape(-1, 12)), expected)


def test_fields_are_scaled_and_converted():
    fields = {"speed": Field(1, 3, 0.1, (999,)), "dry_bulb": Field(4, 6, unit=FAHRENHEIT)}
    decoded = decode(to_grid(b"  3 50\r\n\n999\n", 6), fields)
    np.testing.assert_array_equal(decoded["speed"], [0.3, np.nan])
    assert decoded["dry_bulb"] == pytest.approx([10, np.nan], nan_ok=True)


def test_lines_are_found_and_cut():
    chars = np.frombuffer(b"abc\r\n\r\n\nde\nf", np.uint8)
    starts, stops = find_lines(chars)
    assert (starts.tolist(), stops.tolist()) == ([0, 8, 11], [3, 10, 12])
    assert cut(chars, starts, 2).tobytes() == b"abdef "
