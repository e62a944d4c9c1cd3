"""Running a stage: the one place that hands it its products and its settings."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol

from metyear.pipeline.entries import Entries, Entry, Step, id_of
from metyear.pipeline.table import STAGES


class Products(Protocol):
    """Where the products of earlier steps are kept: in memory, or in a project's files."""

    def product(self, step: Step) -> Any: ...

    def warnings(self, step: Step) -> Sequence[str]: ...


def run_stage(entry: Entry, name: str, products: Products) -> Any:
    stage = STAGES[name]
    arguments = [_argument(entry, entry.providers(need), products) for need in stage.needs]
    if stage.closes:
        said = (text for step in entry.earlier(name) for text in products.warnings(step))
        arguments.append(list(dict.fromkeys(said)))
    return stage.load()(*arguments, **entry.settings_of(name), **stage.constants)


def warnings_of(product: object) -> list[str]:
    return list(getattr(product, "warnings", ()))


class InMemory:
    """Runs each step when its product is first asked for, and writes nothing."""

    def __init__(self, entries: Entries, given: Mapping[Step, Any] | None = None) -> None:
        self._entries, self._made = entries, dict(given or {})

    def product(self, step: Step) -> Any:
        if step not in self._made:
            self._made[step] = run_stage(self._entries[step.key], step.name, self)
        return self._made[step]

    def warnings(self, step: Step) -> Sequence[str]:
        return warnings_of(self.product(step))


def _argument(entry: Entry, steps: Sequence[Step], products: Products) -> Any:
    if not steps:
        return None
    return products.product(steps[0]) if steps[0].key == entry.key else _ByStation(steps, products)


class _ByStation(Mapping[str, Any]):
    """Fetches a station's product when it is asked for: most methods never need the hours."""

    def __init__(self, steps: Sequence[Step], products: Products) -> None:
        self._steps, self._products = {id_of(step.key): step for step in steps}, products

    def __getitem__(self, station: str) -> Any:
        return self._products.product(self._steps[station])

    def __iter__(self) -> Iterator[str]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)
