"""NOAA's Global Historical Climatology Network hourly (GHCNh), versions 1.0 and 1.1."""

import io
import re

import numpy as np

from metyear.core.arrays import Bools, Dates, Floats
from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.formats.base import Document, ReadOptions
from metyear.formats.text import present_weather, sky_cover
from metyear.formats.text.delimited import WIDEST_CELL, Columns, headings, read_columns, translate
from metyear.formats.text.report_times import parse_stamps
from metyear.formats.text.sky_cover import Layer
from metyear.formats.text.station_reports import SYNOPTIC, make_times, starts_with, wind_direction

TITLE = "GHCNh"
COLUMNS = {  # variable: its column, and the SI value of one unit
    "dry_bulb": ("temperature", 1),
    "dew_point": ("dew_point_temperature", 1),
    "wet_bulb": ("wet_bulb_temperature", 1),
    "relative_humidity": ("relative_humidity", 1),
    "pressure": ("station_level_pressure", 100),
    "sea_level_pressure": ("sea_level_pressure", 100),
    "altimeter": ("altimeter", 100),
    "wind_speed": ("wind_speed", 1),
    "wind_direction": ("wind_direction", 1),
    "precipitation": ("precipitation", 1),
    "ceiling": ("ceiling_height", 1),
}
TIME = ("year", "month", "day", "hour", "minute")
NUMBERS = (1, 2, 3, 4)  # of layers and of weather codes
SKIES = ("sky_cover", "sky_cover_layer", "sky_cover_summation")  # the first is version 1.0's
WEATHERS = ("pres_wx_mw", "pres_wx_aw", "pres_wx_au")
CHECKED = (
    *(column for column, _ in COLUMNS.values()),
    *(f"{sky}{part}_{n}" for sky in SKIES for part in ("", "_baseht") for n in NUMBERS),
    *(f"{weather}{n}" for weather in WEATHERS for n in NUMBERS),
    "sky_condition",
    "sky_condition_baseht",
)
WANTED = (
    *(f"{column}{part}" for column in CHECKED for part in ("", "_quality_code", "_source_code")),
    *("station", "station_id", "station_name", "name", "latitude", "longitude", "elevation"),
    *("temperature_report_type", "precipitation_report_type", "wind_speed_measurement_code"),
    *("date", *TIME, "rem", "remarks"),
)
# The sources' own quality codes that condemn a value. Their 5 means opposite things.
BAD_CODES = (
    ((313, 314, 315, 322, 335, 343, 344, 346), (b"2", b"3", b"6", b"7")),
    ((220, 221, 222, 223, 347, 348), (b"2", b"3", b"5")),
)
MISSING = (-9999, -999.9, -999, 99999)
COVER = re.compile(r"(?:([A-Z]+)(?::(\d\d?))?|(\d\d?))?(?:;(\d\d?)?)?")


def sniff(head: str) -> bool:
    return has_columns(headings(head))


def has_columns(columns: list[str]) -> bool:
    names = {name.lower() for name in columns}
    return bool(names & {"station", "station_id"}) and "temperature_quality_code" in names


def read(document: Document, options: ReadOptions) -> Observations:
    if document.data.startswith(b"PAR1"):
        rows = _read_parquet(document)
    else:
        rows = read_columns(document, TITLE, ["temperature"], WANTED)
    times = _times(rows, options)
    rows.skip(np.isnat(times))
    ids = rows.text("station" if "station" in rows else "station_id")
    station = rows.choose_station(ids, options.station)
    facts = rows.facts(station, "station_name" if "station_name" in rows else "name")

    values = {name: _numbers(rows, column, name) * size for name, (column, size) in COLUMNS.items()}
    speed = values["wind_speed"]
    speed[starts_with(rows.text("wind_speed_measurement_code"), (b"C",)) & np.isnan(speed)] = 0.0
    values["wind_direction"] = wind_direction(values["wind_direction"], speed)
    values["precipitation"] = rows.hourly_amounts(
        times, values["precipitation"], rows.text("precipitation_report_type")
    )
    values |= _cloud(rows, values["ceiling"])
    values |= _weather(rows)
    return rows.finish(times, values, facts, utc_offset=0)


def _times(rows: Columns, options: ReadOptions) -> Dates:
    if all(part in rows for part in TIME):
        return make_times(*map(rows.number, TIME))
    return parse_stamps(rows.text("date"), rows.source, options.table.date_order)


def _condemned(rows: Columns, column: str) -> Bools:
    """A lower-case letter is a check of NOAA's that the value failed."""
    codes = rows.text(f"{column}_quality_code")
    bad = np.zeros(len(codes), dtype=bool)
    doubtful = np.flatnonzero((codes != b"") & (codes != b"1"))
    codes, source = codes[doubtful], rows.parse(rows.text(f"{column}_source_code")[doubtful])
    bad[doubtful] = np.strings.islower(codes)
    for sources, bad_codes in BAD_CODES:
        bad[doubtful] |= np.isin(source, sources) & np.isin(codes, bad_codes)
    return bad


