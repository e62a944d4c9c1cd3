import io
import subprocess
import sys

import pandas as pd
import pvlib
import pytest

import metyear
from tests.workflow.projects import POSITION, table_text


@pytest.fixture(scope="module")
def table():
    return pd.read_csv(io.StringIO(table_text()), parse_dates=["time"])


def test_the_public_names():
    assert dir(metyear) == [
        *("MetyearError", "Year", "__version__", "read", "summarise", "typical_year", "write")
    ]


def test_a_frame_may_be_indexed_by_time_in_any_zone(table):
    utc = table.set_index("time")
    utc = utc.tz_localize("Etc/GMT-1").tz_convert("UTC")
    year = metyear.typical_year(utc, method="actual", site={"year": 2002}, **POSITION)
    assert year.hours["dry_bulb"].tolist() == table["dry_bulb"][8760 : 2 * 8760].tolist()
    assert year.selection["days"].sum() == 365
    assert any("3 years" in warning for warning in year.warnings)


def test_a_frame_is_read_whatever_format_is_named(table):
    year = metyear.read(table, format="table", year=2003, **POSITION)
    assert year.hours["dry_bulb"].tolist() == table["dry_bulb"][-8760:].tolist()


def test_read_change_write_and_summarise(table, tmp_path):
    year = metyear.read(table, year=2003, **POSITION)
    hours = year.hours.assign(dry_bulb=lambda frame: frame["dry_bulb"] + 2)
    metyear.write(metyear.read(hours, **year.position), tmp_path / "warm.epw")

    written, _ = pvlib.iotools.read_epw(tmp_path / "warm.epw")
    assert written["temp_air"].to_numpy() == pytest.approx(table["dry_bulb"][-8760:] + 2)
    figures = metyear.summarise(metyear.read(tmp_path / "warm.epw"), bases=[15.5])
    days = written["temp_air"].to_numpy().reshape(-1, 24).mean(1)
    assert figures.loc["dry_bulb", "Jan"] == pytest.approx(days[:31].mean())
    assert figures.loc["hdd15.5", "Year"] == pytest.approx((15.5 - days).clip(0).sum())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"latitude": 45}, "does not state its longitude.* missing as longitude=, elevation="),
        ({**POSITION, "method": "tmy"}, "Did you mean 'tmy3'"),
        ({**POSITION, "lat": 3}, "lat: unknown key"),
        ({**POSITION, "site": {"normals": {"dry_bulb": range(11)}}}, "has 11 values"),
    ],
)
def test_mistakes_are_named(table, arguments, message):
    with pytest.raises(metyear.MetyearError, match=message):
        metyear.typical_year(table, **arguments)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda table: table, "Choose one with year="),
        (lambda table: table[:0], "is empty"),
        (lambda table: table[["time", "dry_bulb", "dry_bulb"]], "columns named dry_bulb"),
        (lambda table: None, "not a NoneType"),
    ],
)
def test_what_cannot_be_read_is_named(table, spoil, message):
    with pytest.raises(metyear.MetyearError, match=message):
        metyear.read(spoil(table), **POSITION)


def test_the_library_does_not_import_snakemake():
    code = "import sys, metyear; metyear.read; sys.exit('snakemake' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
