"""The one table of file formats. Each is a module of this package, imported when first used.

A module that can be read has `sniff(head: str) -> bool`, which judges a file by its first lines,
and `read(document, options) -> Observations`. One that can be written has
`write(year: Weather) -> Written`.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Format(NamedTuple):
    title: str
    module: str
    suffixes: tuple[str, ...] = ()  # those that choose it for writing

    def load(self) -> ModuleType:
        return import_module(f"metyear.formats.{self.module}")


# In the order of detection: the table comes last, because it takes anything with columns.
FORMATS = {
    "epw": Format("EnergyPlus weather", "epw", (".epw",)),
    "bin": Format("DOE-2 packed", "doe2_packed", (".bin",)),
    "fmt": Format("DOE-2 text form", "doe2_text", (".fmt", ".ft")),
    "isd": Format("ISD", "isd"),
    "isd-csv": Format("ISD as CSV", "isd_csv"),
    "isd-lite": Format("ISD-Lite", "isd_lite"),
    "ghcnh": Format("GHCNh", "ghcnh"),
    "lcd": Format("Local Climatological Data", "lcd"),
    "knmi": Format("KNMI hourly", "knmi"),
    "tmy3": Format("TMY3", "tmy3"),
    "nsrdb": Format("NSRDB", "nsrdb"),
    "tmy2": Format("TMY2", "tmy2", (".tm2", ".tmy2")),
    "wyec2": Format("WYEC2, CWEC and CWEEDS", "wyec2"),
    "tmy": Format("1978 TMY", "tmy1978"),
    "try": Format("Test Reference Year", "try_tape", (".try",)),
    "cd144": Format("CD144", "cd144"),
    "measured": Format("DOE-2 measured", "measured", (".measured", ".other")),
    "model-weather": Format("Oklahoma Model Weather", "model_weather", (".mw",)),
    "parquet": Format("Parquet", "parquet", (".parquet",)),
    "table": Format("table", "table", (".csv",)),
}
