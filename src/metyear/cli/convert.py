"""`metyear convert`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from metyear.cli.console import warn
from metyear.cli.options import reads_a_file, refuse_overwriting
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions
from metyear.formats.writing import WRITABLE, output_format, write_year
from metyear.record.year import read_year

SUFFIXES = ", ".join(suffix for format in WRITABLE.values() for suffix in format.suffixes)


@reads_a_file
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A weather file in any format.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help=f"Ending in one of {SUFFIXES}.")],
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help=f"Whatever OUT ends in: {', '.join(WRITABLE)}."),
    ] = None,
    *,
    options: ReadOptions,
) -> None:
    """Convert one year of weather to another format.

    A raw record is screened and its gaps are filled. Radiation and cloud are modelled only where
    IN lacks them and OUT needs them. Whatever is added, clipped or lost is reported.

    \b
    Examples:
      metyear convert denver.epw denver.bin
      metyear convert denver.bin denver.epw --elevation 1650
      metyear convert 725650-03017-2015.gz denver.epw --utc-offset -7
    """
    refuse_overwriting(source, target)
    format = output_format(target, to)
    year = read_year(source, options)
    if not year.place.name and "original" not in year.header:
        year = replace(year, place=replace(year.place, name=source.name.partition(".")[0]))
    save(year, target, format)


def save(year: Weather, target: Path, format: str) -> None:
    """Write the year, and tell the user what became of it."""
    written = write_year(year, target, format)
    warn([*year.warnings, *written.warnings])
    for loss in written.losses:
        print(f"Note: {loss}", file=sys.stderr)
    print(f"Wrote {target} ({WRITABLE[format].title}).")
