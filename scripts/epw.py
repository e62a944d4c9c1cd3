from metyear.formats.energyplus import epw
from metyear.workflow.job import Job


def main(job: Job) -> None:
    year, design = job.weather("year"), job.received("design")["design"]
    job.write("epw", epw.write(year.with_header(design=design) if design else year))
