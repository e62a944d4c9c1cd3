from metyear.formats import doe2_packed
from metyear.formats.store import load_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    job.write("bin", doe2_packed.write(load_weather(job.input["year"])))
