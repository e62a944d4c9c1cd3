from metyear.building import site_design
from metyear.workflow.job import Job


def main(job: Job) -> None:
    design, warnings = site_design(job.weather("records"), job.plan)
    job.warn(warnings)
    job.keep(design=design)
