from metyear.building import splice_year
from metyear.formats.store import save_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    save_weather(splice_year(job.selection(), job.records(), job.plan), job.output["spliced"])
