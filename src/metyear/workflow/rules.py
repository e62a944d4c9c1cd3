"""What the Snakefile and its rules call."""

import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ClassVar

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import ConfigSettings

from metyear.core.errors import MetyearError
from metyear.workflow import layout
from metyear.workflow.batches import (
    DONE,
    Batch,
    batch_manifest,
    load_batches,
    make_batches,
    save_batches,
)
from metyear.workflow.manifest import Settings, Unit, load_manifest
from metyear.workflow.outcomes import outcomes
from metyear.workflow.session import Session, open_session

STATION = "stations/{station}"
SITE = "sites/{site}"
LAST_STEPS = ("daily", "summary")  # of a station and of a site
STARTED = f"{layout.STATE}/started"
Wildcards = Any


class Build:
    """A session as the rules see it. Methods that return a function are for `input:`."""

    # `metyear build` runs Snakemake in its own process, and hands over its session here.
    handed_over: ClassVar[Session | None] = None

    def __init__(self, config: Mapping[str, Any], given: ConfigSettings, main: bool) -> None:
        # On a cluster, the main Snakemake submits batches, and each job starts another to run one.
        self.submits = "batch_size" in config
        self.batches: list[Batch] = []
        self.closes = main and not Build.handed_over
        if main:
            self.session = _session(given)
            if self.session.any_target:
                Path(STARTED).touch()
            if self.submits:
                size = int(config["batch_size"])
                self.batches = make_batches(self.session.manifest, self.session.stale, size)
                save_batches(self.batches, self.session.manifest)
            if not self.session.stale:
                self.finish()  # with nothing to do, Snakemake calls no handler
        else:
            self.batches = load_batches() if self.submits else []
            self.session = Session({} if self.submits else load_manifest())

    def targets(self) -> list[str]:
        if self.submits:
            return [DONE.format(batch=number) for number in range(len(self.batches))]
        return [path for key in self.session.targets for path in self.session.manifest[key].files]

    def unit(self, wildcards: Wildcards) -> Unit:
        key = _filled(SITE if hasattr(wildcards, "site") else STATION, wildcards)
        if key not in self.session.manifest:
            raise WorkflowError(f"The config has no {key}.")
        return self.session.manifest[key]

    def settings(self, step: str) -> Callable[[Wildcards], Settings]:
        def narrow(wildcards: Wildcards) -> Settings:
            unit, name = self.unit(wildcards), _filled(step, wildcards)
            if name not in unit.steps:
                raise WorkflowError(f"{unit.key} has no step {name}. Check its `outputs:`.")
            return unit.steps[name]

        return narrow

    def due(self, step: str) -> Callable[[Wildcards], list[str]] | list[str]:
        """A file newer than every result, for a step whose receipt is withdrawn.

        Asked for one result that exists, Snakemake would not miss the receipts behind it.
        """

        def newer(wildcards: Wildcards) -> list[str]:
            receipt = layout.receipt(self.unit(wildcards).key, _filled(step, wildcards))
            return [] if Path(receipt).exists() else [STARTED]

        return newer if self.session.any_target else []

    def stations(self, pattern: str) -> Callable[[Wildcards], list[str]]:
        """A file of each of the site's stations."""
        return lambda w: [pattern.replace(STATION, key) for key in self.unit(w).stations]

    def if_step(self, step: str, pattern: str) -> Callable[[Wildcards], list[str]]:
        """A file that only sites with that step have."""
        return lambda w: [pattern.format(site=w.site)] if step in self.unit(w).steps else []

    def earlier_receipts(self, step: str) -> Callable[[Wildcards], list[str]]:
        return lambda w: self.unit(w).receipts[: list(self.unit(w).steps).index(step)]

    def run(self, script: str, input: Any, output: Any, params: Any, log: Any) -> None:
        """Run scripts/<script>.py in a warm worker."""
        request = {
            "script": script,
            "input": _named(input),
            "output": _named(output),
            "settings": params.settings,
            "log": str(log[0]),
        }
        if failure := self.session.pool.run(request):
            self.session.failures[str(log[0])] = failure
            raise WorkflowError(failure.cause)
        if script in LAST_STEPS:
            self.session.on_finished()

    def run_batch(self, number: int, cores: int, log: str) -> None:
        """Build a batch. It fails, and so is retried, only where trying again could help."""
        command = [sys.executable, "-P", "-m", "metyear.workflow.local", str(number), str(cores)]
        with Path(log).open("wb") as file:
            subprocess.run(command, stderr=file, check=False)
        manifest = batch_manifest(number)
        for outcome in outcomes(manifest, manifest, {}).values():
            if outcome.status != "ok" and not (outcome.failure and outcome.failure.lasting):
                raise WorkflowError(f"{outcome.unit.key} was not built. See {log}.")

    def finish(self) -> None:
        """Write the overview and name each failure, unless another process is to."""
        if self.closes:
            failures = [
                f"{o.unit.key}: {o.failure.cause}" for o in self.session.finish() if o.failure
            ]
            if failures:
                raise SystemExit("\n".join(f"Error: {line}" for line in failures))


def snakemake_arguments(cores: int | None) -> list[str]:
    return [
        *("--snakefile", str(layout.SHIPPED / "Snakefile")),
        *("--workflow-profile", str(layout.SHIPPED / "profiles" / "default")),
        *(("--cores", str(cores)) if cores else ()),
    ]


def _session(given: ConfigSettings) -> Session:
    """Snakemake would merge other settings into the config. Ours is read whole, so refuse them."""
    files = list(given.configfiles)
    if set(given.config) - {"batch_size"} or len(files) > (0 if Build.handed_over else 1):
        raise SystemExit(
            "Error: a build takes all its settings from one config file. Put them there, and name "
            "it with `metyear build --config FILE` or `snakemake --configfile FILE`."
        )
    try:
        return Build.handed_over or open_session(Path(files[0] if files else layout.CONFIG))
    except MetyearError as error:
        raise SystemExit(f"Error: {error}") from None


def _filled(pattern: str, wildcards: Wildcards) -> str:
    return pattern.format(**dict(wildcards.items()))


def _named(files: Any) -> dict[str, list[str]]:
    return {
        name: [str(paths)] if isinstance(paths, str) else list(map(str, paths))
        for name, paths in files.items()
    }
