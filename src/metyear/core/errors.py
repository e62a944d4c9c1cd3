"""The one exception for mistakes that a user can put right."""

from collections.abc import Iterable
from difflib import get_close_matches


class MetyearError(Exception):
    """Input that metyear cannot use. The message names the place, the cause and the remedy."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid choice, or else all of them."""
    valid = list(choices)
    nearest = get_close_matches(word.lower(), valid, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(valid)}."
