"""The EnergyPlus weather file."""

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Ints
from metyear.core.observations import Observations
from metyear.core.place import Place
from metyear.core.weather import VARIABLES, Weather
from metyear.formats import original
from metyear.formats.base import Document, ReadOptions, Written
from metyear.formats.energyplus import epw_header, epw_rows
from metyear.formats.energyplus.epw_contents import (
    Contents,
    is_year,
    parse,
    rows_of_year,
    times_of,
    values_of,
)
from metyear.formats.energyplus.epw_rows import FIELDS
from metyear.formats.needs import no_place_for, require

NEEDED = (
    "dry_bulb", "dew_point", "pressure", "wind_speed", "wind_direction",
    "cloud_total", "cloud_opaque", "ghi", "dni", "dhi",
)  # fmt: skip
NOT_HELD = ("cloud_type", "cloud_low", "clearness")


def sniff(head: str) -> bool:
    upper = head.lstrip('" \r\n').upper()
    return upper.startswith("LOCATION") and ("DATA PERIODS" in upper or "DESIGN COND" in upper)


def read(document: Document, options: ReadOptions) -> Observations:
    """Any span of hours or parts of hours. Rows whose year is no year get `options.year`."""
    contents = parse(document)
    observations = Observations(
        source=document.name,
        times=times_of(contents, document.name, options.year),
        values=values_of(contents.numbers),
        facts=epw_header.read_facts(contents.header),
        header=epw_header.read_entries(contents.header),
    )
    real = ~np.isnat(observations.times)  # 29 February, in a row dated in a common year
    observations.times = observations.times[real]
    observations.values = {name: values[real] for name, values in observations.values.items()}
    if rows_of_year(contents) is not None:
        observations.header |= original.remember("epw", document.data)
        years = contents.numbers["year"][::24]
        if np.ptp(years) > 0 or not is_year(years[0]):
            observations.header["typical"] = True
    return observations


def write(year: Weather) -> Written:
    """What was read from an EPW and not changed since is kept character for character."""
    require(year, NEEDED, "An EPW")
    warnings = _zone_notice(year.place)
    data = original.recall(year, "epw")
    if data is None:
        header, rows = epw_header.build_header(year), epw_rows.row_text(year, warnings)
        newline = b"\n"
    else:
        header, rows = _rewrite(parse(Document("", data)), year, warnings)
        newline = b"\r\n" if b"\r\n" in data else b"\n"
    text = "".join(line + "\n" for line in header.values()).encode() + rows
    return Written(text.replace(b"\n", newline), tuple(_losses(year)), tuple(warnings))


def _zone_notice(place: Place) -> list[str]:
    """EnergyPlus objects to a zone more than an hour from the longitude's own, even a true one."""
    gap = abs(place.utc_offset - round(place.longitude / 15))
    if not 1 < gap < 24 or place.zone_conflict:
        return []
    return [
        f"UTC{place.utc_offset:+g} is {gap:g} hours from this longitude's own zone, which "
        f"EnergyPlus reports as {'a warning' if gap < 3 else 'a severe error'} before it runs on. "
        "If the site does keep that time, the file is right."
    ]


def _losses(year: Weather) -> list[str]:
    absent = [name for name in NOT_HELD if name in year or name in year.header]
    losses = no_place_for(absent)
    if "ground_temperature" in year.header and "ground_at_depth" not in year.header:
        losses.append("The input's ground temperatures give way to computed ones at three depths.")
    if year.header.get("elevation_estimated"):
        losses.append(
            f"The input states no elevation, so {year.place.elevation:g} m is judged from its "
            "pressure. Give the true one with --elevation."
        )
    return losses


def _rewrite(old: Contents, year: Weather, warnings: list[str]) -> tuple[epw_header.Lines, bytes]:
    """The `old` header and rows, with a fresh field wherever what it is made from has changed."""
    rows = rows_of_year(old)
    assert rows is not None
    keep = _fields_to_keep(old, rows, year)
    lines = list(old.rows)
    fresh_lines = [] if keep.all() else epw_rows.row_text(year, warnings).splitlines()
    for hour in np.flatnonzero(~keep.all(1)):
        stored, new = lines[rows[hour]].split(b","), fresh_lines[hour].split(b",")
        cells = zip(stored, new, keep[hour].tolist(), strict=False)
        lines[rows[hour]] = b",".join(was if kept else now for was, now, kept in cells)

    redated = not keep[:, 0].all()
    if original.edited_hours(year) is None:
        redated |= len(lines) > len(rows)
        lines = [lines[row] for row in rows]
    elif len(lines) > len(rows) and not keep.all():
        warnings.append("29 February is kept, but not edited.")
    return epw_header.keep_header(old.header, year, redated, warnings), b"\n".join(lines) + b"\n"


def _fields_to_keep(old: Contents, rows: Ints, year: Weather) -> Bools:
    """A row for each hour and a column for each field."""
    before = values_of({name: column[rows] for name, column in old.numbers.items()})
    same = {
        name: original.unchanged(year, before, {name, *field.inputs} & set(VARIABLES))
        for name, field in FIELDS.items()
    }
    dated = old.numbers["year"][rows][::24]
    same_year = np.where(is_year(dated), dated, calendar.NOMINAL_YEAR) == calendar.year_of(
        year.dates
    )
    same["year"] = np.repeat(same_year, 24)
    return np.column_stack(list(same.values()))
