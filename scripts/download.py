from metyear.pipeline.station import Downloaded
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    downloaded: Downloaded = job.compute()
    job.keep(checksums=downloaded.checksums)


def load(stored: Stored) -> Downloaded:
    return Downloaded(stored.kept["checksums"], stored.kept["warnings"])
