"""How a stage of the pipeline is declared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

Settings = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Stage:
    """A function, and all that it depends on.

    The function takes the product of each stage that it `needs`, in that order, and then each
    setting that it `reads`, by name. It is given nothing else, so it cannot read an undeclared
    setting. A site gets a station's product as a mapping by station id, and a stage that does not
    apply gives None. A product may have `warnings`.
    """

    name: str
    function: str  # module:name, in metyear; imported late, as planning must not wait for pandas
    needs: Sequence[str] = ()
    reads: Sequence[str] = ()
    results: Mapping[str, str] = field(default_factory=dict)  # its files, by the script's names
    scratch: Mapping[str, str] = field(default_factory=dict)  # those that only later stages read
    when: Callable[[Settings], object] = lambda settings: True  # whether it applies
    on_demand: bool = False  # runs only where another stage needs it
    repeats: bool = False  # runs again whenever a stage that needs it does
    closes: bool = False  # runs after the others, and takes their warnings after the products
    constants: Mapping[str, object] = field(default_factory=dict)  # further arguments, by name

    @property
    def script(self) -> str:
        """The name of its rule and its script. All exports share theirs."""
        return self.name.partition(".")[0]

    def load(self) -> Callable[..., Any]:
        module, name = self.function.split(":")
        return getattr(import_module(f"metyear.{module}"), name)
