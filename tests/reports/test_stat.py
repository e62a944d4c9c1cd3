import io
from dataclasses import replace

import pandas as pd
import pytest

from metyear.reports.stat import WIDTH, stat_csv, stat_text
from tests.support import PLACE, synthetic_year

YEAR = synthetic_year()


def table(*arguments, **settings):
    return pd.read_csv(io.StringIO(stat_csv(YEAR, *arguments, **settings)), index_col="statistic")


def test_inch_pound_figures_are_the_si_ones_converted():
    si, ip = table(), table("ip", heating_bases=[64.4])
    assert si.index.is_unique
    assert si.loc["dry_bulb", "Year"] == pytest.approx(YEAR["dry_bulb"].mean(), rel=1e-5)
    assert ip.loc["highest", "Year"] == pytest.approx(YEAR["dry_bulb"].max() * 1.8 + 32)
    factors = {"daily_range": 1.8, "wind_speed": 2.23694, "pressure": 0.2953, "ghi": 316.998}
    for name, factor in factors.items():
        assert ip.loc[name, "Jul"] == pytest.approx(si.loc[name, "Jul"] * factor, rel=1e-4)
    heating = si.loc["heating_degree_days_18", "Year"]
    assert ip.loc["heating_degree_days_64.4", "Year"] == pytest.approx(1.8 * heating, rel=1e-4)
    assert si.loc["summer_dry_bulb_0h", "Year"] == YEAR["dry_bulb"].max()


@pytest.mark.parametrize("units", ["si", "ip"])
@pytest.mark.parametrize(("latitude", "mean"), [(45, 10), (-90, -50)])
def test_the_page_keeps_its_columns(units, latitude, mean):
    text = stat_text(synthetic_year(place=replace(PLACE, latitude=latitude), mean=mean), units)
    assert max(map(len, text.splitlines())) == WIDTH
    assert {len(line) for line in text.splitlines() if line.startswith(("Mean", "Hour 1"))} == {
        WIDTH
    }
    assert "nan" not in text and "-0.0 " not in text


def test_the_page_shows_the_figures_of_the_csv():
    line = next(line for line in stat_text(YEAR).splitlines() if line.startswith("Mean daily max"))
    expected = table().loc["daily_max", "Jan":].tolist()
    assert [float(cell) for cell in line.split()[-13:]] == pytest.approx(expected, abs=0.051)


def test_what_the_year_lacks_is_left_out():
    text = stat_text(YEAR.without(*(set(YEAR.values) - {"dry_bulb"})))
    assert "DEGREE DAYS" in text
    assert not any(title in text for title in ("SOLAR", "WIND", "wet bulb"))
