"""Typical weather years for building energy simulation.

The names in `__all__` are the library. Every other module is internal and may change.
"""

from typing import TYPE_CHECKING

__version__ = "1.0.0"
__all__ = ["MetyearError", "Year", "__version__", "read", "summarise", "typical_year", "write"]

if TYPE_CHECKING:
    from metyear.api import MetyearError, Year, read, summarise, typical_year, write


def __getattr__(name: str) -> object:
    """Load the library on first use, so that each command imports only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module 'metyear' has no attribute '{name}'")
    from metyear import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
