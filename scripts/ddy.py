from metyear.core.errors import MetyearError
from metyear.core.files import write_file
from metyear.formats.energyplus.ddy import ddy_text
from metyear.workflow.job import Job


def main(job: Job) -> None:
    kept = job.received("design")
    if not kept["design"]:
        raise MetyearError(f"{kept['warnings'][0]} Or take ddy out of `outputs:`.")
    place = job.weather("year").place
    write_file(job.output["ddy"], ddy_text(place, kept["design"]))
