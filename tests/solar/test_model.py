"""metyear's own estimates, against real years. `benchmarks.solar` has the full account."""

import numpy as np
import pytest

from metyear.core.weather import Flag
from metyear.formats.reading import read_files
from metyear.record.build import build_record
from metyear.solar import clear_sky_ghi, fill_radiation
from tests.solar.checks import CLOUD, RADIATION, blanked
from tests.support import synthetic_year

DETAIL = ("cloud_opaque", "ceiling", "precipitation", "rain", "snow")


def bias(year, truth, name="ghi", hours=slice(None)):
    return np.nansum(year[name][hours]) / np.nansum(truth[name][hours]) - 1


def rmse(year, truth, name="ghi", hours=True):
    return np.sqrt(np.nanmean((year[name] - truth[name])[truth.sun.up & hours] ** 2))


@pytest.mark.parametrize(("lacking", "ratio"), [((), 0.8), (DETAIL, 0.85)])
def test_beats_zhang_huang_and_keeps_the_beam_and_the_spread(greensboro, lacking, ratio):
    given = greensboro.without(*RADIATION, *lacking)
    year = fill_radiation(given)
    assert abs(bias(year, greensboro)) < 0.035
    assert abs(bias(year, greensboro, "dni")) < 0.1
    assert rmse(year, greensboro) < ratio * rmse(fill_radiation(given, "zhang-huang"), greensboro)
    ours, real = (w.by_day("ghi").sum(1).std() for w in (year, greensboro))
    assert ours == pytest.approx(real, rel=0.07)


def test_temperature_and_humidity_alone_find_the_sunny_days(greensboro):
    year = fill_radiation(greensboro.without(*RADIATION, *CLOUD))
    clear = clear_sky_ghi(greensboro).reshape(-1, 24).sum(1)
    assert abs(bias(year, greensboro)) < 0.08
    assert np.corrcoef([w.by_day("ghi").sum(1) / clear for w in (year, greensboro)])[0, 1] > 0.8


def test_more_cloud_gives_less_sun():
    year = synthetic_year().without(*RADIATION, *CLOUD)
    shares = [
        fill_radiation(year.with_values(Flag.OBSERVED, cloud_total=np.full(8760, tenths)))[
            "ghi"
        ].sum()
        / clear_sky_ghi(year).sum()
        for tenths in (0.0, 5.0, 8.0, 10.0)
    ]
    assert shares == sorted(shares, reverse=True)
    # Kasten and Czeplak (1980) found 1 and 0.25 at the ends.
    assert shares[0] > 0.9
    assert 0.15 < shares[-1] < 0.45


def test_opaque_cover_that_never_changes_is_ignored(greensboro):
    given = greensboro.without(*RADIATION, "cloud_opaque")
    placeholder = given.with_values(Flag.OBSERVED, cloud_opaque=np.full(8760, 5.0))
    np.testing.assert_array_equal(fill_radiation(placeholder)["ghi"], fill_radiation(given)["ghi"])


def test_the_split_of_known_global(greensboro):
    year = fill_radiation(greensboro.without("dni", "dhi"))
    assert abs(bias(year, greensboro, "dni")) < 0.06
    assert rmse(year, greensboro, "dni") < 70
    assert year.header["solar"].startswith("Global radiation is the source's own")


@pytest.mark.parametrize("lacking", [(), CLOUD])
def test_gaps_are_calibrated_to_the_measured_part(greensboro, lacking):
    hazy = greensboro.without("dni", "dhi", *lacking)
    hazy = hazy.with_values(Flag.OBSERVED, ghi=0.8 * hazy["ghi"])
    gaps = np.arange(8760) // 240 % 2 == 0
    year = fill_radiation(blanked(hazy, gaps, "ghi"))
    assert abs(bias(year, hazy, hours=gaps)) < 0.03
    assert (year.flag("ghi")[gaps] == Flag.MODELLED).all()
    assert "calibrated to the rest" in year.header["solar"]


def test_a_missing_hour_learns_from_its_neighbours(greensboro):
    gaps = np.arange(8760) % 7 == 0
    given = greensboro.without(*RADIATION, *CLOUD)
    helped = fill_radiation(given.with_values(Flag.OBSERVED, ~gaps, ghi=greensboro["ghi"]))
    alone = fill_radiation(given)
    assert rmse(helped, greensboro, hours=gaps) < 0.85 * rmse(alone, greensboro, hours=gaps)


def test_inferred_cloud_is_like_the_observers(greensboro):
    year, day = fill_radiation(greensboro.without(*CLOUD)), greensboro.sun.daytime
    for name in CLOUD:
        assert (year.flag(name) == Flag.MODELLED).all()
        for hours in (day, ~day):
            ours, real = year[name][hours], greensboro[name][hours]
            assert ours.mean() == pytest.approx(real.mean(), abs=0.6)
            assert ours.std() == pytest.approx(real.std(), rel=0.15)
            assert np.corrcoef(ours, real)[0, 1] > 0.6


def test_inferred_cloud_gives_back_the_radiation(greensboro):
    year = fill_radiation(greensboro.without(*CLOUD), "metyear")
    assert abs(bias(year, greensboro)) < 0.04


def test_de_bilts_new_ceilometer_does_not_darken_its_years(reference_data):
    files = sorted(reference_data.glob("knmi/uurgeg_260_2011*"))
    facts = {"latitude": 52.1, "longitude": 5.18, "elevation": 2, "utc_offset": 1}
    record, _ = build_record(read_files(files), facts, years=range(2011, 2021))
    year = fill_radiation(record.without("ghi"))
    new = record.times > np.datetime64("2016")
    assert abs(bias(year, record, hours=new)) < 0.035
    assert abs(bias(year, record, hours=~new)) < 0.035
