"""A station's settings for commands that read files without a config: options, or --settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from metyear.core.errors import Door
from metyear.formats.base import ReadOptions, TableLayout

SECTIONS = ("table", "limits")  # that --settings takes


@dataclass(frozen=True)
class CommandLine(Door):
    options: Mapping[str, str]  # by setting
    for_sections: str = ""  # how to give the `SECTIONS`; empty if they cannot be given

    def name(self, setting: str) -> str | None:
        if self.for_sections and _is_in_section(setting):
            return super().name(setting)
        return self.options.get(setting)

    def note(self, settings: Sequence[str]) -> str:
        return self.for_sections if any(map(_is_in_section, settings)) else ""


def _is_in_section(setting: str) -> bool:
    return setting.partition(".")[0] in SECTIONS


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
