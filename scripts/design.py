from metyear.building import site_design
from metyear.formats.store import load_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    design, warnings = site_design(load_weather(job.input["records"]), job.plan)
    job.warn(warnings)
    job.keep(design=design)
