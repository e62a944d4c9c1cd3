"""Fixed-width text, decoded a column at a time from a table of fields."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metyear.core.arrays import Bools, Floats, Ints
from metyear.core.units import Unit

Grid = NDArray[np.uint8]  # a row of characters for each line
RARE = 0.05  # the share of a file's lines below which their length marks them as damaged
BLANK = np.uint8(ord(" "))
POWERS_OF_TEN = 10.0 ** np.arange(256)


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


def find_lines(chars: Grid) -> tuple[Ints, Ints]:
    """Where each line that is not empty starts and stops, less its LF or CRLF."""
    breaks = np.flatnonzero(chars == ord("\n"))
    starts, stops = np.append(0, breaks + 1), np.append(breaks, len(chars))
    starts, stops = starts[stops > starts], stops[stops > starts]
    stops -= chars[stops - 1] == ord("\r")
    return starts[stops > starts], stops[stops > starts]


def cut(chars: Grid, starts: Ints, width: int) -> Grid:
    """A row of `width` characters from each start, with blanks past the end of the text."""
    if (lacking := starts.max(initial=0) + width - len(chars)) > 0:
        chars = np.append(chars, np.full(lacking, BLANK))
    chars.take(starts, mode="clip")  # fills the cache at once; the copy would wait for each row
    # As single items, the rows are copied several times faster than as rows.
    windows = np.ndarray(len(chars) - width + 1, f"V{width}", chars, strides=(1,))
    return windows[starts].view(np.uint8).reshape(-1, width)


def numbers(cells: Grid) -> Floats:
    """Each row as a signed decimal number; NaN if it is blank or holds anything else."""
    chars = np.ascontiguousarray(cells.T)
    digits = chars - np.uint8(ord("0"))
    is_digit, is_point, is_minus = digits < 10, chars == ord("."), chars == ord("-")
    filled = chars != BLANK
    opens = filled.copy()  # the first character of a word
    opens[1:] &= ~filled[:-1]
    allowed = ~filled | is_digit | is_point | (opens & (is_minus | (chars == ord("+"))))
    valid = allowed.all(axis=0) & is_digit.any(axis=0) & (_count(opens) == 1)

    value: np.ndarray = np.zeros(len(cells), dtype=np.int32 if len(chars) < 10 else np.float64)
    for shift, digit in zip(is_digit * np.uint8(9) + np.uint8(1), digits * is_digit, strict=True):
        value *= shift
        value += digit
    result = value.astype(np.float64)
    if is_point.any():
        valid &= _count(is_point) <= 1
        for column in range(1, len(chars)):
            is_point[column] |= is_point[column - 1]
        result /= POWERS_OF_TEN[_count(is_digit & is_point)]
    np.negative(result, out=result, where=is_minus.any(axis=0))
    result[~valid] = np.nan
    return result


def _count(marks: Bools) -> Ints:
    return marks.view(np.uint8).sum(axis=0, dtype=np.uint8)


def scaled(counts: Floats, scale: float) -> Floats:
    """Counts times `scale`, as exactly as may be: 3 / 10 is 0.3, but 3 × 0.1 is not."""
    counts = np.asarray(counts, dtype=np.float64)
    return counts * scale if scale >= 1 else counts / (1 / scale)


def decode(grid: Grid, fields: Mapping[str, Field]) -> dict[str, Floats]:
    """Every field of every line, in SI units."""
    decoded = {}
    for name, field in fields.items():
        counts = numbers(grid[:, field.first - 1 : field.last])
        counts[np.isin(counts, field.missing)] = np.nan
        decoded[name] = field.unit.to_si(scaled(counts, field.scale))
    return decoded


def is_common(lengths: Ints) -> Bools:
    """Whether each length is frequent, or lasts for a day as it does where files were joined."""
    _, kind, counts = np.unique(lengths, return_inverse=True, return_counts=True)
    run = np.cumsum(np.diff(lengths, prepend=-1) != 0)
    return (counts[kind] >= RARE * len(lengths)) | (np.bincount(run)[run] >= 24)
