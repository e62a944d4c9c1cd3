import csv
import errno

import pytest

from metyear.core.errors import MetyearError
from metyear.core.files import atomic, csv_text


def test_a_failed_write_keeps_the_old_file_and_leaves_no_scrap(tmp_path):
    path = tmp_path / "site.epw"
    path.write_text("old")
    with pytest.raises(MetyearError, match="No space left"), atomic(path) as scratch:
        scratch.write_text("half of the new")
        raise OSError(errno.ENOSPC, "full")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("site.epw", "old")]


def test_names_stay_text_and_numbers_stay_numbers():
    text = csv_text([{"name": '=1+1, "Zürich"', "value": -1.5, "none": float("nan")}])
    assert list(csv.reader(text.splitlines()))[1] == ['\'=1+1, "Zürich"', "-1.5", ""]
