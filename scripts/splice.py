from metyear.core.weather import Weather
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    job.save("spliced", job.compute())


def load(stored: Stored) -> Weather:
    return stored.weather("spliced")
