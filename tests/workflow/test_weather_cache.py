import numpy as np
import pytest

from metyear.core.errors import MetyearError
from metyear.formats import store
from metyear.workflow.weather_cache import load_weather, save_weather
from tests.support import synthetic_record


def test_what_is_remembered_is_what_the_file_holds(tmp_path):
    path = tmp_path / "hourly.parquet"
    save_weather(synthetic_record(2001, 2001).with_header(z=(1, 2), a=None), path)
    remembered, read = load_weather(path), store.parse_weather(path.read_bytes())
    assert list(remembered.header.items()) == list(read.header.items())
    assert np.array_equal(remembered.dates, read.dates)
    for name in read.values:
        assert np.array_equal(remembered[name], read[name])
        assert np.array_equal(remembered.flag(name), read.flag(name))


def test_a_file_that_another_worker_rewrote_is_read_again(tmp_path):
    path, other = tmp_path / "hourly.parquet", synthetic_record(2001, 2001, seed=1)
    save_weather(synthetic_record(2001, 2001), path)
    path.write_bytes(store.weather_bytes(other))
    assert np.array_equal(load_weather(path)["dry_bulb"], other["dry_bulb"])
    path.write_bytes(b"PAR1 and no more")
    with pytest.raises(MetyearError, match="Delete it"):
        load_weather(path)
