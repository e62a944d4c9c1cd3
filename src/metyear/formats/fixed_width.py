"""Fixed-width text, decoded a column at a time from a table of fields."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metyear.core.arrays import Floats
from metyear.core.units import Unit

Grid = NDArray[np.uint8]  # a row of characters for each line


class Field(NamedTuple):
    """A number in columns `first` to `last`, counted from 1."""

    first: int
    last: int
    scale: float = 1.0  # of one count, in `unit`
    missing: tuple[float, ...] = ()  # codes, before scaling
    unit: Unit = Unit("SI")


def to_grid(data: bytes, width: int) -> Grid:
    """The lines that are not blank, cut or padded to `width`."""
    lines = [line[:width].ljust(width) for line in data.splitlines() if line.strip(b" \t\x1a")]
    return np.frombuffer(b"".join(lines), dtype=np.uint8).reshape(-1, width)


def numbers(cells: Grid) -> Floats:
    """Each row as a signed decimal number; NaN if it is blank or holds anything else."""
    value, divisor = np.zeros(len(cells)), np.ones(len(cells))
    started, ended, digits, point, negative, bad = np.zeros((6, len(cells)), dtype=bool)
    for char in np.ascontiguousarray(cells.T):
        digit = char - np.uint8(ord("0"))
        is_digit, is_blank, is_point = digit < 10, char == ord(" "), char == ord(".")
        is_sign = ((char == ord("-")) | (char == ord("+"))) & ~started
        bad |= ~is_blank & (ended | ~(is_digit | is_sign | (is_point & ~point)))
        value = np.where(is_digit, value * 10 + digit, value)
        divisor[is_digit & point] *= 10
        negative |= char == ord("-")
        ended |= is_blank & started
        started |= ~is_blank
        digits |= is_digit
        point |= is_point
    return np.where(digits & ~bad, np.where(negative, -value, value) / divisor, np.nan)


def decode(grid: Grid, fields: Mapping[str, Field]) -> dict[str, Floats]:
    """Every field of every line, in SI units."""
    decoded = {}
    for name, field in fields.items():
        counts = numbers(grid[:, field.first - 1 : field.last])
        counts[np.isin(counts, field.missing)] = np.nan
        decoded[name] = field.unit.to_si(counts / (1 / field.scale))  # 3 / 10 is 0.3; 3 × 0.1 not
    return decoded
