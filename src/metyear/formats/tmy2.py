"""TMY2 (Marion and Urban 1995): a header line, then hours 1 to 24 in standard time."""

import re

import numpy as np

from metyear.core.errors import MetyearError
from metyear.core.observations import Observations
from metyear.core.place import PlaceFacts
from metyear.core.units import HECTOPASCAL
from metyear.formats import airways
from metyear.formats.base import Document, ReadOptions
from metyear.formats.fixed_width import Field
from metyear.formats.tape import Layout, read_tape

UNLIMITED = 77777
LAYOUT = Layout(
    "TMY2",
    widths=(98, 142),
    clock={"year": Field(2, 3), "month": Field(4, 5), "day": Field(6, 7), "hour": Field(8, 9)},
    fields={
        "ghi": Field(18, 21, missing=(9999,)),
        "dni": Field(24, 27, missing=(9999,)),
        "dhi": Field(30, 33, missing=(9999,)),
        "cloud_total": Field(60, 61, missing=(99,)),
        "cloud_opaque": Field(64, 65, missing=(99,)),
        "dry_bulb": Field(68, 71, 0.1, (9999,)),
        "dew_point": Field(74, 77, 0.1, (9999,)),
        "relative_humidity": Field(80, 82, missing=(999,)),
        "pressure": Field(85, 88, 1, (9999,), HECTOPASCAL),
        "wind_direction": Field(91, 93, missing=(999,)),
        "wind_speed": Field(96, 98, 0.1, (999,)),
        "ceiling": Field(107, 111, missing=(99999, 88888)),  # eights: cirrus of unknown height
        "weather": Field(114, 123),
    },
)
GLOBAL_SOURCE_COLUMN = 22
MEASURED_SOURCES = list(b"ABC")
HEADER = re.compile(
    r"\s*(?P<station>\S+) (?P<name>.*?)(?: (?P<state>\S\S))? +(?P<zone>[-+]?\d+(?:\.\d+)?)"
    r" +(?P<north>[NS]) *(\d+) +(\d+) +(?P<east>[EW]) *(\d+) +(\d+) +(?P<metres>-?\d+)\s*"
)


def sniff(head: str) -> bool:
    return LAYOUT.matches(head.partition("\n")[2])


def read(document: Document, options: ReadOptions) -> Observations:
    facts = _read_header(document.data[:200])
    station, wanted = facts.get("station_id"), options.station
    if station and wanted and station.lstrip("0") != wanted.lstrip("0"):
        raise MetyearError(f"{document.name} has no station {wanted}. It holds {station}.")
    found, grid = read_tape(document, options, LAYOUT, header_lines=1 if facts else 0)
    found.facts.update(facts)

    values = found.values
    values["ceiling"] = airways.ceiling(values["ceiling"], 1, UNLIMITED)
    # The first digit is 0 if the weather was observed. In the others, 9 means none.
    weather = values.pop("weather")
    unknown = airways.digit(weather, 9) != 0
    for name, places in {"rain": (7, 6), "snow": (5, 4)}.items():
        falling = np.any([airways.digit(weather, place) != 9 for place in places], axis=0)
        values[name] = airways.flag(falling, unknown)
    measured = np.isin(grid[:, GLOBAL_SOURCE_COLUMN - 1], MEASURED_SOURCES)
    found.header["measured_ghi_share"] = airways.measured_share(values["ghi"], measured)
    return found


def _read_header(start: bytes) -> PlaceFacts:
    match = HEADER.fullmatch(re.split("[\r\n]", start.decode(errors="replace"))[0])
    if not match:
        return {}
    latitude, longitude = (int(match[i]) + int(match[i + 1]) / 60 for i in (6, 9))
    return {
        "station_id": match["station"],
        "name": match["name"].replace("_", " ").strip(),
        "region": (match["state"] or "").strip("-"),
        "utc_offset": float(match["zone"]),
        "latitude": round(latitude if match["north"] == "N" else -latitude, 4),
        "longitude": round(longitude if match["east"] == "E" else -longitude, 4),
        "elevation": float(match["metres"]),
    }
