from metyear.formats.store import save_daily
from metyear.record.daily import daily_table
from metyear.workflow.job import Job


def main(job: Job) -> None:
    record = job.weather("hourly")
    save_daily(daily_table(record), record.place, job.output["daily"])
    # As the station's last step, it passes on what the closing table shows.
    job.warn(record.warnings)
    job.keep(repairs=record.header["repairs"])
