from metyear.workflow.job import Job
from metyear.workflow.station import download_station


def main(job: Job) -> None:
    files, warnings = download_station(job.settings)
    job.warn(warnings)
    job.keep(files=files)
