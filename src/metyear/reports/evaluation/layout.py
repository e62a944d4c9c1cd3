"""Numbers and tables as plain text."""

import math
import textwrap
from collections.abc import Iterable, Sequence

WIDTH = 100


def figure(value: float, decimals: int, signed: bool = False) -> str:
    """A number, or a dash for one that is not known. Zero has no sign."""
    if not math.isfinite(value):
        return "-"
    rounded = round(float(value), decimals) + 0.0
    return f"{rounded:{'+' * (signed and rounded != 0)}.{decimals}f}"


def figures(values: Iterable[float], decimals: int, signed: bool = False) -> list[str]:
    return [figure(value, decimals, signed) for value in values]


def table(rows: Sequence[Sequence[str]]) -> str:
    """Labels at the left and figures at the right. A short row is a heading, and sets no width."""
    filled = [row for row in rows if len(row) == max(map(len, rows))]
    widths = [max(map(len, column)) for column in zip(*filled, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    )


def paragraph(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False)


def section(title: str, *blocks: str) -> str:
    return "\n\n".join([f"{title}\n{'=' * len(title)}", *blocks])
