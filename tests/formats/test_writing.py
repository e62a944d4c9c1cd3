from pathlib import Path

import numpy as np
import pytest

from metyear.core.errors import MetyearError
from metyear.core.weather import Flag
from metyear.formats.base import ReadOptions
from metyear.formats.writing import WRITABLE, encode_year, output_format, write_year
from metyear.record.year import read_year
from tests.support import PLACE, synthetic_record, synthetic_year

YEAR = synthetic_year()


@pytest.mark.parametrize("format", WRITABLE)
def test_every_written_format_is_detected_and_read_back(format, tmp_path):
    path = tmp_path / f"year{WRITABLE[format].suffixes[0].upper()}"
    write_year(YEAR, path)
    back = read_year(path, ReadOptions(facts=vars(PLACE)))
    assert back.header["format"] == format
    assert np.abs(back["dry_bulb"] - YEAR["dry_bulb"])[1:-1].max() < 0.28  # half of 1 °F


def test_only_what_is_lacking_and_needed_is_modelled(tmp_path):
    cloudless = YEAR.without("cloud_total", "cloud_opaque")
    assert not encode_year(cloudless, "table").warnings
    written = write_year(cloudless, tmp_path / "year.epw")
    assert "Modelled cloud_total, cloud_opaque in every hour" in written.warnings[0]
    assert read_year(tmp_path / "year.epw")["dni"] == pytest.approx(YEAR["dni"], abs=0.5)


def test_a_hole_or_a_longer_record_is_refused_and_nothing_is_written(tmp_path):
    holed = YEAR.with_values(Flag.FILLED, YEAR.months == 2, pressure=np.full(8760, np.nan))
    with pytest.raises(MetyearError, match="lacks pressure in 672 hours"):
        write_year(holed, tmp_path / "year.bin")
    with pytest.raises(MetyearError, match="730 days"):
        write_year(synthetic_record(2001, 2002), tmp_path / "year.epw")
    assert not list(tmp_path.iterdir())


def test_an_unknown_format_is_answered_with_the_known_ones():
    assert output_format(Path("WEATHER.TMP"), "BIN") == "bin"
    assert output_format(Path("year.txt"), "csv") == "table"
    with pytest.raises(MetyearError, match=r"year\.wea .*\.epw, \.bin"):
        output_format(Path("year.wea"))
    with pytest.raises(MetyearError, match="Did you mean 'tmy2'"):
        output_format(Path("year"), "tmy3")
