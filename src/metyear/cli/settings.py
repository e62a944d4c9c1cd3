"""--settings: a station's `table:` and `limits:`, for the commands that read files without one."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from metyear.core.errors import MetyearError
from metyear.formats.base import ReadOptions, TableLayout

REMEDY = "Outside a project, put that in a YAML file and give it as --settings FILE."


def with_settings(options: ReadOptions, path: Path) -> ReadOptions:
    # The config's schema is slow to import, so only those who use it wait for it.
    from metyear.config.fields import Section
    from metyear.config.models import LimitsSection, TableSection
    from metyear.config.problems import checked
    from metyear.config.yaml_text import read_yaml

    class Settings(Section):
        table: TableSection | None = None
        limits: LimitsSection | None = None

    given = checked(Settings, *read_yaml(path)).model_dump(exclude_none=True)
    table = TableLayout.from_json(given.get("table", {}))
    return replace(options, table=table, limits=given.get("limits", {}))


@contextmanager
def advising(remedy: str = REMEDY) -> Iterator[None]:
    """Where an error names a setting of the config, say how to give it here."""
    try:
        yield
    except MetyearError as error:
        if re.search("`(table|limits):", str(error)) and "--settings" not in str(error):
            error.args = (f"{error} {remedy}",)
        raise
