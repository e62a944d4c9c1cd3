"""`matched`: real pieces, chosen jointly so that the year behaves as the whole record does.

The method is metyear's own and is not published. `days` measures every day (`measures`,
`buildings`), `aims` sets the long-term targets, `slots` lists the candidates for each part of the
year, `costs` scales their departures from the targets, and `search` minimises the total cost.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from metyear.core import calendar
from metyear.core.files import Row
from metyear.core.pieces import Piece
from metyear.selection.base import Request, Selection
from metyear.selection.matched.aims import aim
from metyear.selection.matched.costs import priced
from metyear.selection.matched.days import DayPool, gather
from metyear.selection.matched.search import search
from metyear.selection.matched.slots import Slot, make_slots

Choice = tuple[Slot, int]  # a slot, and the row of the candidate that fills it
SCORED = ("dry bulb", "global radiation", "dew point", "wind speed")


def select(request: Request) -> Selection:
    """The pieces, and a table of every measure in the long term and in the year that they make.

    A piece's score is how unusual it is for its dates: the root mean square of its departures in
    dry bulb, global radiation, dew point and wind, in standard deviations. A typical year needs
    some unusual weeks.
    """
    source = request.sources[0]
    pool = gather(source, request.place)
    shares, aimed, warnings = aim(pool, request.targets, request.place)
    slots = make_slots(pool, shares)
    choices = list(zip(slots, search(priced(pool, slots, aimed)), strict=True))
    pieces = [_piece(pool, run, source.id) for run in _unbroken_runs(pool, choices)]
    return Selection(pieces, _table(pool, choices), warnings)


def _unbroken_runs(pool: DayPool, choices: list[Choice]) -> list[list[Choice]]:
    """Neighbours that followed each other in the record make one piece."""
    offsets = [pool.serial[slot.firsts[row]] - slot.start for slot, row in choices]
    edges = [0, *(np.flatnonzero(np.diff(offsets)) + 1), len(choices)]
    return [choices[start:end] for start, end in pairwise(edges)]


def _piece(pool: DayPool, run: Sequence[Choice], station: str) -> Piece:
    columns = [list(pool.measures).index(name) for name in SCORED]
    departures = np.sum([slot.sums[row, columns] for slot, row in run], axis=0)
    variances = np.sum([slot.sums[:, columns].var(0) for slot, _ in run], axis=0)
    days = sum(slot.days for slot, _ in run)
    warmth, sun = departures[:2] / days
    first, row = run[0]
    move = first.moves[row]
    reason = f"{warmth:+z.1f} K and {sun:+z.1f} kWh/m² a day from the long term"
    if move:
        reason += f"; moved {abs(move)} d {'later' if move > 0 else 'earlier'}"
    score = float(np.sqrt(np.mean(departures**2 / (variances + 1e-6))).round(3))
    return Piece(first.start, days, station, pool.dates[first.firsts[row]], score, reason)


def _table(pool: DayPool, choices: Sequence[Choice]) -> list[Row]:
    targets = np.sum([slot.target for slot, _ in choices], axis=0)
    built = targets + np.sum([slot.sums[row] for slot, row in choices], axis=0)
    days = [calendar.DAYS if measure.is_mean else 1 for measure in pool.measures.values()]
    # The sums are linear predictions, so one that is near zero can come out negative.
    built = np.where(np.equal(days, 1), np.maximum(built, 0), built)
    figures = (np.column_stack([targets, built]) / np.c_[days]).round(2) + 0.0
    return [
        {"measure": name, "unit": measure.unit, "long_term": long_term, "built_year": year}
        for (name, measure), (long_term, year) in zip(
            pool.measures.items(), figures.tolist(), strict=True
        )
    ]
