"""One run of one step, as its script sees it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from metyear.core.files import write_file
from metyear.core.pieces import Piece
from metyear.core.weather import Weather
from metyear.formats.base import Written
from metyear.formats.store import load_daily
from metyear.plan import Plan
from metyear.selection.base import Selection, Source
from metyear.workflow.manifest import Settings
from metyear.workflow.memory import load_weather, save_weather
from metyear.workflow.receipts import read_receipt


@dataclass
class Job:
    inputs: dict[str, list[Path]]  # by the rule's names for them
    output: dict[str, Path]
    settings: Settings
    kept: dict[str, Any] = field(default_factory=lambda: {"warnings": []})  # in its receipt

    @cached_property
    def input(self) -> dict[str, Path]:
        """The first file under each name. For a site's stations, that is its main station's."""
        return {name: paths[0] for name, paths in self.inputs.items() if paths}

    @cached_property
    def plan(self) -> Plan:
        """The part of the site's plan that this step was given."""
        return Plan.from_json(self.settings["plan"])

    def keep(self, **values: object) -> None:
        """Pass plain values to later steps."""
        self.kept |= values

    def warn(self, warnings: Iterable[str]) -> None:
        self.kept["warnings"] += warnings

    def write(self, output: str, written: Written) -> None:
        write_file(self.output[output], written.data)
        self.warn(written.warnings)

    def weather(self, input: str) -> Weather:
        return load_weather(self.input[input])

    def save(self, output: str, weather: Weather) -> None:
        save_weather(weather, self.output[output])

    def received(self, step: str) -> dict[str, Any]:
        """What an earlier step kept; nothing if this site has no such step."""
        return read_receipt(self.input[step]) if step in self.input else {}

    def selection(self) -> Selection:
        kept = self.received("select")
        pieces = [Piece.from_row(row) for row in kept["pieces"]]
        return Selection(pieces, kept["candidates"], kept["warnings"])

    def records(self) -> dict[str, Weather]:
        paths = zip(self.settings["stations"], self.inputs["records"], strict=True)
        return {station: load_weather(path) for station, path in paths}

    def sources(self) -> list[Source]:
        sources = []
        for station, daily, record in zip(
            self.settings["stations"], self.inputs["daily"], self.inputs["records"], strict=True
        ):
            table, place = load_daily(daily)
            sources.append(Source(station, place, table, partial(load_weather, record)))
        return sources
