"""The hourly files that a worker handled last, so that the next step need not parse them again."""

from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from metyear.core.errors import MetyearError
from metyear.core.files import write_file
from metyear.core.weather import Weather
from metyear.formats import store

KEPT_HOURS = 600_000  # about 70 MB: two records of 30 years, and some built years

# Found by content, so an entry cannot go stale. The latest comes first.
_kept: list[tuple[bytes, Weather]] = []


def load_weather(path: Path) -> Weather:
    data = path.read_bytes()
    weather = next((weather for kept, weather in _kept if kept == data), None)
    with suppress(pa.ArrowException, OSError):
        weather = weather or store.parse_weather(data)
    if weather is None:
        raise MetyearError(f"{path} is not as metyear wrote it. Delete it, and build again.")
    _keep(data, weather)
    return weather


def save_weather(weather: Weather, path: Path) -> None:
    data, as_read = store.stored(weather)
    write_file(path, data)
    _keep(data, as_read)


def _keep(data: bytes, weather: Weather) -> None:
    _kept[:] = [(data, weather), *(entry for entry in _kept if entry[1] is not weather)]
    # The last two stay whatever their size: they are a step's record and its year.
    while len(_kept) > 2 and sum(len(kept) for _, kept in _kept) > KEPT_HOURS:
        _kept.pop()
