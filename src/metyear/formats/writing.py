"""Writing a year in any format: choose it, supply what it needs, and say what it loses."""

from pathlib import Path

import numpy as np

from metyear.core.errors import MetyearError, suggest
from metyear.core.files import write_file
from metyear.core.weather import Flag, Weather
from metyear.formats import original
from metyear.formats.base import Written
from metyear.formats.registry import FORMATS

WRITABLE = {key: format for key, format in FORMATS.items() if format.suffixes}
PACKED = ("bin", "fmt")
RADIATION, CLOUD = ("ghi", "dni", "dhi"), ("cloud_total", "cloud_opaque")
# What each format must have that can be modelled where a year lacks it.
NEEDS = {
    **dict.fromkeys(("epw", *PACKED, "tmy2", "model-weather"), (RADIATION, CLOUD)),
    "measured": (RADIATION,),
    "try": (CLOUD,),
}
EPW_EXTRAS = (
    "The input's design conditions, infrared, illuminance, visibility, aerosol depth, snow depth "
    "and albedo are not carried over."
)


def write_year(year: Weather, path: Path | str, format: str | None = None) -> Written:
    """Write atomically, in the format of the suffix unless one is named."""
    path = Path(path)
    written = encode_year(year, output_format(path, format))
    write_file(path, written.data)
    return written


def encode_year(year: Weather, format: str) -> Written:
    """A file in one of the `WRITABLE` formats.

    Radiation and cloud that the format needs and the year lacks are modelled, with a warning.
    """
    year, warnings = _complete(year, format)
    losses = []
    if original.recall(year, "epw") is None or format != "epw":
        losses += [EPW_EXTRAS] * (year.header.get("format") == "epw")
    if original.recall(year, "bin" if format in PACKED else format) is None:
        year = original.forget(year)
    written = WRITABLE[format].load().write(year)
    return Written(written.data, (*written.losses, *losses), (*warnings, *written.warnings))


def output_format(path: Path, format: str | None = None) -> str:
    """The key of the format that is named, or else that the suffix stands for."""
    by_suffix = {suffix: key for key, each in WRITABLE.items() for suffix in each.suffixes}
    if format is None:
        if path.suffix.lower() not in by_suffix:
            raise MetyearError(
                f"The name {path.name} does not say which format to write. End it in one of "
                f"{', '.join(by_suffix)}."
            )
        return by_suffix[path.suffix.lower()]
    key = by_suffix.get(f".{format.lower()}", format.lower())
    if key not in WRITABLE:
        raise MetyearError(f"metyear cannot write the format '{format}'. {suggest(key, WRITABLE)}")
    return key


def _complete(year: Weather, format: str) -> tuple[Weather, list[str]]:
    """The year with what the format needs, modelled only in the hours that lack it."""
    if format in PACKED and year.header.get("format") in PACKED:
        return year, []  # a packed file without solar values stays one
    holes = {
        group: hours
        for group in NEEDS.get(format, ())
        if (hours := np.any([np.isnan(year[name]) for name in group], axis=0)).any()
    }
    if not holes:
        return year, []
    from metyear.solar import fill_radiation

    clearness = year.header.get("clearness")
    filled = fill_radiation(year, clearness=clearness if isinstance(clearness, list) else None)
    warnings = [warning for warning in filled.warnings if warning not in year.warnings]
    for group, hours in holes.items():
        lacking = ", ".join(name for name in group if np.isnan(year[name]).any())
        span = "every hour" if hours.all() else f"{hours.sum():,} of the hours"
        warnings.append(f"Modelled {lacking} in {span}: the format needs what the input lacks.")
        year = year.with_values(Flag.MODELLED, hours, **{name: filled[name] for name in group})
    return year, warnings
