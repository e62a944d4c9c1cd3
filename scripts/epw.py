from metyear.formats import epw
from metyear.formats.store import load_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    year, design = load_weather(job.input["year"]), job.received("design")["design"]
    job.write("epw", epw.write(year.with_header(design=design) if design else year))
