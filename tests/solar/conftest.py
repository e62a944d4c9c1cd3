from pathlib import Path

import pvlib
import pytest

from metyear.record.year import read_year


@pytest.fixture(scope="session")
def greensboro():
    """A TMY3 year with observers' cloud."""
    return read_year(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")
