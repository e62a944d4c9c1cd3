"""metyear's own Parquet files, which carry their schema version and header in their metadata.

An hourly file is also a plain table: `time` ends the hour, in local standard time. Each variable
has a `<name>_flag` column beside it. A built year is stamped in a single calendar year, so that
sorting keeps its order, and `source_year` says where each hour came from.
"""

import json
from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.files import write_file
from metyear.core.place import Place
from metyear.core.weather import Flag, Flags, Weather

if TYPE_CHECKING:
    import pandas as pd

SCHEMA_VERSION = 1
FLAG_NAMES = [flag.name.lower() for flag in Flag]


def weather_table(weather: Weather) -> pa.Table:
    years = calendar.year_of(weather.dates)
    mixed = len(years) == calendar.DAYS and years.min() != years.max()
    dates = calendar.year_dates(calendar.NOMINAL_YEAR) if mixed else weather.dates
    times = dates.astype("datetime64[ms]")[:, None] + np.arange(1, 25) * calendar.ONE_HOUR
    columns = {"time": times.ravel(), **weather.values}
    for name in weather.values:
        codes = weather.flag(name).view(np.int8)
        columns[f"{name}_flag"] = pa.DictionaryArray.from_arrays(codes, FLAG_NAMES, safe=False)
    return pa.table(columns | {"source_year": np.repeat(years.astype(np.int16), 24)})


def weather_bytes(weather: Weather) -> bytes:
    about = {"place": asdict(weather.place), "warnings": weather.warnings, "header": weather.header}
    return _parquet_bytes(weather_table(weather), kind="hourly", **about)


def save_weather(weather: Weather, path: Path) -> None:
    write_file(path, weather_bytes(weather))


def load_weather(path: Path, variables: Collection[str] | None = None) -> Weather:
    """A stored record or year, with all its variables or only those named."""
    weather = _weather(_open(path), variables)
    if weather is None:
        raise MetyearError(f"{path} is not an hourly file that metyear wrote.")
    return weather


def parse_weather(data: bytes) -> Weather | None:
    """The weather in a Parquet file's bytes; None if metyear did not write them as they are."""
    return _weather(pq.ParquetFile(pa.BufferReader(data)), None)


def save_daily(daily: "pd.DataFrame", place: Place, path: Path) -> None:
    table = pa.table({str(name): column.to_numpy() for name, column in daily.items()})
    write_file(path, _parquet_bytes(table, kind="daily", place=asdict(place)))


def load_daily(path: Path) -> tuple["pd.DataFrame", Place]:
    file = _open(path)
    place = Place(**_about(file)["place"])
    return file.read(use_threads=False).to_pandas(use_threads=False), place


def _parquet_bytes(table: pa.Table, **about: object) -> bytes:
    about |= {"schema_version": SCHEMA_VERSION, "rows": len(table)}
    metadata = {"metyear": json.dumps(about, sort_keys=True), "schema_version": str(SCHEMA_VERSION)}
    sink = pa.BufferOutputStream()
    pq.write_table(
        table.replace_schema_metadata(metadata),
        sink,
        compression="snappy",
        use_dictionary=[name for name in table.column_names if name.endswith("_flag")],
        write_statistics=False,
    )
    return sink.getvalue().to_pybytes()


def _open(path: Path) -> pq.ParquetFile:
    try:
        return pq.ParquetFile(pa.BufferReader(path.read_bytes()))
    except (OSError, pa.ArrowException) as error:
        raise MetyearError(f"Cannot read {path}: {error}") from error


def _about(file: pq.ParquetFile) -> dict[str, Any]:
    about = json.loads((file.schema_arrow.metadata or {}).get(b"metyear", b"{}"))
    if about.get("schema_version", 0) > SCHEMA_VERSION:
        raise MetyearError(
            f"This Parquet file has schema version {about['schema_version']}, and this metyear "
            f"reads up to {SCHEMA_VERSION}. Upgrade metyear."
        )
    return about


def _weather(file: pq.ParquetFile, variables: Collection[str] | None) -> Weather | None:
    about, present = _about(file), file.schema_arrow.names
    # A table that was cut down in another program may still carry our metadata.
    whole = about.get("rows") == file.metadata.num_rows and {"time", "source_year"} <= {*present}
    if about.get("kind") != "hourly" or not whole:
        return None
    names = [n for n in present if f"{n}_flag" in present and (variables is None or n in variables)]
    table = file.read(
        ["time", "source_year", *names, *(f"{name}_flag" for name in names)], use_threads=False
    )
    days = table["time"].to_numpy()[::24].astype("datetime64[D]")
    years = table["source_year"].to_numpy()[::24]
    return Weather(
        place=Place(**about["place"]),
        dates=calendar.make_dates(years, calendar.month_of(days), calendar.day_of(days)),
        values={name: table[name].to_numpy() for name in names},
        flags={name: _flags(table[f"{name}_flag"]) for name in names},
        warnings=tuple(about["warnings"]),
        header=about["header"],
    )


def _flags(column: pa.ChunkedArray) -> Flags:
    coded = column.combine_chunks().dictionary_encode()
    codes = np.array([FLAG_NAMES.index(name) for name in coded.dictionary.to_pylist()], np.uint8)
    return codes[coded.indices.to_numpy()]
