"""A year that metyear itself saved as a table."""

from dataclasses import dataclass, field

from metyear.core.observations import Observations
from metyear.core.weather import Flags


@dataclass(eq=False)
class SavedYear(Observations):
    """Its 8,760 hours, which still know where each value came from."""

    flags: dict[str, Flags] = field(default_factory=dict)
