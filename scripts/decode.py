from pathlib import Path

from metyear.core.files import csv_text, write_file
from metyear.workflow.checksums import file_checksum
from metyear.workflow.job import Job
from metyear.workflow.memory import forget_records
from metyear.workflow.station import read_station

STATED = ("facts", "years", "format", "table", "limits")  # for the report's provenance


def main(job: Job) -> None:
    forget_records()  # this step needs the room
    download = job.received("download")
    files = download["files"] if download else job.settings["files"]
    record, quality = read_station(job.settings, files)
    record = record.with_warnings(download.get("warnings", ()))
    job.save("hourly", record)
    write_file(job.output["quality"], csv_text(quality))

    checksums = job.settings["checksums"] or map(file_checksum, files)
    names = [Path(file).name for file in files]
    job.warn(record.warnings)
    job.keep(
        quality=quality,
        checksums=list(zip(names, checksums, strict=True)),
        stated={key: job.settings[key] for key in STATED if job.settings[key]},
    )
