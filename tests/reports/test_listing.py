import numpy as np
import pytest

from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.formats.doe2 import doe2_records
from metyear.record.year import read_year
from metyear.reports.listing import listing_text
from tests.support import synthetic_record, synthetic_year

YEAR = synthetic_year()


def rows(text):
    return [line.split() for line in text.splitlines() if line[:4].isdigit()]


def test_a_range_may_run_over_new_year():
    listed = rows(listing_text(YEAR, 12, 1))
    assert [row[1] for row in listed] == ["1"] * 744 + ["12"] * 744
    assert [float(row[4]) for row in listed] == [*YEAR["dry_bulb"][:744], *YEAR["dry_bulb"][-744:]]


def test_a_part_year_with_holes_and_a_leap_day():
    days = synthetic_record(2004, 2004).take_days(slice(58, 61)).without("dew_point")
    days = days.with_values(Flag.MISSING, np.arange(72) == 25, dry_bulb=np.full(72, np.nan))
    text = listing_text(days.with_header(located=False), units="ip")
    assert rows(text)[25][:5] == ["2004", "2", "29", "2", "-"]
    assert "Dew" not in text and "UTC" not in text
    with pytest.raises(MetyearError, match="has: February, March"):
        listing_text(days, 7, 7)


def test_a_packed_file_shows_the_values_that_it_stores(reference_data):
    path = reference_data / "doe2" / "albuquerque.bin"
    stored = doe2_records.unpack(np.fromfile(path, doe2_records.RECORD))
    listed = np.array(rows(listing_text(read_year(path), units="ip")), dtype=float)
    columns = {4: "dry_bulb", 5: "wet_bulb", 7: "humidity_ratio", 10: "enthalpy", 11: "wind_speed"}
    for column, name in columns.items():
        assert listed[:, column] == pytest.approx(stored[name])
