from metyear.building import finish_radiation
from metyear.core.normals import Normals
from metyear.formats.store import load_weather, save_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    spliced, kept = load_weather(job.input["spliced"]), job.received("adjust")
    adjusted = load_weather(job.input["adjusted"]) if kept else spliced
    normals = Normals.from_json(kept["normals"]) if kept.get("normals") else None
    year = finish_radiation(spliced, adjusted, normals, job.plan)
    save_weather(year, job.output["year"])
    job.warn(year.warnings)
