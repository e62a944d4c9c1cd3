import csv

import numpy as np
import pytest

from metyear.cli import main
from metyear.config.models import site_plan
from metyear.core.weather import Flag
from metyear.formats.writing import write_year
from metyear.pipeline.from_records import build_site
from metyear.selection.methods import METHODS
from metyear.workflow.weather_cache import save_weather
from tests.support import synthetic_record

RECORD = synthetic_record(2001, 2004, mean=14)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("evaluate")
    year = build_site({"here": RECORD}, site_plan()).year
    save_weather(RECORD, folder / "hourly.parquet")
    for name in ("year.epw", "year.bin"):
        write_year(year, folder / name)
    write_year(year.without("ghi", "dni", "dhi"), folder / "dark.csv")
    return folder


@pytest.fixture
def run(folder, capsys, monkeypatch):
    monkeypatch.chdir(folder)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main(["evaluate", *arguments])
        said = capsys.readouterr()
        assert stop.value.code == status, said.err
        return said.err if status else said.out

    return run


@pytest.mark.parametrize("name", ["year.epw", "year.bin"])
def test_a_file_is_judged_and_its_days_are_traced_to_the_record(run, name):
    text = run(name, "hourly.parquet", "--storage", "40")
    assert text.startswith(f"{name} against the record of Testville, 2001-2004")
    assert "40 litres" in " ".join(text.split())
    assert "original context" in text


def test_a_file_with_no_position_or_radiation_borrows_the_one_and_models_the_other(run):
    text = run("dark.csv", "hourly.parquet", "--brief")
    assert "Global radiation" in text
    assert "the two places" not in text
    assert "Carry-over" not in text


def test_the_outputs_name_chooses_csv(run, folder):
    run("year.epw", "hourly.parquet", "-o", "out.csv")
    rows = list(csv.DictReader((folder / "out.csv").read_text(encoding="utf-8").splitlines()))
    assert {row["table"] for row in rows} == {"weather", "system", "carry-over"}


def test_all_methods_are_compared_and_one_that_cannot_run_says_why(run, folder):
    months = RECORD.dates.astype("datetime64[M]").astype(str)
    lost = np.isin(months, ["2001-02", "2002-05", "2003-08", "2004-11"])  # so no year is whole
    holes = np.where(np.repeat(lost, 24), np.nan, RECORD["dry_bulb"])
    save_weather(RECORD.with_values(Flag.OBSERVED, dry_bulb=holes), folder / "patchy.parquet")
    lines = run("--methods", "patchy.parquet").splitlines()
    assert {line.split()[0] for line in lines if line} >= set(METHODS) - {"actual"}
    assert any(line.startswith("try cannot run: ") for line in lines)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["year.epw"], "then the record"),
        (["absent.epw", "hourly.parquet"], "absent.epw"),
        (["year.epw", "absent.parquet"], "absent.parquet"),
        (["year.epw", "hourly.parquet", "--storage", "-1"], "from 10 to 1000"),
        (["year.epw", "hourly.parquet", "-o", "hourly.parquet"], "would be overwritten"),
    ],
)
def test_mistakes_are_explained(run, arguments, words):
    assert words in run(*arguments, status=1)
