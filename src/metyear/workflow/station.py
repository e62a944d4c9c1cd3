"""Getting and reading a station's files, as its settings in the config describe them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from metyear.building import decode_station
from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions, TableLayout
from metyear.record.limits import Limits
from metyear.workflow.manifest import Settings


def download_station(settings: Settings) -> tuple[list[str], list[str]]:
    """The cached files of a GHCNh station, and a warning of any years that do not exist."""
    from metyear.sources.ghcnh import default_base_url, default_cache, download_year

    station, years = settings["ghcnh"]["id"], settings["ghcnh"]["years"]
    url = settings["ghcnh"]["url"] or default_base_url()
    paths = {year: download_year(station, year, default_cache(), url) for year in years}
    missing = [str(year) for year, path in paths.items() if path is None]
    if len(missing) == len(paths):
        raise MetyearError(
            f"GHCNh has no file for {station} in any of the years asked for. "
            "Check `years:`, and check the id with `metyear stations`."
        )
    warnings = [f"GHCNh has no file for {station} in {', '.join(missing)}."] if missing else []
    return [str(path) for path in paths.values() if path], warnings


def read_station(settings: Settings, files: Sequence[str]) -> tuple[Weather, list[Row]]:
    if settings["unmatched"]:
        raise MetyearError(
            f"files: nothing matches {', '.join(settings['unmatched'])}. "
            "Paths start from the project's folder, which is where you run metyear."
        )
    record, quality = decode_station(
        list(map(Path, files)),
        settings["facts"],
        options=ReadOptions(
            format=settings["format"],
            station=settings["station_number"],
            table=TableLayout.from_json(settings["table"]),
        ),
        years=settings["years"],
        limits=Limits(**settings["limits"]),
    )
    place = replace(record.place, name=record.place.name or settings["station"])
    return replace(record, place=place), quality
