"""`metyear doewth`: the DOE-2 weather processor's card interface."""

from pathlib import Path
from typing import Annotated

from typer import Option

from metyear.cli.console import warn
from metyear.doewth.processor import process

MOST_SHOWN = 10  # warnings; OUTPUT has them all


def doewth(
    deck: Annotated[Path, Option("--input", help="The deck of cards.")] = Path("INPUT.TMP"),
    weather: Annotated[Path, Option(help="The weather, raw or packed.")] = Path("WEATHR.TMP"),
    output: Annotated[Path, Option(help="Where reports and messages go.")] = Path("OUTPUT"),
    packed: Annotated[Path, Option(help="Where PACK writes.")] = Path("NEWTH.TMP"),
) -> None:
    """Run a deck of PACK, LIST, STAT and END cards, as DOE-2's weather processor does."""
    outcome = process(deck, weather, output, packed)
    warn(outcome.warnings[:MOST_SHOWN])
    if len(outcome.warnings) > MOST_SHOWN:
        warn([f"{output} has {len(outcome.warnings) - MOST_SHOWN} more."])
    print(f"Wrote {packed} and {output}." if outcome.packed else f"Wrote {output}.")
