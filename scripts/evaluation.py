from metyear.building import reference_record
from metyear.core.files import write_file
from metyear.reports.evaluation import DEFAULT_STORAGE, evaluate, evaluation_files
from metyear.workflow.job import Job


def main(job: Job) -> None:
    evaluation = evaluate(
        job.weather("year"),
        reference_record(job.weather("records"), job.plan),
        storage=job.settings["storage"] or DEFAULT_STORAGE,
        pieces=job.selection().pieces,
    )
    texts = evaluation_files(evaluation)
    for path in (job.output["text"], job.output["csv"]):
        write_file(path, texts[path.name])
