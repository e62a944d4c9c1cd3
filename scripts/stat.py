from metyear.core.files import write_file
from metyear.reports.stat import stat_csv, stat_text
from metyear.workflow.job import Job


def main(job: Job) -> None:
    year = job.weather("year")
    write_file(job.output["text"], stat_text(year, **job.settings))
    write_file(job.output["csv"], stat_csv(year, **job.settings))
