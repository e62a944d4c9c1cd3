from metyear.formats.store import load_weather
from metyear.formats.writing import write_year
from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.warn(write_year(load_weather(job.input["year"]), job.output["file"]).warnings)
