import io
import json

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.formats import store
from tests.support import ROOT, synthetic_record


@pytest.fixture
def year():
    record = synthetic_record(2003, 2004)
    dates = calendar.year_dates(np.where(calendar.MONTH_OF_DAY % 2, 2003, 2004))
    mixed = record.take_days(np.searchsorted(record.dates, dates))
    warmer = mixed.with_values(Flag.ADJUSTED, mixed.months == 7, dry_bulb=mixed["dry_bulb"] + 1)
    return warmer.with_warnings(["Zürich, of all places."]).with_header(comments=["a", "b"])


def test_a_year_comes_back_whole(year):
    back = store.parse_weather(store.weather_bytes(year))
    assert (back.place, back.warnings, back.header) == (year.place, year.warnings, year.header)
    assert np.array_equal(back.dates, year.dates)
    for name in year.values:
        assert np.array_equal(back[name], year[name])
        assert np.array_equal(back.flag(name), year.flag(name))


def test_pandas_sees_a_plain_table_in_calendar_order(year):
    table = pd.read_parquet(io.BytesIO(store.weather_bytes(year)))
    assert table["time"].is_monotonic_increasing
    assert str(table["time"][0]) == "2001-01-01 01:00:00"
    assert table["dry_bulb_flag"].value_counts()["adjusted"] == 31 * 24
    assert table["source_year"][[0, 31 * 24]].tolist() == [2003, 2004]


def test_a_file_from_a_later_release_is_refused_and_a_cut_one_is_not_taken_for_ours(year):
    table = pq.read_table(io.BytesIO(store.weather_bytes(year)))
    later, cut = io.BytesIO(), io.BytesIO()
    metadata = {"metyear": json.dumps({"schema_version": 99})}
    pq.write_table(table.replace_schema_metadata(metadata), later)
    pq.write_table(table.slice(5), cut)
    with pytest.raises(MetyearError, match="Upgrade metyear"):
        store.parse_weather(later.getvalue())
    assert store.parse_weather(cut.getvalue()) is None


def test_a_file_of_schema_version_1_opens_whole():
    """Never write this file again: it stands for those that users have kept."""
    weather = store.parse_weather((ROOT / "tests/data/schema-1.parquet").read_bytes())
    assert (weather.place.name, weather.place.elevation) == ("Zürich", 530)
    assert weather.dates.astype(str).tolist() == ["2020-02-28", "2020-02-29"]
    assert weather["dry_bulb"][6:9].tolist() == [0.6, 7, 0.8]
    assert weather.flag("dry_bulb")[6:8].tolist() == [Flag.OBSERVED, Flag.FILLED]
    assert np.isnan(weather["ghi"][5])
    assert weather.flag("ghi")[5] == Flag.MISSING
    assert (weather.warnings, weather.excluded) == (("A warning.",), {"2020-02": "a gap"})
