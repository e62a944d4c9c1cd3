"""What the seven formats of hourly lines share."""

from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metyear.core.errors import MetyearError
from metyear.formats.registry import FORMATS
from tests import tapes
from tests.tapes import LINES, lines_of, read

each_format = pytest.mark.parametrize("format", LINES)


def claims(head):
    return [key for key in LINES if FORMATS[key].load().sniff(head)]


@each_format
@pytest.mark.parametrize("year", [1961, 2001, 2010])
def test_only_its_own_sniffer_claims_a_format(format, year):
    lines = lines_of(format, 100, year)
    assert claims("\n".join(lines)) == [format]
    assert read(lines).header["format"] == format


def test_sniffers_claim_only_their_own_real_files(reference_data):
    own = {".144": "cd144", ".TMY": "tmy", ".tmy2": "tmy2", ".WY2": "wyec2", ".WY3": "wyec2"}
    for path in [*reference_data.glob("samples/*"), *reference_data.glob("doe2/*")]:
        head = path.read_bytes()[:16384].decode("latin-1")
        assert claims(head) == ([own[path.suffix]] if path.suffix in own else []), path.name


@each_format
def test_each_line_is_stamped_with_its_own_hour(format):
    found = read(lines_of(format, 72), year=1990)
    expected = [tapes.fahrenheit(time) for time in found.times.tolist()]
    assert found.times[0] == np.datetime64(f"1990-01-01T0{LINES[format][1]}")
    assert found.values["dry_bulb"] * 1.8 + 32 == pytest.approx(expected, abs=0.1)
    assert not found.dropped
    assert not found.warnings


@each_format
@pytest.mark.parametrize("end", ["\r\n", "\r", "   \n", "\n\n"])
def test_line_ends_and_closing_blanks_do_not_matter(format, end):
    lines = lines_of(format, 60)
    found = read((end.join(line.rstrip() for line in lines) + end + "\x1a").encode())
    np.testing.assert_equal(found.values, read(lines).values)
    assert not found.dropped


@pytest.mark.parametrize(("year", "given_year"), [(1948, None), (2015, None), (2050, 2050)])
def test_two_digit_years(year, given_year):
    found = read(lines_of("cd144", 30, year), year=given_year)
    assert found.times[0] == np.datetime64(f"{year}-01-01")


def test_a_station_is_chosen_from_several():
    times = tapes.stamps(count=48)
    lines = [tapes.cd144(t, "03017") for t in times] + [tapes.cd144(t, "14735") for t in times[:30]]
    chosen = read(lines, format="cd144", station="3017")
    assert (len(chosen.times), chosen.facts["station_id"]) == (48, "03017")
    assert not chosen.dropped
    with pytest.raises(MetyearError, match="several stations: 03017, 14735"):
        read(lines)
    with pytest.raises(MetyearError, match=r"no station 99\. It holds 03017, 14735"):
        read(lines, station="99")


@pytest.mark.parametrize("format", ["tmy2", "wyec2", "tmy", "try", "measured"])
def test_months_of_mixed_years_make_a_typical_file(format):
    line, first_hour = LINES[format]
    january = tapes.stamps(1975, 744, first_hour)
    february = tapes.stamps(1962, 744 + 672, first_hour)[744:]
    assert read([line(t) for t in january + february]).header["typical"] is True
    assert "typical" not in read([line(t) for t in january]).header


def test_a_year_across_new_year_is_not_typical():
    times = tapes.stamps(1990, 24 * 40, first_hour=24 * 345)
    assert "typical" not in read([tapes.cd144(t) for t in times]).header


@each_format
@given(data=st.data())
def test_damage_is_counted_and_gives_no_wrong_value(format, data):
    lines = lines_of(format, 72)
    whole = read(lines, year=1990)
    row = data.draw(st.integers(2, 70))
    line = lines[row].rstrip()
    at = data.draw(st.integers(1, len(line) - 2))
    junk = data.draw(st.sampled_from("#*?zé\x00"))
    lines[row] = data.draw(
        st.sampled_from(
            [
                line[:at],
                line[at:],
                line[:at] + line[at + 1 :],
                line[:at] + "7" + line[at:],
                line[:at] + junk + line[at + 1 :],
                line[:at] + line[at + 7 :],
            ]
        )
    )
    found = read(lines, format=format, year=1990)

    rows = np.searchsorted(whole.times, found.times)
    assert (whole.times[rows] == found.times).all()
    assert len(whole.times) - len(found.times) == found.dropped["rows", "damaged"] or (
        not lines[row].strip()
    )
    for name, values in found.values.items():
        assert (np.isnan(values) | (values == whole.values[name][rows])).all(), name


@each_format
@given(data=st.binary(max_size=400) | st.text("0123456789 -.\n", max_size=400).map(str.encode))
def test_rubbish_is_read_or_refused_by_name(format, data):
    FORMATS[format].load().sniff(data.decode("latin-1"))
    try:
        found = read(data, format=format)
    except MetyearError as error:
        assert "weather.txt" in str(error)
    else:
        assert not np.isnat(found.times).any()


def test_warnings_name_the_line_and_the_columns():
    lines = lines_of("try", 48)
    lines[9] = lines[9][:40]
    lines[20] = tapes.try_card(datetime(1990, 1, 1, 20), changes={15: "470"})
    assert read(lines).warnings == [
        "weather.txt: skipped 1 damaged line(s), the first in line 10.",
        "weather.txt: skipped 1 unreadable or impossible value(s) in columns 15-17, the first in "
        "line 21.",
    ]


def test_another_format_is_refused():
    with pytest.raises(MetyearError, match="no lines that read as TRY, from line 1"):
        read(lines_of("cd144", 30), format="try")
