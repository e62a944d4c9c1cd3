"""The real records that benchmarks use."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from metyear.core.place import PlaceFacts
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions
from metyear.pipeline.station import read_record

EXAMPLE = Path(__file__).parents[1] / "data" / "new-york.csv.gz"


class Station(NamedTuple):
    name: str
    files: str | Path  # a pattern in the reference data, or a file of the project
    position: tuple[float, float, float, float]  # latitude, longitude, elevation, UTC offset
    years: range

    @property
    def paths(self) -> list[Path]:
        if isinstance(self.files, Path):
            return [self.files]
        return sorted(reference_data().glob(self.files))

    @property
    def facts(self) -> PlaceFacts:
        latitude, longitude, elevation, utc_offset = self.position
        return PlaceFacts(
            name=self.name,
            latitude=latitude,
            longitude=longitude,
            elevation=elevation,
            utc_offset=utc_offset,
        )


KNMI_YEARS = range(2011, 2025)
STATIONS = {
    "denver": Station("Denver", "denver-isd/*.gz", (39.833, -104.658, 1650, -7), range(1996, 2019)),
    "leadville": Station(
        "Leadville", "leadville-isd-lite/*.gz", (39.229, -106.317, 3027, -7), range(2006, 2018)
    ),
    "centennial": Station(
        "Centennial", "us-isd-lite/724666-*.gz", (39.570, -104.849, 1793, -7), range(2017, 2020)
    ),
    "de-bilt": Station("De Bilt", "knmi/uurgeg_260_*", (52.100, 5.180, 2, 1), KNMI_YEARS),
    "maastricht": Station("Maastricht", "knmi/uurgeg_380_*", (50.906, 5.762, 114, 1), KNMI_YEARS),
    "de-kooy": Station("De Kooy", "knmi/uurgeg_235_*", (52.928, 4.781, 1, 1), KNMI_YEARS),
    "new-york": Station("New York", EXAMPLE, (40.71, -74.01, 10, -5), range(2010, 2021)),
}


def reference_data() -> Path:
    folder = os.environ.get("METYEAR_REFERENCE_DATA")
    if not folder:
        print("Skipped: set METYEAR_REFERENCE_DATA to the folder of real records.")
        raise SystemExit
    return Path(folder).resolve()


@cache
def load_record(name: str) -> Weather:
    """A station's record, as its hourly.parquet would hold it."""
    station = STATIONS[name]
    return read_record(station.paths, ReadOptions(facts=station.facts), station.years)[0]
