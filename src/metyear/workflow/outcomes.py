"""How each station and site stands, and the two results that list them all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from metyear.core.files import Row, csv_text, update_file
from metyear.core.normals import DEGREE_DAY_BASE
from metyear.core.weather import Weather
from metyear.results import OUTPUTS, SELECTION_RESULTS, folder_name
from metyear.workflow import layout
from metyear.workflow.logs import Failure, logged_failure
from metyear.workflow.manifest import Manifest, Unit
from metyear.workflow.receipts import is_finished, read_receipt

COLUMNS = (
    "site", "status", "name", "method", "station", "latitude", "longitude", "elevation",
    "dry_bulb", "hdd18", "cdd18", "ghi", "warnings", "message", "report",
)  # fmt: skip


@dataclass(frozen=True)
class Outcome:
    unit: Unit
    status: str  # ok, failed or not built
    failure: Failure | None = None
    kept: Mapping[str, Any] = field(default_factory=dict)  # by its last step

    @property
    def warnings(self) -> list[str]:
        return self.kept.get("warnings", [])


def outcomes(
    manifest: Manifest, keys: Iterable[str], failures: Mapping[str, Failure]
) -> dict[str, Outcome]:
    """`keys` must have each site's stations before it. `failures` are by log file."""
    found: dict[str, Outcome] = {}
    for key in keys:
        unit = manifest[key]
        if is_finished(unit):
            found[key] = Outcome(unit, "ok", kept=read_receipt(unit.receipts[-1]))
            continue
        causes = [
            failure._replace(cause=f"Station {manifest[station].id}: {failure.cause}")
            for station in unit.stations
            if (failure := found[station].failure)
        ]
        for step in ["download", *unit.steps]:
            log = layout.log_file(key, step)
            causes += filter(None, [failures.get(log) or logged_failure(log)])
        found[key] = Outcome(unit, "failed", causes[0]) if causes else Outcome(unit, "not built")
    return found


def left_behind(manifest: Manifest) -> list[str]:
    """The sites that have a folder of results but are no longer in the config."""
    known = {folder_name(unit.id) for unit in manifest.values() if unit.is_site}
    folders = Path(layout.RESULTS, "sites").glob("*/")
    return sorted(folder.name for folder in folders if folder_name(folder.name) not in known)


def headline_figures(year: Weather) -> Row:
    """A site's figures in summary.csv: °C, degree days from daily means, and kWh/m² a year."""
    above_base = year.by_day("dry_bulb").mean(1) - DEGREE_DAY_BASE
    return {
        **{key: getattr(year.place, key) for key in ("name", "latitude", "longitude", "elevation")},
        "dry_bulb": round(year["dry_bulb"].mean(), 2),
        "hdd18": round(-above_base.clip(max=0).sum()),
        "cdd18": round(above_base.clip(min=0).sum()),
        "ghi": round(year["ghi"].sum() / 1000),
    }


def remove_outdated(year: Path, wanted: Iterable[str]) -> None:
    """Remove a site's results that are no longer asked for, once they describe an earlier year."""
    patterns = [*SELECTION_RESULTS, *(name for names in OUTPUTS.values() for name in names)]
    for name in {pattern.replace("{site}", year.parent.name) for pattern in patterns} - {*wanted}:
        path = year.with_name(name)
        if path.exists() and path.stat().st_mtime_ns <= year.stat().st_mtime_ns:
            path.unlink()


def write_overview(all_outcomes: Iterable[Outcome]) -> None:
    """results/summary.csv and results/index.html."""
    from metyear.reports.html.index import index_page

    rows = [_row(outcome) for outcome in all_outcomes if outcome.unit.is_site]
    update_file(Path(layout.RESULTS, "summary.csv"), csv_text(rows, COLUMNS))
    update_file(Path(layout.RESULTS, "index.html"), index_page(rows))


def _row(outcome: Outcome) -> Row:
    unit, settings = outcome.unit, outcome.unit.steps["summary"]
    reported = outcome.status == "ok" and "report.html" in unit.results
    return dict.fromkeys(COLUMNS) | {
        "site": unit.id,
        "status": outcome.status,
        "method": settings["plan"]["method"],
        "station": "; ".join(settings["stations"]),
        **outcome.kept.get("figures", {}),
        "warnings": len(outcome.warnings),
        "message": outcome.failure.cause if outcome.failure else " ".join(outcome.warnings),
        "report": f"{unit.key}/report.html" if reported else "",
    }
