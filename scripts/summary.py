from metyear.workflow.job import Job
from metyear.workflow.outcomes import headline_figures, remove_outdated
from metyear.workflow.receipts import receipt_warnings


def main(job: Job) -> None:
    remove_outdated(job.input["year"], job.settings["results"])
    job.warn(receipt_warnings(job.inputs["receipts"]))
    job.keep(figures=headline_figures(job.weather("year")))
