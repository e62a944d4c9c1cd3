"""Where things are: in a project folder, and in the installed package."""

from pathlib import Path

CONFIG = "config/config.yaml"
RESULTS = "results"
LOGS = "logs"
STATE = ".metyear"  # receipts and half-way files; if it is lost, everything is built again

PACKAGE = Path(__file__).parents[1]
# A wheel carries the Snakefile and its folders inside the package. A checkout has them at its top.
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parents[1]


def result(unit: str, name: str) -> str:
    """A result of a unit, which is `stations/<id>` or `sites/<id>`."""
    return f"{RESULTS}/{unit}/{name}"


def scratch(unit: str, name: str) -> str:
    return f"{STATE}/{unit}/{name}"


def receipt(unit: str, step: str) -> str:
    return scratch(unit, f"{step}.json")


def log_file(unit: str, step: str) -> str:
    return f"{LOGS}/{unit}/{step}.log"
