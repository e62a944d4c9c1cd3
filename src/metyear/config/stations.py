"""A station's keys, as the settings that its stages read."""

from datetime import date
from typing import Any

from metyear.config.models import Config, Position, Station
from metyear.config.paths import matching_files
from metyear.pipeline.entries import Entry
from metyear.sources.registry import SOURCES, Download

DOWNLOADED_YEARS = 30  # where a station with a source gives no `years:`


def station_entry(name: str, config: Config, named: bool) -> Entry:
    """A key reaches the stages as it is, unless it is named here."""
    station = config.stations[name]
    found = {pattern: matching_files(pattern) for pattern in station.files}
    settings = station.model_dump(exclude={*Position.model_fields, *SOURCES}) | {
        "facts": station.facts,
        "default_name": name if named else "",
        "files": sorted({path for paths in found.values() for path in paths}),
        "unmatched": sorted(pattern for pattern, paths in found.items() if not paths),
        "checksums": {},  # of the files; only a workflow needs them
        "download": _download(station, config),
        "table": station.table.model_dump() if station.table else {},
        "limits": _limits(station, config),
    }
    return Entry(f"stations/{name}", settings)


def _limits(station: Station, config: Config) -> dict[str, Any]:
    """Those that differ from the defaults: the project's, then the station's own."""
    sections = filter(None, [config.limits, station.limits])
    return {k: v for s in sections for k, v in s.model_dump(exclude_unset=True).items()}


def _download(station: Station, config: Config) -> Download | None:
    source = next((key for key in SOURCES if getattr(station, key)), None)
    if source is None:
        return None
    today = date.today()
    years = station.years or list(range(today.year - DOWNLOADED_YEARS, today.year))
    return Download(
        source=source,
        id=getattr(station, source),
        years=years,
        url=getattr(config, f"{source}_url", None),
        as_of=None if SOURCES[source].load().is_settled(max(years)) else today.isoformat(),
    )
