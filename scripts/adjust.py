from metyear.building import adjust_year
from metyear.formats.store import load_weather, save_weather
from metyear.workflow.job import Job


def main(job: Job) -> None:
    spliced, record = load_weather(job.input["spliced"]), load_weather(job.input["records"])
    adjusted, normals = adjust_year(spliced, record, job.plan)
    save_weather(adjusted, job.output["adjusted"])
    job.keep(normals=normals.to_json() if normals else None)
