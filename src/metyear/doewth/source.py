"""The weather file that a deck works on, as it was reported: nothing screened, nothing filled."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import PlaceFacts
from metyear.core.weather import Weather
from metyear.doewth.cards import PACKED, RAW_TYPES, FileType, Listing, Pack
from metyear.formats.base import Document, ReadOptions
from metyear.formats.documents import open_documents
from metyear.formats.reading import detect, read_document
from metyear.formats.registry import FORMATS
from metyear.record import route
from metyear.record.limits import Limits
from metyear.record.periods import one_year
from metyear.record.year import as_year, build_year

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
    hours = route.follow(files, facts, route.PACK, partial(one_year, year), LENIENT)
    return as_year(hours).with_warnings(hours.ledger.warnings)


def packed_year(document: Document, facts: PlaceFacts) -> Weather:
    return build_year([read_document(document, ReadOptions(PACKED.format, facts))], facts)


def raw_hours(step: Listing, path: Path) -> Weather:
    """The hours as the file has them, for LIST."""
    files = observations(step, path)
    warnings = [warning for file in files for warning in file.warnings]
    if files[0].radiation == "solar_time":
        warnings.append("The radiation is listed on solar time, as the file has it.")
    facts = PlaceFacts(name=files[0].facts.get("name", path.name))
    unconverted = map(route.without_conversions, files)
    hours = route.follow(unconverted, facts, route.AS_REPORTED, partial(one_year, step.year))
    return as_year(hours).with_warnings(warnings).with_header(located=hours.located)
