from dataclasses import replace

import pandas as pd

from metyear.building import request
from metyear.core.files import csv_text, write_file
from metyear.selection.methods import METHODS
from metyear.workflow.job import Job


def main(job: Job) -> None:
    fs = pd.read_csv(job.input["fs"], float_precision="round_trip") if "fs" in job.input else None
    selection = METHODS[job.plan.method].select(replace(request(job.sources(), job.plan), fs=fs))
    pieces = [piece.to_row() for piece in selection.pieces]
    write_file(job.output["selection"], csv_text(pieces))
    write_file(job.output["candidates"], csv_text(selection.candidates or pieces))
    job.warn(selection.warnings)
    job.keep(pieces=pieces, candidates=selection.candidates)
