from metyear import __version__
from metyear.analysis.evaluation.system import DEFAULT_STORAGE
from metyear.building import reference_record
from metyear.core.files import write_file
from metyear.reports.html.report import site_report
from metyear.reports.html.site import SiteReport
from metyear.selection.methods import METHODS
from metyear.synthesis.splice import splice
from metyear.workflow.job import Job
from metyear.workflow.receipts import read_receipt, receipt_warnings


def main(job: Job) -> None:
    settings, selection, records = job.settings, job.selection(), job.records()
    year = job.weather("year").with_warnings(receipt_warnings(job.inputs["receipts"]))
    decoded = dict(zip(records, map(read_receipt, job.inputs["decode"]), strict=True))
    main_record = records[settings["stations"][0]]
    reference = reference_record(main_record, job.plan)
    report = SiteReport(
        site=settings["site"],
        method=job.plan.method,
        method_title=METHODS[job.plan.method].title,
        year=year,
        unsmoothed=splice(selection.pieces, records, year.place, "none"),
        pieces=selection.pieces,
        candidates=selection.candidates,
        records=records,
        reference=reference,
        carried=reference is not main_record,
        quality={station: kept["quality"] for station, kept in decoded.items()},
        targets=job.received("targets").get("rows", ()),
        design=job.received("design")["design"],
        storage=settings["storage"] or DEFAULT_STORAGE,
        settings={
            **{
                key: value for key, value in settings["plan"].items() if value not in (None, [], {})
            },
            "stations": {station: kept["stated"] for station, kept in decoded.items()},
        },
        version=__version__,
        checksums={name: digest for kept in decoded.values() for name, digest in kept["checksums"]},
        files=settings["results"],
    )
    write_file(job.output["report"], site_report(report))
