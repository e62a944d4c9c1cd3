from metyear.core.files import csv_text
from metyear.core.pieces import Piece
from metyear.selection.base import Selection
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    selection: Selection = job.compute()
    pieces = [piece.to_row() for piece in selection.pieces]
    job.write("selection", csv_text(pieces))
    job.write("candidates", csv_text(selection.candidates or pieces))
    job.keep(pieces=pieces, candidates=selection.candidates)


def load(stored: Stored) -> Selection:
    pieces = [Piece.from_row(row) for row in stored.kept["pieces"]]
    return Selection(pieces, stored.kept["candidates"], stored.kept["warnings"])
