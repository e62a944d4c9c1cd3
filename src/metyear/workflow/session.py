"""One build in one project folder: its lock, what it has to do, and its workers."""

import atexit
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from metyear.core.errors import MetyearError, suggest
from metyear.core.files import PARTIAL_SUFFIX
from metyear.workflow import layout
from metyear.workflow.logs import Failure, logged_failure
from metyear.workflow.manifest import Manifest, save_manifest, with_stations
from metyear.workflow.outcomes import Outcome, outcomes, write_overview
from metyear.workflow.pool import Pool
from metyear.workflow.receipts import withdraw_stale


@dataclass
class Session:
    manifest: Manifest
    wanted: list[str] = field(default_factory=list)  # the units that were asked for
    stale: list[str] = field(default_factory=list)  # those of them with work to do
    targets: list[str] = field(default_factory=list)  # those that Snakemake is to look at
    any_target: bool = True  # whether the user may have named other files to Snakemake
    pool: Pool = field(default_factory=Pool)
    failures: dict[str, Failure] = field(default_factory=dict)  # by log file
    on_finished: Callable[[], None] = lambda: None  # called for each unit
    held: ExitStack = field(default_factory=ExitStack)

    def __post_init__(self) -> None:
        atexit.register(self.close)

    def finish(self) -> list[Outcome]:
        """List every site in the overview, and say how the wanted units stand."""
        found = outcomes(self.manifest, self.manifest, self.failures)
        try:
            write_overview(found.values())
        except MetyearError:
            # On a full disk, the failures of the sites are the better message.
            if all(found[key].status == "ok" for key in self.wanted):
                raise
            for name in ("summary.csv", "index.html"):
                Path(layout.RESULTS, name).unlink(missing_ok=True)
        return [found[key] for key in self.wanted]

    def close(self) -> None:
        self.pool.close()
        self.held.close()


def open_session(config: Path, sites: Sequence[str] = ()) -> Session:
    """Check the config, lock the folder, and work out what is out of date."""
    from metyear.config.load import load_project
    from metyear.workflow.steps import make_manifest

    project = load_project(config)
    for site in sites:
        if site not in project.sites:
            raise MetyearError(f"{config} has no site '{site}'. {suggest(site, project.sites)}")
    with ExitStack() as held:
        _lock(held)
        _sweep()
        manifest = make_manifest(project)
        save_manifest(manifest)
        wanted = with_stations(manifest, [f"sites/{site}" for site in sites] or manifest)
        outdated = set(withdraw_stale(manifest))
        stale = [key for key in wanted if key in outdated]
        forget_failures(stale)
        return Session(manifest, wanted, stale, targets=wanted, held=held.pop_all())


def _lock(held: ExitStack) -> None:
    """The system releases this lock however a build ends, so there is never one to remove."""
    try:
        Path(layout.STATE).mkdir(exist_ok=True)
        held.enter_context(FileLock(Path(layout.STATE, "lock").resolve(), timeout=0))
    except Timeout as error:
        raise MetyearError(
            "Another build is already running in this folder. Wait for it to end, or stop it."
        ) from error
    except NotImplementedError:
        pass  # some cluster file systems have no locks; writes are atomic all the same
    except OSError as error:
        raise MetyearError(
            f"Cannot write in this folder: {error.strerror}. "
            "Copy the project to a writable folder on a disk that has room."
        ) from error


def _sweep() -> None:
    """Remove the scratch files of a build that was killed."""
    for folder in (layout.RESULTS, layout.STATE, layout.LOGS):
        for path in Path(folder).rglob(f".*{PARTIAL_SUFFIX}"):
            path.unlink(missing_ok=True)


def forget_failures(units: Sequence[str]) -> None:
    """An earlier build's failure must not be taken for this one's."""
    for key in units:
        for path in Path(layout.LOGS, key).glob("*.log"):
            if logged_failure(str(path)):
                with suppress(OSError):
                    path.unlink()
