"""The record that a command's arguments name: files, or a station of the project."""

from pathlib import Path

from metyear.core.errors import MetyearError, suggest
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions


def load_record(arguments: list[str], options: ReadOptions, config: Path | None) -> Weather:
    """A checked record with radiation, from a station's id, or files (or globs, for Windows)."""
    from metyear.building import decode_station
    from metyear.config.load import load_project, matching_files
    from metyear.record.limits import Limits
    from metyear.workflow.layout import CONFIG
    from metyear.workflow.station import download_station, read_station
    from metyear.workflow.steps import station_settings

    found = {argument: matching_files(argument) for argument in arguments}
    config = config or Path(CONFIG)
    if len(arguments) == 1 and config.is_file() and not Path(arguments[0]).is_file():
        project = load_project(config)
        if arguments[0] in project.stations:
            settings = station_settings(project, arguments[0])
            paths, warnings = (
                download_station(settings) if settings["ghcnh"] else (settings["files"], [])
            )
            return read_station(settings, paths)[0].with_warnings(warnings)
        if not found[arguments[0]]:
            raise MetyearError(
                f"'{arguments[0]}' is neither a file nor a station of {config}. "
                + suggest(arguments[0], project.stations)
            )
    for argument, paths in found.items():
        if not paths:
            raise MetyearError(f"There is no file {argument}.")
    files = [Path(path) for paths in found.values() for path in paths]
    years = None if options.year is None else [options.year]
    limits = Limits(**options.limits)
    return decode_station(files, options.facts, options=options, years=years, limits=limits)[0]
