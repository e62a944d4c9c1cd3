from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metyear.core.errors import MetyearError
from metyear.doewth.cards import PACKED, FileType, Listing, Pack, Stat, read_deck, split_deck

MEXICO = "CD144S 76679  1990     6 19.24 99.0930-BITSOLAR      4    20 .025  7329.    20"
CLEARNESS = "0.9   " * 12


def steps(*lines, end="\n"):
    return read_deck(split_deck(end.join(lines), "INPUT.TMP"))


def pack(details, *monthly):
    return replace(steps("PACK", "Name", details, *monthly, "END")[0], card=None)


def test_every_field_of_the_manuals_card():
    step = pack(MEXICO, CLEARNESS, "–999.")
    assert step.type == FileType("cd144", "auto")
    assert (step.station, step.year, step.solar, step.interval, step.iloc) == (
        "76679",
        1990,
        True,
        4,
        20,
    )
    assert (step.largest_jump, step.diffusivity) == pytest.approx((11.11, 6.452e-7), rel=1e-3)
    place = {"latitude": 19.24, "longitude": -99.09, "utc_offset": -6, "elevation": 2233.8792}
    assert step.facts == pytest.approx({"name": "Name", **place})
    assert (step.clearness, step.ground) == ((0.9,) * 12, (None,) * 12)


@pytest.mark.parametrize(
    "details",
    [
        MEXICO.lower(),
        "  " + MEXICO,
        "CD144S 76679 1990 6 19.24 99.09 30-BIT SOLAR 4 20 .025 7329 20",
        "CD144S    76679   1990    6  19.24  99.0930-BITSOLAR 4 20. 0.025 7329. 20",
        "CD144S,76679,90,6,19.24,99.09,30–bit,solar,4,20,.025,7329,20",
        "CD144S\t76679\t1990\t6\t19.24\t99.09\tSOLAR\t4\t20\t.025\t7329\t20",
        "CD144S76679 1990  6     19.24 99.09 30-BITSOLAR 4     20    .025  7329. 20",
    ],
)
def test_cards_as_people_type_them(details):
    assert pack(details) == pack(MEXICO)


@pytest.mark.parametrize(
    "details",
    ["TRY    94767  -999   -10-33.87-151.230-BITNORMAL", "TRY 94767 -999 -10 -33.87-151.2 NORMAL"],
)
def test_fields_that_touch(details):
    step = pack(details)
    assert step.facts == {"name": "Name", "utc_offset": 10, "latitude": -33.87, "longitude": 151.2}
    assert (step.year, step.solar) == (None, False)


@pytest.mark.parametrize(
    "details", ["TMY2   13874", "TMY2 13874", "TMY2     13874", "tmy2 13874 -999"]
)
def test_a_number_astride_two_fields_is_one_number(details):
    assert (pack(details).station, pack(details).year) == ("13874", None)


def test_blank_fields_keep_their_defaults():
    step = pack("TMY2   13874".ljust(60) + " .050")
    assert step.diffusivity == pytest.approx(2 * Pack.diffusivity)
    expected = Pack(None, FileType("tmy2"), "13874", facts={"name": "Name"})
    assert replace(step, diffusivity=Pack.diffusivity) == expected


def test_monthly_cards():
    ground = "".join(f"{degrees:6.2f}" for degrees in [32, 50] + [104] * 10)
    step = pack(MEXICO, "1.05", ground)
    assert step.clearness == (1.05,) * 12
    assert step.ground == pytest.approx([0, 10] + [40] * 10)
    assert pack(MEXICO, "", "-999") == pack(MEXICO, "-999") == pack(MEXICO)


def test_any_sequence_with_dos_line_ends():
    deck = ["stat", "", "List", "packed  −999  −999     3     5", "PACK", "", "TMY2", "STAT"]
    found = steps(*deck, "end", "notes after the end\x1a", end="\r\n")
    assert [type(step) for step in found] == [Stat, Listing, Pack, Stat]
    assert found[1] == Listing(found[1].card, PACKED, None, None, (3, 5))
    assert len(steps("STAT", "END\x1aPACK")) == 1


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        ([""], "line 1: the deck asks for nothing"),
        (["STAT", "PAKC"], "line 2: 'PAKC' is not a command. Did you mean 'PACK'?"),
        (["EDIT"], "line 1: .*`metyear edit`"),
        (["PACK", "Name", "END"], "line 1: PACK must be followed by"),
        (["LIST"], "line 1: LIST must be followed by"),
        (["PACK", "Name", "TMY4 1"], "line 3: 'TMY4' is not a file type"),
        (["PACK", "Name", "TD9685 14735"], "line 3: TD9685 .* `metyear convert`"),
        (["LIST", "TD9685  1990 14735"], "line 2: TD9685"),
        (["PACK", "Name", MEXICO.replace("30-", "60-")], "line 3: 60-BIT .* Use 30-BIT"),
        (["PACK", "Name", MEXICO.replace("19.24", "99.24")], r"latitude \(columns 25-30\) is 99"),
        (["PACK", "Name", MEXICO.replace("19.24", "19.2O")], "'19.2O', but must be a number"),
        (["PACK", "Name", MEXICO.replace("     4", "    24")], "interval .* from 0 to 23"),
        (["PACK", "Name", MEXICO.replace("SOLAR", "SOLRA")], "line 3: .*NORMAL or SOLAR"),
        (["PACK", "Name", MEXICO[:-2] + "27"], "ILOC"),
        (["PACK", "Name", MEXICO + "     1"], "more than its 13 fields"),
        (["PACK", "Name", MEXICO, "0.9 " * 11], "line 4: .* 11 numbers, but needs twelve"),
        (["PACK", "Name", MEXICO, "90. " * 12], "line 4: a clearness number is 90"),
        (["PACK", "Name", MEXICO, "1.0", "510. " * 12], "line 5: a ground temperature in °F"),
        (["LIST", "PACKED  -999  -999     6    13"], "line 2: the last month"),
        (["PACK", "Name", "EPW"], "line 3: .* `metyear convert`"),
    ],
)
def test_a_mistake_names_its_line(deck, message):
    with pytest.raises(MetyearError, match=message):
        steps(*deck)


WORDS = st.sampled_from([*MEXICO.split(), "PACK", "LIST", "END", "-999", "1e999", "nan", ",", "\n"])


@given(st.sampled_from(["PACK\n\n", "LIST\n"]), st.lists(WORDS | st.text(max_size=4), max_size=20))
def test_any_deck_is_read_or_refused_by_line(start, words):
    try:
        assert steps(start + " ".join(words))
    except MetyearError as error:
        assert str(error).startswith("INPUT.TMP, line ")
