from metyear.formats.writing import write_year
from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.warn(write_year(job.weather("year"), job.output["file"]).warnings)
