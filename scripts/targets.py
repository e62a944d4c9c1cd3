from metyear.core.files import csv_text, write_file
from metyear.core.normals import Normals
from metyear.synthesis.targets import targets_table
from metyear.workflow.job import Job


def main(job: Job) -> None:
    normals = Normals.from_json(job.received("adjust")["normals"])
    source, year = job.weather("spliced"), job.weather("year")
    rows = targets_table(source, normals, year)
    write_file(job.output["targets"], csv_text(rows))
    job.keep(rows=rows)
