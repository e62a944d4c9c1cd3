"""The library: read, write and summarise a weather year, or build one from a record."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from metyear import building, solar
from metyear.analysis import summary
from metyear.config.load import check_project, matching_files
from metyear.config.models import Position
from metyear.config.problems import checked
from metyear.config.yaml_text import Origins
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import PlaceFacts
from metyear.core.weather import Weather
from metyear.formats.base import Document, ReadOptions
from metyear.formats.reading import read_document, read_files
from metyear.formats.store import weather_table
from metyear.formats.writing import write_year
from metyear.record.build import build_record
from metyear.record.year import build_year
from metyear.selection.base import Selection

__all__ = ["MetyearError", "Year", "read", "summarise", "typical_year", "write"]

File = str | PathLike[str]


class Year:
    """8,760 hours of weather at one place. `read` and `typical_year` make one."""

    def __init__(self, weather: Weather, selection: Selection | None = None) -> None:
        self._weather, self._selection = weather, selection

    def __repr__(self) -> str:
        place = self._weather.place
        return f"<metyear.Year {place.name!r} at {place.latitude:g}, {place.longitude:g}>"

    @property
    def hours(self) -> pd.DataFrame:
        """A copy of the hours in SI units, with the columns of a site's hourly.parquet."""
        return weather_table(self._weather).to_pandas()

    @property
    def position(self) -> dict[str, Any]:
        """`name`, `latitude`, `longitude`, `elevation` and `utc_offset`."""
        return {key: getattr(self._weather.place, key) for key in Position.model_fields}

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting it."""
        return list(self._weather.warnings)

    @property
    def selection(self) -> pd.DataFrame:
        """Where each piece came from, as in selection.csv. Empty for a year that was read."""
        return pd.DataFrame([p.to_row() for p in self._selection.pieces] if self._selection else [])


def read(
    source: File | pd.DataFrame,
    *,
    format: str | None = None,
    year: int | None = None,
    **position: Any,
) -> Year:
    """One year from a file in any readable format, or from a DataFrame that is a plain table.

    `year` picks one of several. `position` supplies or overrides `name`, `latitude`,
    `longitude`, `elevation` and `utc_offset`.
    """
    options = ReadOptions(format=format, year=year, facts=_facts(position))
    with _options_as_keywords():
        return Year(build_year(_observations(source, options), options.facts, year=year))


def write(year: Year, path: File, *, format: str | None = None) -> list[str]:
    """Write in the format of the path's suffix. Returns what that format lost or clipped."""
    written = write_year(_weather_of(year), Path(path), format)
    return [*written.warnings, *written.losses]


def summarise(year: Year, *, bases: Sequence[float] = summary.BASES) -> pd.DataFrame:
    """The STAT figures in SI units: a row for each, and columns Jan to Dec and Year.

    Degree days from `bases` (°C) are the rows `hdd18`, `cdd18` and so on.
    """
    figures = summary.summarise(_weather_of(year), heating_bases=bases, cooling_bases=bases)
    frame = figures.to_frame()
    for kind, sums in (("hdd", figures.heating_degree_days), ("cdd", figures.cooling_degree_days)):
        for base, monthly in sums.items():
            frame.loc[f"{kind}{base:g}"] = [*monthly, monthly.sum()]
    return frame


def typical_year(
    record: pd.DataFrame | File | Iterable[File],
    *,
    method: str = "tmy3",
    years: str | Iterable[int] | None = None,
    site: Mapping[str, Any] | None = None,
    **position: Any,
) -> Year:
    """Build a year from a DataFrame that is a plain table, or from a station's files.

    `position` is the station's, as for `read`. `site` takes any key of a site in the config,
    such as `normals`, `year` or the site's own `latitude`.
    """
    written = {
        "stations": {"record": {"files": "record", "years": years}},
        "sites": {"site": {"method": method, **(site or {})}},
    }
    project = check_project(written, Origins("typical_year"))
    options, plan = ReadOptions(facts=_facts(position)), project.sites["site"].plan
    with _options_as_keywords():
        raw, _ = build_record(
            _observations(record, options), options.facts, years=project.stations["record"].years
        )
    station = solar.fill_radiation(raw)
    built = building.build_site({"record": station}, plan)
    conditions, warnings = building.site_design(station, plan)
    weather = built.year.with_warnings(warnings)
    return Year(weather.with_header(design=conditions) if conditions else weather, built.selection)


@contextmanager
def _options_as_keywords() -> Iterator[None]:
    """The readers' remedies name the command line's options. Here `--year` is `year=`."""
    try:
        yield
    except MetyearError as error:
        text = str(error).replace("to the station in the config, or on the command line ", "")
        options = r"--(year|format|latitude|longitude|elevation|utc-offset)\b"
        error.args = (re.sub(options, lambda match: f"{match[1].replace('-', '_')}=", text),)
        raise


def _facts(position: Mapping[str, Any]) -> PlaceFacts:
    return checked(Position, position, Origins("")).facts


def _weather_of(year: Year) -> Weather:
    if not isinstance(year, Year):
        raise MetyearError("This takes a metyear.Year. `metyear.read` makes one from a DataFrame.")
    return year._weather


def _observations(
    source: pd.DataFrame | File | Iterable[File], options: ReadOptions
) -> Iterable[Observations]:
    if isinstance(source, pd.DataFrame):
        return [read_document(_as_document(source), options)]
    if not isinstance(source, PathLike | Iterable):
        raise MetyearError(f"Give a file's path or a DataFrame, not a {type(source).__name__}.")
    patterns = [source] if isinstance(source, str | PathLike) else source
    return read_files([p for s in patterns for p in matching_files(str(s)) or [str(s)]], options)


def _as_document(frame: pd.DataFrame) -> Document:
    """Going through the reader of tables gives a DataFrame the same checks as a file."""
    if frame.empty:
        raise MetyearError("The DataFrame is empty. It needs a row for each time.")
    frame = frame.rename(columns=str)
    for name in frame.columns[frame.columns.duplicated()]:
        raise MetyearError(f"The DataFrame has several columns named {name}. Keep one.")
    if isinstance(frame.index, pd.DatetimeIndex) and "time" not in frame.columns:
        frame = frame.rename_axis("time").reset_index()
    plain = frame.astype(dict.fromkeys(frame.columns[frame.dtypes == "object"], "string"))
    return Document("The DataFrame", plain.to_parquet(index=False))
