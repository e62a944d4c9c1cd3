from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.write_all(job.compute())
