from metyear.building import splice_year
from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.save("spliced", splice_year(job.selection(), job.records(), job.plan))
