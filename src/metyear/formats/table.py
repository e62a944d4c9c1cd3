"""Any table with a time column."""

import numpy as np

from metyear.core.errors import MetyearError
from metyear.core.observations import ALTERNATIVES, Observations
from metyear.core.weather import VARIABLES
from metyear.formats.base import Document, ReadOptions


def sniff(head: str) -> bool:
    return "time" in head.partition("\n")[0]


def read(document: Document, options: ReadOptions) -> Observations:
    import pyarrow as pa
    from pyarrow import csv

    known = [*VARIABLES, *ALTERNATIVES]
    utc = b"Z," in document.data[:1000]
    types = {"time": pa.timestamp("s", "UTC" if utc else None)} | dict.fromkeys(known, pa.float64())
    try:
        table = csv.read_csv(
            pa.BufferReader(document.data),
            csv.ReadOptions(use_threads=False),
            convert_options=csv.ConvertOptions(column_types=types),
        )
    except pa.ArrowInvalid as error:
        raise MetyearError(f"{document.name}: {error}") from error
    values = {name: np.array(table[name]) for name in known if name in table.column_names}
    return Observations(document.name, np.array(table["time"]), values, 0 if utc else None)
