from metyear.pipeline.outputs import SiteSummary
from metyear.workflow.job import Job
from metyear.workflow.outcomes import remove_outdated


def main(job: Job) -> None:
    summary: SiteSummary = job.compute()
    job.keep(figures=summary.figures)
    remove_outdated(job.entry)
