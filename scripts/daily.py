from metyear.formats.store import load_daily, save_daily
from metyear.pipeline.station import Daily
from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    days: Daily = job.compute()
    save_daily(days.table, days.place, job.paths["daily"])


def load(stored: Stored) -> Daily:
    return Daily(*load_daily(stored.paths["daily"]))
