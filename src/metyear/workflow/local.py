"""Running the workflow on this machine, through Snakemake's API.

Snakemake's scheduler looks at every job of its graph for each job that it starts, so a large
build goes in rounds, each with a small graph. Its command line also cannot turn off a rate limit
whose timers wake that scheduler ever more often.
"""

import io
import sys
from contextlib import closing, redirect_stderr

from metyear.core.errors import MetyearError
from metyear.workflow import layout
from metyear.workflow.batches import batch_manifest, load_batches, make_batches
from metyear.workflow.session import Session

ROUND = 40  # stations and sites
ROUND_PER_CORE = 8


def run_locally(session: Session, keys: list[str], cores: int) -> None:
    """Build these stations and sites. Afterwards each is finished or has a failure to its name."""
    cores = min(cores, (len(keys) + 1) // 2)  # a worker takes longer to start than a site
    session.workers.warm(cores)
    slots = cores + 1  # so that a step is waiting whenever a worker comes free
    for batch in make_batches(session.entries, keys, max(ROUND, ROUND_PER_CORE * cores)):
        # A result that is opened in the middle of a round stops Snakemake. The rest then go again.
        left = session.runnable(batch.keys)
        while left:
            before = [session.due_steps(key) for key in left]
            complaints = _snakemake(session, left, slots)
            session.look_again(left)
            left = session.runnable(left)
            if [session.due_steps(key) for key in left] == before:
                raise MetyearError(f"The build stopped early.\n{complaints}", retry=True)


def _snakemake(session: Session, keys: list[str], slots: int) -> str:
    """Run with the settings of profiles/default, and return what went wrong."""
    from snakemake.api import SnakemakeApi
    from snakemake.exceptions import RuleException, WorkflowError
    from snakemake.scheduling import greedy
    from snakemake.settings import enums, types

    from metyear.workflow.rules import Build

    Build.session, Build.round = session, keys
    output = types.OutputSettings(quiet={enums.Quietness.ALL}, enable_file_logging=False)
    try:
        with redirect_stderr(io.StringIO()) as said, SnakemakeApi(output) as api:
            workflow = api.workflow(
                types.ResourceSettings(cores=slots), snakefile=layout.SHIPPED / "Snakefile"
            )
            graph = workflow.dag(
                types.DAGSettings(force_incomplete=True, rerun_triggers={enums.RerunTrigger.MTIME})
            )
            graph.execute_workflow(
                execution_settings=types.ExecutionSettings(
                    use_threads=True, keep_going=True, lock=False, keep_metadata=False
                ),
                scheduling_settings=types.SchedulingSettings(scheduler="greedy"),
                scheduler_settings=greedy.SchedulerSettings(),
            )
    except (WorkflowError, RuleException, OSError) as error:
        return f"{said.getvalue()[-2000:]}{error}"
    return ""


def _run_batch(number: int, cores: int) -> None:
    """A cluster job's work. The build that submitted it holds the lock and reads the outcomes.

    It fails, and so is tried again, only where that could help.
    """
    keys = load_batches()[number].keys
    with closing(Session(batch_manifest(number))) as session:
        session.survey.look(session.entries)
        session.start(keys)
        # A station that an earlier batch could not build has failed its sites here too.
        elsewhere = session.survey.due.keys() - {*keys}
        keys = [key for key in keys if elsewhere.isdisjoint(session.entries[key].stations)]
        try:
            run_locally(session, session.runnable(keys), cores)
        except MetyearError as error:
            raise SystemExit(f"Error: {error}") from None
        failures = {key: session.failure(key) for key in keys}
    if passing := [f"Error: {k}: {f.cause}" for k, f in failures.items() if f and f.retry]:
        raise SystemExit("\n".join(passing))


if __name__ == "__main__":
    _run_batch(*map(int, sys.argv[1:]))
