from metyear.building import finish_radiation
from metyear.core.normals import Normals
from metyear.workflow.job import Job


def main(job: Job) -> None:
    spliced, kept = job.weather("spliced"), job.received("adjust")
    adjusted = job.weather("adjusted") if kept else spliced
    normals = Normals.from_json(kept["normals"]) if kept.get("normals") else None
    year = finish_radiation(spliced, adjusted, normals, job.plan)
    job.save("year", year)
    job.warn(year.warnings)
