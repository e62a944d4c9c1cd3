from metyear.building import request
from metyear.core.files import write_file
from metyear.selection.methods import METHODS
from metyear.selection.typical_months import TypicalMonths
from metyear.workflow.job import Job


def main(job: Job) -> None:
    method = METHODS[job.plan.method].select
    assert isinstance(method, TypicalMonths)
    table = method.table(request(job.sources(), job.plan))
    write_file(job.output["fs"], table.to_csv(index=False, lineterminator="\n"))
