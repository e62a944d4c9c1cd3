from datetime import datetime

import numpy as np
import pytest

from tests import tapes


def decoded(changes, year=1990):
    return tapes.read([tapes.cd144(datetime(year, 1, 1, 3), changes=changes)], format="cd144")


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        ({47: "-04"}, "dry_bulb", -20),
        ({47: "X40"}, "dry_bulb", -40),
        ({47: "- 4"}, "dry_bulb", -20),
        ({47: "01L"}, "dry_bulb", -25),
        ({47: "04A"}, "dry_bulb", 5),
        ({47: "104"}, "dry_bulb", 40),
        ({47: "   "}, "dry_bulb", np.nan),
        ({36: "X13"}, "dew_point", -25),
        ({50: "050"}, "wet_bulb", 10),
        ({53: "100"}, "relative_humidity", 100),
        ({41: "1J"}, "wind_speed", np.nan),
        ({32: "0132"}, "sea_level_pressure", 101_320),
        ({32: "9999"}, "sea_level_pressure", 99_990),
        ({43: "2992"}, "pressure", 101_321),
        ({14: "026"}, "ceiling", 792.48),
        ({14: "---"}, "ceiling", 22_000),
        ({56: "X"}, "cloud_total", 10),
        ({79: "-"}, "cloud_opaque", 10),
        ({79: " "}, "cloud_opaque", np.nan),
        ({57: "7K"}, "cloud_type", 1),
        ({57: "72"}, "cloud_low", 7),
        ({57: "78"}, "cloud_type", 0),
        ({57: "78"}, "cloud_low", 0),
        ({24: "00400000"}, "rain", 1),
        ({24: "00010000"}, "snow", 1),
        ({24: "10000011"}, "rain", 0),
    ],
)
def test_codes(changes, name, value):
    np.testing.assert_allclose(decoded(changes).values[name], [value], rtol=1e-5)


def test_directions_before_1964_are_missing():
    found = decoded({}, 1963)
    assert np.isnan(found.values["wind_direction"][0])
    assert "16-point code" in found.warnings[0]
    assert decoded({39: "0000"}, 1963).values["wind_direction"][0] == 0
    assert decoded({}, 1964).values["wind_direction"][0] == 270


def test_short_cards_and_remarks_are_not_damage():
    lines = [line.rstrip() for line in tapes.lines_of("cd144", 100)]
    lines[10], lines[20], lines[30] = lines[10][:13], lines[20][:56], lines[30] + "  wind changed"
    found = tapes.read(lines)
    assert len(found.times) == 100
    assert not found.dropped


def test_albany_against_its_text(reference_data):
    data = (reference_data / "samples" / "S1473588.144").read_bytes()
    found, lines = tapes.read(data), data.decode().splitlines()
    values = found.values

    def column(first, last):
        return [int(line[first - 1 : last].replace("-", "10")) for line in lines]

    assert found.times.tolist() == [datetime.strptime(line[5:13], "%y%m%d%H") for line in lines]
    assert values["dry_bulb"] * 1.8 + 32 == pytest.approx(column(47, 49))
    assert values["wind_direction"] / 10 == pytest.approx(column(39, 40))
    assert values["wind_speed"] * 3.6 / 1.852 == pytest.approx(column(41, 42))
    assert values["pressure"] / 33.86389 == pytest.approx(column(43, 46))
    assert values["cloud_total"].tolist() == column(56, 56)
    assert values["cloud_opaque"].tolist() == column(79, 79)
    feet = [22_000 / 0.3048 if "-" in line[13:16] else 100 * int(line[13:16]) for line in lines]
    assert values["ceiling"] / 0.3048 == pytest.approx(feet)
    assert np.isnan(values["dew_point"]).all()
