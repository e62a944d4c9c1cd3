"""Checking a value against its schema, with errors that name the file, the line and the key."""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from metyear.config.fields import KeyProblem
from metyear.config.yaml_text import Key, Origins
from metyear.core.errors import MetyearError

MOST_SHOWN = 8

_PLAIN_WORDS = {
    "missing": "is needed.",
    "model_type": "must be a section of `key: value` lines.",
    "dict_type": "must be a section of `key: value` lines.",
    "list_type": "must be a list, such as [a, b].",
    "string_type": "must be a single value.",
    "bool_parsing": "must be true or false.",
    "bool_type": "must be true or false.",
    "too_short": "is empty.",
}

Model = TypeVar("Model", bound=BaseModel)


def checked(model: type[Model], value: Any, origins: Origins, key: Key = ()) -> Model:
    try:
        return model.model_validate(value)
    except ValidationError as error:
        raise together([_describe(detail, origins, key) for detail in error.errors()]) from error


def together(problems: list[str]) -> MetyearError:
    distinct = list(dict.fromkeys(problems))
    more = len(distinct) - MOST_SHOWN
    return MetyearError("\n".join(distinct[:MOST_SHOWN] + [f"... and {more} more."] * (more > 0)))


def _describe(detail: ErrorDetails, origins: Origins, key: Key) -> str:
    key = (*key, *(part for part in detail["loc"] if part != "[key]"))
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, KeyProblem):
        key = (*key, cause.key)
    problem = str(cause) if cause else _PLAIN_WORDS.get(detail["type"], detail["msg"] + ".")
    return origins.describe(key, problem)
