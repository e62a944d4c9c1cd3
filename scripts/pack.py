from metyear.formats.doe2 import doe2_packed
from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.write("bin", doe2_packed.write(job.weather("year")))
