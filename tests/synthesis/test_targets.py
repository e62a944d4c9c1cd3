from dataclasses import replace

import numpy as np
import pytest

from metyear.core import calendar
from metyear.core.normals import Normals
from metyear.core.weather import Flag
from metyear.record.normals import monthly_normals
from metyear.synthesis.targets import targets_table, transfer_record
from tests.support import PLACE, synthetic_record, synthetic_year

HILL = replace(PLACE, name="Hill", latitude=45.3, elevation=1200.0)


def test_the_table_has_each_target_beside_its_source_and_result():
    source = synthetic_year()
    result = source.with_values(Flag.ADJUSTED, wind_speed=2 * source["wind_speed"])
    rows = targets_table(source, Normals({"wind_speed": np.arange(12.0)}), result)
    february = source["wind_speed"][31 * 24 : 59 * 24].mean()
    assert len(rows) == 12
    assert rows[1] == {
        "month": 2,
        "element": "wind_speed",
        "unit": "m/s",
        "source": pytest.approx(february, abs=0.001),
        "target": 1,
        "achieved": pytest.approx(2 * february, abs=0.001),
    }


def test_a_record_moved_uphill_loses_pressure_and_keeps_its_air():
    record = synthetic_record(2001, 2002)
    moved = transfer_record(record, HILL, None)
    assert moved.place == HILL
    assert (moved["dry_bulb"] == record["dry_bulb"]).all()
    assert moved["pressure"].mean() == pytest.approx(87716, abs=300)  # the standard atmosphere


def test_a_transferred_record_has_the_sites_means_and_its_own_years():
    record = synthetic_record(2001, 2005)
    stamps = np.repeat(record.dates.astype("datetime64[M]"), 24)
    gap = stamps == np.datetime64("2002-06")
    record = record.with_values(
        Flag.MISSING, gap, **dict.fromkeys(record.values, np.full(len(record), np.nan))
    ).with_header(excluded={"2002-06": "no data"})
    elements = ["dry_bulb", "daily_range", "daily_sd", "dew_point", "wind_speed", "cloud", "ghi"]
    site = synthetic_record(2001, 2005, HILL, seed=5, mean=4, amplitude=12)
    normals = monthly_normals(site, elements=[*elements, "pressure"])

    moved = transfer_record(record, HILL, normals)
    achieved = monthly_normals(moved)
    assert moved.warnings == ()
    for name in elements:
        np.testing.assert_allclose(achieved[name], normals[name], atol=0.03, err_msg=name)
    np.testing.assert_allclose(achieved["pressure"], normals["pressure"], atol=2)
    for name in record.values:
        assert (np.isnan(moved[name]) == gap).all(), name
    january = calendar.month_of(record.dates) == 1
    before, after = (w.by_day("dry_bulb")[january].reshape(5, -1).mean(1) for w in (record, moved))
    assert np.corrcoef(before, after)[0, 1] > 0.98
    assert after.std() == pytest.approx(before.std(), rel=0.4)
