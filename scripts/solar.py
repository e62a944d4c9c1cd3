from metyear.core.weather import Weather
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    job.save("year", job.compute())


def load(stored: Stored) -> Weather:
    return stored.weather("year")
