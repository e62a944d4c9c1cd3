from metyear.building import adjust_year
from metyear.workflow.job import Job


def main(job: Job) -> None:
    spliced, record = job.weather("spliced"), job.weather("records")
    adjusted, normals = adjust_year(spliced, record, job.plan)
    job.save("adjusted", adjusted)
    job.keep(normals=normals.to_json() if normals else None)
