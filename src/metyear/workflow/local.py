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
from metyear.workflow.manifest import with_stations
from metyear.workflow.outcomes import outcomes
from metyear.workflow.session import Session, forget_failures

ROUND = 40  # stations and sites
ROUND_PER_CORE = 8


def run_locally(session: Session, cores: int) -> None:
    """Build the stale units. Afterwards each is finished or has a failure to its name."""
    cores = min(cores, (len(session.stale) + 1) // 2)  # a worker takes longer to start than a site
    session.pool.warm(cores)
    slots = cores + 1  # so that a step is waiting whenever a worker comes free
    session.any_target = False
    size = max(ROUND, ROUND_PER_CORE * cores)
    for batch in make_batches(session.manifest, session.stale, size):
        # A site whose station failed in an earlier round has failed already.
        session.targets = _untried(session, batch.units) if session.failures else batch.units
        complaints = _snakemake(session, slots) if session.targets else ""
        if complaints and _untried(session, session.targets):
            raise MetyearError(f"The build stopped early.\n{complaints}")


def _untried(session: Session, keys: list[str]) -> list[str]:
    found = outcomes(session.manifest, with_stations(session.manifest, keys), session.failures)
    return [key for key in keys if found[key].status == "not built"]


def _snakemake(session: Session, slots: int) -> str:
    """Run with the settings of profiles/default, and return what went wrong."""
    from snakemake.api import SnakemakeApi
    from snakemake.exceptions import WorkflowError
    from snakemake.scheduling import greedy
    from snakemake.settings import enums, types

    from metyear.workflow.rules import Build

    Build.handed_over = session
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
    except WorkflowError as error:
        return f"{said.getvalue()[-2000:]}{error}"
    return ""


def _run_batch(number: int, cores: int) -> None:
    """A cluster job's work. The build that submitted it holds the lock and reads the outcomes."""
    units = load_batches()[number].units
    forget_failures(units)  # of an earlier attempt
    with closing(Session(batch_manifest(number))) as session:
        session.stale = _untried(session, units)
        try:
            run_locally(session, cores)
        except MetyearError as error:
            raise SystemExit(f"Error: {error}") from None


if __name__ == "__main__":
    _run_batch(*map(int, sys.argv[1:]))
