import numpy as np
import pytest

from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.doewth.interpolation import fill_gaps, jump_warnings
from tests.support import synthetic_year

YEAR = synthetic_year()


def changed(start, **values):
    """The year with those values from index `start` on."""
    new = {name: YEAR[name].copy() for name in values}
    for name, hours in values.items():
        new[name][start : start + len(hours)] = hours
    return YEAR.with_values(Flag.OBSERVED, **new)


@pytest.mark.parametrize(("gap", "warned"), [(4, False), (5, True), (24, True)])
def test_up_to_a_day_is_interpolated(gap, warned):
    year = fill_gaps(changed(23, dry_bulb=[20, *[np.nan] * gap, 21 + gap]), 4)
    assert year["dry_bulb"][24 : 24 + gap] == pytest.approx(21 + np.arange(gap))
    assert (year.flag("dry_bulb")[24 : 24 + gap] == Flag.INTERPOLATED).all()
    assert len(year.warnings) == warned
    assert all(f"{gap} hour(s) from hour 1 of 2 January" in text for text in year.warnings)


def test_a_longer_gap_repeats_the_previous_value():
    year = fill_gaps(changed(23, dry_bulb=[20, *[np.nan] * 25, 30]), 4)
    assert year["dry_bulb"][23:50].tolist() == [20] * 26 + [30]
    assert "previous value" in year.warnings[0]


def test_the_ends_of_the_year_take_the_nearest_value():
    assert fill_gaps(changed(0, pressure=[np.nan, 99_000]), 4)["pressure"][0] == 99_000
    assert fill_gaps(changed(8758, pressure=[99_000, np.nan]), 4)["pressure"][-1] == 99_000


def test_wind_turns_the_short_way():
    year = changed(10, wind_direction=[350, np.nan, np.nan, 20], wind_speed=[3] * 4)
    assert (fill_gaps(year, 4)["wind_direction"][11:13] + 1) % 360 == pytest.approx([1, 11])


def test_the_dew_point_never_passes_the_dry_bulb():
    year = fill_gaps(changed(10, dry_bulb=[20, 5, 20], dew_point=[15, np.nan, 15]), 4)
    assert year["dew_point"][11] == 5


def test_over_a_week_without_a_dry_bulb_is_refused():
    with pytest.raises(MetyearError, match="hour 1 of 2 January to hour 24 of 9 January"):
        fill_gaps(changed(24, dry_bulb=[np.nan] * 192), 4)


def test_many_warnings_are_cut_short():
    warnings = fill_gaps(changed(1, pressure=[np.nan, 99_000] * 100), 0).warnings
    assert (len(warnings), warnings[-1]) == (21, "There are 80 more such gaps in pressure.")


def test_only_a_larger_jump_is_told():
    year = YEAR.with_values(Flag.OBSERVED, dry_bulb=np.repeat([0.0, 10, 25], [10, 10, 8740]))
    assert jump_warnings(year, 10) == [
        "Dry bulb changes by +27 °F in an hour, from 50 to 77 °F, at hour 21 of 1 January."
    ]