def _numbers(rows: Columns, column: str, variable: str) -> Floats:
    cells = rows.text(column)
    values = rows.parse(np.where(cells == b"VRB", b"", cells), variable)
    values[np.isin(values, MISSING)] = np.nan
    return rows.without(variable, values, _condemned(rows, column))


def _cloud(rows: Columns, stated_ceiling: Floats) -> dict[str, Floats]:
    layers = []
    for sky in SKIES:
        family = [_layer(rows, sky, n) for n in NUMBERS if f"{sky}_{n}" in rows]
        layers += sky_cover.summed(family) if family and "summation" not in sky else family
    whole_sky = translate(rows.text("sky_condition"), _whole_sky, 3)
    bad = _condemned(rows, "sky_condition")
    total = rows.without("cloud_total", whole_sky[0], bad)
    opaque, lowest = np.where(bad, np.nan, whole_sky[1:])
    lowest_layer = Layer(lowest, _numbers(rows, "sky_condition_baseht", "cloud base"))

    cavok = rows.mention("rem" if "rem" in rows else "remarks", b"CAVOK")
    cloud = sky_cover.cloud([*layers, lowest_layer], cavok, total, opaque)
    rows.warnings += sky_cover.cavok_warnings(cavok, cloud["cloud_total"])
    ceiling = sky_cover.ceiling(layers) if layers else stated_ceiling
    return cloud | {"ceiling": np.where(np.isnan(stated_ceiling), ceiling, stated_ceiling)}


def _layer(rows: Columns, sky: str, number: int) -> Layer:
    column = f"{sky}_{number}"
    code = translate(rows.text(column), _cover)
    return Layer(
        rows.without("cloud layer", code, _condemned(rows, column)),
        _numbers(rows, f"{sky}_baseht_{number}", "cloud base"),
    )


def _cover(text: str) -> float:
    """The code in `BKN:07`, or in a summation's `FEW:02;01`, `FEW:02;` or `;01`."""
    if not (match := COVER.fullmatch(text)):
        return np.nan
    word, of_word, bare, exact = match.groups()
    code = float(of_word or bare or sky_cover.CONTRACTIONS.get(word, np.nan))
    if not exact:
        return code
    classes = sky_cover.CLASS_CODES
    sky_class = classes.index(code) if code in classes else np.nan
    return float(sky_cover.summation_code(np.array(sky_class), np.array(float(exact))))


def _whole_sky(text: str) -> list[float]:
    """The codes in `total;opaque;lowest`, any of which may be empty."""
    return [_cover(part) for part in f"{text};;".split(";")[:3]]


def _weather(rows: Columns) -> dict[str, Floats]:
    meanings = (_manual, _automatic, present_weather.from_metar)
    weathers = [
        np.where(_condemned(rows, column), np.nan, translate(rows.text(column), meaning))
        for prefix, meaning in zip(WEATHERS, meanings, strict=True)
        for number in NUMBERS
        if (column := f"{prefix}{number}") in rows
    ]
    types = rows.text("temperature_report_type")
    found = present_weather.rain_and_snow(weathers, starts_with(types, SYNOPTIC))
    # A row with only a rain gauge's reading is silent on the weather, not dry.
    silent = (rows.text("temperature") == b"") & (found["rain"] + found["snow"] == 0)
    return {name: np.where(silent, np.nan, flags) for name, flags in found.items()}


def _manual(text: str) -> Floats:
    return present_weather.from_manual(_code(text))


def _automatic(text: str) -> Floats:
    return present_weather.from_automatic(_code(text))


def _code(text: str) -> Floats:
    """The WMO code in `SN:71` or `71`."""
    digits = re.search(r"\d+$", text)
    return np.array(float(digits[0]) if digits else np.nan)


def _read_parquet(document: Document) -> Columns:
    """The same columns as text, so that both forms are read alike."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(document.data))
        table = file.read([name for name in file.schema_arrow.names if name.lower() in WANTED])
        cells = {}
        for name in table.column_names:
            text = table[name].cast(pa.string()).fill_null("").cast(pa.binary())
            cells[name.lower()] = np.array([c[:WIDEST_CELL].strip() for c in text.to_pylist()], "S")
    except (pa.ArrowException, OSError, ValueError) as error:
        raise MetyearError(
            f"{document.name} is not a sound Parquet file ({error}). Download it again."
        ) from error
    return Columns(document.name, TITLE, np.ones(len(table), dtype=bool), cells=cells)
