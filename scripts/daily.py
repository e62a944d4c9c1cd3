from metyear.formats.store import load_weather, save_daily
from metyear.record.daily import DAILY_INPUTS, daily_table
from metyear.workflow.job import Job


def main(job: Job) -> None:
    record = load_weather(job.input["hourly"], DAILY_INPUTS)
    save_daily(daily_table(record), record.place, job.output["daily"])
    # As the station's last step, it passes on what the closing table shows.
    job.warn(record.warnings)
    job.keep(repairs=record.header["repairs"])
