from metyear.core.files import Row, csv_text
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    rows: list[Row] = job.compute()
    job.write("targets", csv_text(rows))
    job.keep(rows=rows)


def load(stored: Stored) -> list[Row]:
    return stored.kept["rows"]
