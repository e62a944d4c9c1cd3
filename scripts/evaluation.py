from metyear.analysis.evaluation.judge import evaluate
from metyear.analysis.evaluation.system import DEFAULT_STORAGE
from metyear.building import reference_record
from metyear.core.files import write_file
from metyear.reports.evaluation.files import evaluation_csv, evaluation_text
from metyear.workflow.job import Job


def main(job: Job) -> None:
    evaluation = evaluate(
        job.weather("year"),
        reference_record(job.weather("records"), job.plan),
        storage=job.settings["storage"] or DEFAULT_STORAGE,
        pieces=job.selection().pieces,
    )
    write_file(job.output["text"], evaluation_text(evaluation))
    write_file(job.output["csv"], evaluation_csv(evaluation))
