"""The one table of download sources. Each is a module of this package, imported when first used.

A module has `fetch_year(download, year) -> Path | None`, which gives a cached file in a format
that metyear reads, and `is_settled(year) -> bool`, which says whether that file is final.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple, TypedDict


class Download(TypedDict):
    """What a station asks of a source."""

    source: str  # a key of `SOURCES`
    id: str
    years: list[int]
    url: str | None  # in place of the source's own address
    as_of: str | None  # today's date while a year is unsettled, so that tomorrow asks again


class Service(NamedTuple):
    title: str
    module: str

    def load(self) -> ModuleType:
        return import_module(f"metyear.sources.{self.module}")


# By the station key that chooses each.
SOURCES = {
    "ghcnh": Service("GHCNh", "ghcnh"),
}
