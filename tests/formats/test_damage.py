"""A damaged file, in any format, gives a named error or fewer values, but never another value."""

import gzip
import io
from dataclasses import asdict
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metyear.core.errors import MetyearError
from metyear.formats.base import ReadOptions
from metyear.formats.documents import open_documents
from metyear.formats.reading import read_files
from metyear.formats.registry import FORMATS
from metyear.record.build import build_record
from metyear.record.limits import Limits
from tests.support import PLACE, synthetic_year

LINES = 150
OPTIONS = ReadOptions(facts=asdict(PLACE))
# The place is wrong for the real files, and must not stop them short of the repairs.
LENIENT = Limits(estimate_humidity=True, elevation_error=9000, station_spread=30_000, sun_error=24)
WRITTEN = ("epw", "tmy2", "try", "measured", "table")
REAL = (
    "samples/725300-94846-2014.gz",
    "samples/3876540.csv",
    "samples/LCD_USW00014939_2020.csv",
    "samples/GHCNh_USW00013967_por.psv",
    "samples/S1473588.144",
    "samples/DRYCOLD.TMY",
    "samples/cweed_sample.WY3",
    "samples/test_read_psm3.csv",
    "leadville-isd-lite/724673-93009-2006.gz",
    "knmi/uurgeg_260_2021-2030.zip",
)
# Where it strikes, as a share of the file; how many bytes it covers; and what it leaves there.
damage = st.tuples(
    st.integers(0, 10_000).map(lambda n: n * 7919 % 10_000 / 10_000),
    st.sampled_from([1, 2, 7, 300]),
    st.sampled_from([b"\0", b"~", b"\xff", b"cut", b"splice"]),
)


def damaged(data, share, length, junk):
    start = int(share * len(data))
    if junk == b"cut":
        return data[:start]
    if junk == b"splice":  # a transfer that broke off, and began again on a later line
        return data[:start] + b"~" + data[start:].partition(b"\n")[2]
    length = len(data[start : start + length].partition(b"\n")[0])
    return data[:start] + junk * length + data[start + length :]


@cache
def written(key):
    return FORMATS[key].load().write(synthetic_year()).data


@cache
def first_lines(data):
    return b"".join(data.splitlines(keepends=True)[:LINES])


def read(path, data):
    path.write_bytes(data)
    return list(read_files([path], OPTIONS))


def facts_in(files):
    return {
        (time, name, round(value, 6))
        for file in files
        for name in ("dry_bulb", "dew_point", "pressure", "wind_speed", "ghi")
        for time, value in zip(file.times.tolist(), file.values.get(name, ()), strict=False)
        if not np.isnan(value)
    }


@cache
def sound_facts(path, data):
    return facts_in(read(path, data))


def check(path, data, harm, exact=True):
    try:
        files = read(path, damaged(data, *harm))
        build_record(files, OPTIONS.facts, limits=LENIENT)
    except MetyearError as error:
        assert path.name in str(error)
        return
    if exact:
        invented = facts_in(files) - sound_facts(path, data)
        # A number cut short at the very end of a file cannot be told from a whole one.
        assert len(invented) <= (harm[2] == b"cut"), sorted(invented)[:5]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("damage") / "weather.dat"


@pytest.mark.parametrize("key", WRITTEN)
@given(harm=damage)
def test_text_that_metyear_writes(path, key, harm):
    check(path, first_lines(written(key)), harm)


@cache
def real_lines(path):
    return first_lines(next(open_documents(path)).data)


@pytest.mark.parametrize("name", REAL)
@given(harm=damage)
def test_real_text(reference_data, path, name, harm):
    check(path, real_lines(reference_data / name), harm)


def test_a_stray_accent_moves_no_later_column(reference_data, path):
    check(path, real_lines(reference_data / "samples/S1473588.144"), (0.3869, 2, b"\xff"))


@cache
def packed(kind):
    text = first_lines(written("table"))
    if kind == "gzip":
        return gzip.compress(text, mtime=0)
    frame, buffer = pd.read_csv(io.BytesIO(text), usecols=range(5), parse_dates=[0]), io.BytesIO()
    (frame.to_excel if kind == "xlsx" else frame.to_parquet)(buffer, index=False)
    return buffer.getvalue()


@pytest.mark.parametrize("kind", ["gzip", "xlsx", "parquet"])
@given(harm=damage)
def test_packed_tables(path, kind, harm):
    check(path, packed(kind), harm, exact=kind != "parquet")  # Parquet has no checksum by default


@pytest.mark.parametrize("key", ["bin", "fmt", "parquet"])
@given(harm=damage)
def test_whole_years_with_no_checksum(path, key, harm):
    check(path, written(key), harm, exact=False)
