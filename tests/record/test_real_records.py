"""The screens and repairs against real stations."""

from dataclasses import replace

import numpy as np
import pytest

from metyear.formats.reading import read_files
from metyear.record.build import build_record

DENVER = {"latitude": 39.833, "longitude": -104.658, "elevation": 1650, "utc_offset": -7}


@pytest.fixture(scope="module")
def denver(reference_data):
    return list(read_files(sorted((reference_data / "denver-isd").iterdir())))


def test_denvers_fronts_are_not_cut(denver):
    record, rows = build_record(denver, DENVER, years=range(1996, 2019))
    assert np.diff(record["dry_bulb"]).min() < -14
    assert not [row for row in rows if row["cause"] in ("spike", "stuck at one value")]
    assert (record.header["excluded"], record.warnings) == ({}, ())


@pytest.mark.parametrize(("measure", "error"), [("altimeter", 60), ("sea_level_pressure", 170)])
def test_derived_pressure_agrees_with_denvers_barometer(denver, measure, error):
    def pressure(kept):
        others = {"pressure", "altimeter", "sea_level_pressure"} - {kept}
        files = [
            replace(file, values={k: v for k, v in file.values.items() if k not in others})
            for file in denver[-5:]
        ]
        return build_record(files, DENVER, years=[2017, 2018])[0]["pressure"]

    assert np.sqrt(np.mean((pressure(measure) - pressure("pressure")) ** 2)) < error


def test_measured_radiation_passes_as_it_is(reference_data):
    files = read_files(sorted((reference_data / "knmi").glob("*_260_*")))
    record, rows = build_record(files, {"latitude": 52.1, "longitude": 5.18, "elevation": 2})
    assert not record.warnings
    assert not [row for row in rows if (row["action"], row["variable"]) == ("dropped", "ghi")]
