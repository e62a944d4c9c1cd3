import pytest
import yaml

from metyear.cli import main
from metyear.config.models import Station as StationSettings
from metyear.sources.ghcnh_stations import distances, guess_utc_offset, read_list
from tests.sources.conftest import send

LIST = b"""GHCN_ID,LATITUDE,LONGITUDE,ELEVATION,STATE,NAME,GSN,(US)HCN_(US)CRN,WMO_ID,ICAO,ISO_CODE
USP052211-1,39.74,-105.0,1585.0,,DENVER,,,,,US
USP052211-2,39.75,-104.99,-999.9,,DENVER,,,,,US
USW00003017,39.8467,-104.6561,1647.1,CO,DENVER INTL AP,,,72565,KDEN,US
USW00094846,41.9603,-87.9317,204.8,IL,CHICAGO OHARE INTL AP,,,72530,KORD,US
ASN00066037,-33.9465,151.1731,6.0,,"SYDNEY, ""KINGSFORD"": #1",,,94767,YSSY,AU
SZM00006660,47.3833,8.5667,557.5,,ZUERICH-FLUNTERN,,,06660,,CH
INM00042182,28.58,77.2,216.0,,NEW DELHI,,,42182,,IN
SPM00008221,40.47,-3.56,609.0,,NO,,,08221,LEMD,ES
FJM00091680,-17.75,179.9,18.0,,DATE LINE,,,,,FJ
CYM00017505,35.3,32.97,89.0,,AKDENIZ,,,17505,,CY
RUU71-00113,104.367,52.283,-999.9,,IRKUTSK,,,,,XX
"""


@pytest.fixture
def run(server, capsys):
    server.answers["/doc/ghcnh-station-list.csv"] = [send(LIST)]

    def run(*arguments):
        """The entries that the command prints, or its error."""
        with pytest.raises(SystemExit) as stop:
            main(["stations", *arguments])
        printed = capsys.readouterr()
        return printed.err if stop.value.code else yaml.safe_load(printed.out)["stations"]

    return run


def first(entries):
    return next(iter(entries.values()))


def test_entries_are_valid_config_with_the_airport_first(run, server):
    entries = run("denver")
    assert list(entries) == ["denver-intl-ap", "denver", "denver-usp052211-2"]
    airport, _, no_elevation = map(StationSettings.model_validate, entries.values())
    assert (airport.ghcnh, airport.elevation, airport.utc_offset) == ("USW00003017", 1647.1, -7)
    assert len(airport.years) == 20 and no_elevation.elevation is None
    assert len(run("denver", "--airports")) == len(server.requests) == 1


@pytest.mark.parametrize(
    ("query", "station", "utc_offset"),
    [
        ("o'hare IL", "USW00094846", -6),
        ("kden", "USW00003017", -7),
        ("Zürich", "SZM00006660", 1),
        ("kdeni", "CYM00017505", 2),
        ("delhi", "INM00042182", 5.5),
        ("08221", "SPM00008221", 1),
    ],
)
def test_by_name_or_code(run, query, station, utc_offset):
    entries = run(*query.split())
    assert (first(entries)["ghcnh"], first(entries)["utc_offset"]) == (station, utc_offset)
    assert [type(key) for key in entries] == [str]


@pytest.mark.parametrize(
    ("point", "name"),
    [
        ("-33.9,151.2", 'SYDNEY, "KINGSFORD": #1'),
        ("39.9, −104.6", "DENVER INTL AP"),
        ("-17,-179.9", "DATE LINE"),
    ],
)
def test_by_distance(run, point, name):
    assert [entry["name"] for entry in run("--near", point, "-n", "1").values()] == [name]


def test_a_local_list_needs_no_server(run, server, tmp_path):
    (tmp_path / "list.csv").write_bytes(LIST)
    assert first(run("chicago", "--list", str(tmp_path / "list.csv")))["latitude"] == 41.9603
    assert server.requests == []


def test_mistakes_are_explained(run, server, tmp_path):
    (tmp_path / "other.csv").write_text("a,b\n1,2\n")
    assert "no station list at" in run("denver", "--url", server.url + "elsewhere")
    assert "Say what to look for" in run()
    assert "No station matches 'irkutsk'" in run("irkutsk")  # its position is impossible
    assert "must be a latitude" in run("--near", "-104.6,39.8")
    assert "must be a latitude" in run("--near", "denver")
    assert "no column 'ghcn_id'" in run("denver", "--list", str(tmp_path / "other.csv"))


def test_the_real_list(reference_data):
    stations = read_list(reference_data / "samples/ghcnh-station-list.csv.gz")
    ohare = [station for station in stations if station.icao == "KORD"]
    assert len(stations) > 38_000
    # Denver to O'Hare is 888 statute miles.
    assert distances(ohare, 39.8617, -104.6731)[0] == pytest.approx(888 * 1.609, rel=0.01)
    # Standard times of places that lie well off their zone's meridian.
    known = {"KATL": -5, "KDFW": -6, "KSEA": -8, "KLAS": -8, "PANC": -9, "LEMD": 1, "ZUUU": 8}
    assert {s.icao: guess_utc_offset(s) for s in stations if s.icao in known} == known
