"""The weather file that a deck works on, as it was reported: nothing screened, nothing filled."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import RANGES, PlaceFacts
from metyear.core.weather import Flag, Weather
from metyear.doewth.cards import PACKED, RAW_TYPES, FileType, Listing, Pack
from metyear.formats.base import Document, ReadOptions
from metyear.formats.documents import open_documents
from metyear.formats.reading import detect, read_document
from metyear.formats.registry import FORMATS
from metyear.record.limits import Limits
from metyear.record.quality import Ledger
from metyear.record.repair import repair
from metyear.record.year import build_year, reported_year

NOWHERE: PlaceFacts = {"latitude": 0.0, "longitude": 0.0, "elevation": 0.0, "utc_offset": 0.0}
# The manual's processor judges nothing, and fills a gap of any length.
LENIENT = Limits(gap_days=366, estimate_humidity=True)


def documents(path: Path, expected: FileType) -> list[Document]:
    """The file, unpacked. One that is plainly of another type than the card's is refused."""
    found = list(open_documents(path))
    actual = "table"  # what detection falls back on
    with suppress(MetyearError):
        actual = detect(found[0])
    if actual == expected.format or (actual == "table" and expected != PACKED):
        return found
    words = [
        word for word, kind in {"PACKED": PACKED, **RAW_TYPES}.items() if kind.format == actual
    ]
    if expected == PACKED:
        problem, remedy = "is not a packed file", "PACK it first"
    else:
        problem, remedy = f"is not {FORMATS[expected.format].title}", "Correct the file type"
    raise MetyearError(
        f"{path.name} {problem}"
        + (f", but {words[0]}. {remedy}." if words else ". `metyear convert` reads more formats.")
    )


def observations(step: Pack | Listing, path: Path) -> list[Observations]:
    options = ReadOptions(step.type.format, year=step.year, station=step.station)
    return [read_document(document, options) for document in documents(path, step.type)]


def completed_year(files: list[Observations], facts: PlaceFacts, year: int | None) -> Weather:
    """One year with its dew point and station pressure derived. Flags tell what was reported."""
    ledger = Ledger()
    try:
        reported = reported_year(files, facts, year=year, ledger=ledger)
    except MetyearError as error:
        raise MetyearError(str(error).replace("--year", "the year on the card")) from error
    return repair(reported, LENIENT, ledger).with_warnings(ledger.warnings)


def packed_year(document: Document, facts: PlaceFacts) -> Weather:
    return build_year([read_document(document, ReadOptions(PACKED.format, facts))], facts)


def raw_hours(step: Listing, path: Path) -> tuple[Weather, bool]:
    """The reported hours, and whether the file says where they are from."""
    files = observations(step, path)
    stated = files[0].facts
    warnings = [warning for file in files for warning in file.warnings]
    if files[0].radiation == "solar_time":
        warnings.append("The radiation is listed on solar time, as the file has it.")
    for file in files:  # neither can be converted without a position
        file.radiation = "ending"
        file.values.pop("sea_level_pressure", None)
    weather = completed_year(files, NOWHERE | {"name": path.name} | stated, step.year)
    values = {
        name: np.where(weather.flag(name) == Flag.OBSERVED, hours, np.nan)
        for name, hours in weather.values.items()
    }
    return replace(weather, values=values, warnings=tuple(warnings)), RANGES.keys() <= stated.keys()
