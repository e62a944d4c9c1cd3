from metyear.core.normals import Normals
from metyear.pipeline.site import Adjusted
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    adjusted: Adjusted = job.compute()
    job.save("adjusted", adjusted.year)
    job.keep(normals=adjusted.normals.to_json() if adjusted.normals else None)


def load(stored: Stored) -> Adjusted:
    normals = stored.kept["normals"]
    return Adjusted(stored.weather("adjusted"), Normals.from_json(normals) if normals else None)
