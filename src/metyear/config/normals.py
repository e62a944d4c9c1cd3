"""Normals as users write them: inline, in YAML or in a sheet, in SI or inch-pound units."""

from collections import defaultdict
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from metyear.config.fields import KeyProblem, Monthly, Section, given, month, one_of
from metyear.config.problems import checked
from metyear.config.yaml_text import Key, Origins, read_yaml
from metyear.core import units
from metyear.core.errors import MetyearError
from metyear.core.files import csv_text
from metyear.core.normals import ELEMENTS, MeanOf, Normals, impossibility
from metyear.formats.tabular.sheets import SheetRow, read_sheet

INCH_POUND = {
    "dry_bulb": units.FAHRENHEIT,
    "daily_range": units.FAHRENHEIT_DEGREES,
    "daily_sd": units.FAHRENHEIT_DEGREES,
    "dew_point": units.FAHRENHEIT,
    "wet_bulb": units.FAHRENHEIT,
    "wind_speed": units.MILE_PER_HOUR,
    "pressure": units.INCH_OF_MERCURY,
    "ghi": units.BTU_PER_SQUARE_FOOT._replace(symbol="Btu/ft² a day"),
}
SECOND_MEASURES = {"wet_bulb": "dew_point", "daytime_cloud": "cloud"}
WHOLE_YEAR = ("year", "annual", "ann", "total", "mean", "average")  # a published table's last row
YAML_SUFFIXES = (".yaml", ".yml", ".json")


class NormalsSection(Section):
    units: Annotated[str, one_of(["si", "ip"])] = "si"
    mean_of: Annotated[MeanOf, one_of(["hours", "max_min"])] = "hours"
    dry_bulb: Monthly | None = None
    daily_range: Monthly | None = None
    daily_sd: Monthly | None = None
    dew_point: Monthly | None = None
    wet_bulb: Monthly | None = None
    wind_speed: Monthly | None = None
    cloud: Monthly | None = None
    daytime_cloud: Monthly | None = None
    pressure: Monthly | None = None
    ghi: Monthly | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        normals = self.in_si()
        if not normals.values:
            raise ValueError(f"holds no normals. Give any of: {', '.join(ELEMENTS)}.")
        if found := impossibility(normals):
            element, problem = found
            unit = _unit(element, self.units).symbol
            other = "si" if self.units == "ip" else "ip"
            raise KeyProblem(
                element,
                f"{problem} The values were read as {unit}; "
                f"for {_unit(element, other).symbol}, set `units: {other}`."
                if element in INCH_POUND
                else problem,
            )
        return self

    def in_si(self) -> Normals:
        values = {
            element: _unit(element, self.units).to_si(np.array(monthly))
            for element in ELEMENTS
            if (monthly := getattr(self, element))
        }
        return Normals(values, self.mean_of)


class NormalsFiles:
    """Reads each file once, however many sites name it."""

    def __init__(self) -> None:
        self._sheets: dict[Path, dict[str | None, list[SheetRow]]] = {}
        self._yaml: dict[Path, Normals] = {}

    def read(self, path: Path, site: str | None = None) -> Normals:
        """The file's normals; from a long table with a `site` column, those of `site`."""
        if path.suffix.lower() in YAML_SUFFIXES:
            if path not in self._yaml:
                self._yaml[path] = parse_normals(*read_yaml(path))
            return self._yaml[path]
        if path not in self._sheets:
            self._sheets[path] = defaultdict(list)
            for row in read_sheet(path):
                self._sheets[path][row.cells.get("site")].append(row)
        rows = self._sheets[path].get(site) or self._sheets[path].get(None)
        if not self._sheets[path]:
            raise MetyearError(f"{path} has no rows. Add a line for each month.")
        if not rows and site is None:
            raise MetyearError(f"{path} has a `site` column. Keep one site's rows, without it.")
        if not rows:
            raise MetyearError(
                f"{path} has no rows for the site '{site}'. Add them, or set its `normals: none`."
            )
        return parse_normals(*_sheet_section(rows, path))


def parse_normals(section: Any, origins: Origins, key: Key = ()) -> Normals:
    return checked(NormalsSection, section or {}, origins, key).in_si()


def normals_text(normals: Normals, system: str, as_csv: bool) -> str:
    """Normals as a file that `NormalsFiles` reads back."""
    columns = {
        element: _unit(element, system)
        .from_si(values)
        .round(0 if ELEMENTS[element] == "Pa" and system == "si" else 2)
        + 0.0
        for element, values in normals.values.items()
    }
    # Left in, a second measure would fight the first as soon as the user edits one of them.
    spare = {element for element, first in SECOND_MEASURES.items() if first in normals}
    settings = {"units": system, "mean_of": normals.mean_of}
    if as_csv:
        kept = {element: values for element, values in columns.items() if element not in spare}
        return csv_text(
            [{"month": i + 1, **{k: v[i] for k, v in kept.items()}, **settings} for i in range(12)]
        )
    lines = [f"{key}: {value}" for key, value in settings.items()]
    for element, values in columns.items():
        listed = ", ".join(f"{value:g}" for value in values)
        line = f"{element}: [{listed}]  # {_unit(element, system).symbol}"
        lines.append(f"# {line}" if element in spare else line)
    return "\n".join(lines) + "\n"


def _unit(element: str, system: str) -> units.Unit:
    si = units.Unit(ELEMENTS[element])
    return INCH_POUND.get(element, si) if system == "ip" else si


def _sheet_section(rows: list[SheetRow], path: Path) -> tuple[dict[str, Any], Origins]:
    """A row for each month, or for each month and `element`, as the section that YAML gives."""
    origins = Origins(str(path))
    section: dict[str, Any] = {}
    for row in rows:
        place = f"{path}, line {row.line}"
        cells = {name: cell for name, cell in given(row.cells).items() if cell and name != "site"}
        if cells.get("month", "").lower() in WHOLE_YEAR:
            continue
        if "element" in cells:
            cells |= given({cells.pop("element"): cells.pop("value", None)})
        try:
            number = _take_month(cells)
            for name, cell in cells.items():
                monthly = name not in ("units", "mean_of")
                holder: dict[Any, Any] = section.setdefault(name, {}) if monthly else section
                slot = number if monthly else name
                if holder.setdefault(slot, cell) != cell:
                    raise ValueError(f"{name} is given twice, as {holder[slot]} and {cell}.")
                origins.places[(name, number - 1)] = place
        except ValueError as error:
            raise MetyearError(f"{place}: {error}") from error
    return section, origins


def _take_month(cells: dict[str, str]) -> int:
    if "month" not in cells:
        raise ValueError("there is no month. A sheet of normals needs a `month` column, 1 to 12.")
    return month(cells.pop("month"))
