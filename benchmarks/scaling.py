"""How a build's time and memory grow with its sites and its years, on two cores."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.speed_project import (
    METYEAR,
    Cost,
    cycled_record,
    fresh_build,
    measure,
    stations_config,
    write_config,
    write_table,
)
from metyear.pipeline.table import DEFAULT_OUTPUTS
from metyear.workflow.rules import snakemake_arguments

SITES_PER_STATION = 10
DRY_BULB = [3.6, 3.9, 6.5, 9.8, 13.4, 16.2, 18.3, 17.9, 14.7, 10.9, 7.0, 4.2]


def main() -> None:
    print("| Build | Seconds | Main process, MB | Largest worker, MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        project = top / "project"
        for years in (10, 30, 100):
            write_table(cycled_record(years), top / f"{years}.csv")
            config = stations_config(top / f"{years}.csv", 20)
            _row(f"20 stations of {years} years", fresh_build(project, config))

        config = stations_config(top / "100.csv", 2) | {"outputs": list(DEFAULT_OUTPUTS)}
        _row("2 stations of 100 years, with reports", fresh_build(project, config))

        for sites in (100, 1000):
            config = _sites_config(top / "10.csv", sites)
            label = f"{sites:,} adjusted sites on {len(config['stations'])} stations of 10 years"
            _row(label, fresh_build(project, config))

        snakemake = [sys.executable, "-m", "snakemake", *snakemake_arguments(2)]
        _row("Then `snakemake`, with nothing to do", measure(snakemake, project))
        config["sites"]["site7"]["normals"]["dry_bulb"][0] += 1
        write_config(project, config)
        dry_run = [*METYEAR, "build", "--dry-run"]
        _row("Then a dry run, with one site's normals changed", measure(dry_run, project))
        _row("Then the build of that", measure([*METYEAR, "build"], project))

        write_config(top / "unbuilt", _sites_config(top / "10.csv", 5000))
        _row("A dry run of 5,000 sites, none built", measure(dry_run, top / "unbuilt"))


def _sites_config(table: Path, count: int) -> dict[str, Any]:
    sites = {
        f"site{number}": {
            "station": f"s{number // SITES_PER_STATION}",
            "normals": {"dry_bulb": [mean + number % 7 / 4 for mean in DRY_BULB]},
        }
        for number in range(count)
    }
    return stations_config(table, count // SITES_PER_STATION) | {"sites": sites}


def _row(label: str, cost: Cost) -> None:
    figures = f"{cost.seconds:.1f} | {cost.main_mb:.0f} | {cost.worker_mb:.0f}"
    print(f"| {label} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
