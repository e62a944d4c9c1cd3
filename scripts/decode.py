from metyear.core.files import csv_text
from metyear.pipeline.station import Decoded
from metyear.workflow.job import Job, Stored
from metyear.workflow.weather_cache import forget_records


def main(job: Job) -> None:
    forget_records()  # this step needs the room
    station: Decoded = job.compute()
    job.save("hourly", station.record)
    job.write("quality", csv_text(station.quality))
    job.keep(quality=station.quality, checksums=station.checksums, stated=station.stated)
    job.keep(repairs=station.record.header["repairs"])  # for the table that ends a build


def load(stored: Stored) -> Decoded:
    kept = stored.kept
    return Decoded(stored.weather("hourly"), kept["quality"], kept["checksums"], kept["stated"])
