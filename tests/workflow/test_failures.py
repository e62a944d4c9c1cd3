"""Whatever goes wrong, nothing is lost and the next build finishes the job."""

import os
import signal
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from metyear.config.load import check_project
from metyear.config.yaml_text import Origins
from metyear.core.errors import MetyearError
from metyear.workflow import worker
from metyear.workflow.layout import SHIPPED
from tests.workflow.projects import Project, table_text

linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")

SMALL_ROUNDS = """
from metyear.cli import main
from metyear.workflow import local

local.ROUND, local.ROUND_PER_CORE = 2, 0
main()
"""
CUT_OFF = """
import os
from metyear.cli import main
from metyear.workflow.session import Session

Session.run = lambda *_: os._exit(9)
main()
"""


def three_stations(project):
    project.config["outputs"] = ["bin", "epw", "stat", "report"]
    for seed, name in enumerate("abc"):
        project.add_station(name, seed)
    return project


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The results of an undisturbed build, in another folder and on one core."""
    project = three_stations(Project(tmp_path_factory.mktemp("whole")))
    project.build("--cores", "1")
    return project.results()


def wait_until(condition):
    for _ in range(12000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("the build never got there")


def workers(build):
    tasks = Path(f"/proc/{build.pid}/task").glob("*/children")
    return [int(pid) for task in tasks for pid in task.read_text().split()]


def alive(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().rpartition(") ")[2][0] != "Z"


def midway(project):
    # Tests that run in the background inherit an ignored SIGINT.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    build = project.start("build", "--cores", "2", preexec_fn=listen, process_group=0)
    wait_until(lambda: any(project.folder.glob("results/stations/*/daily.parquet")))
    return build


def test_one_bad_station_does_not_stop_the_others(project, whole):
    three_stations(project)
    project.write("data/a.csv", "this is no weather\n")
    (project.folder / "data/b.csv").unlink()
    project.config["sites"]["a2"] = {"station": "a"}
    project.config["sites"]["pooled"] = {"station": ["c", "a"], "method": "segments"}
    project.write("small_rounds.py", SMALL_ROUNDS)
    project.build(status=1, module="small_rounds")
    summary = project.summary()
    assert summary["status"].to_dict() == dict.fromkeys(summary.index, "failed") | {"c": "ok"}
    assert summary["message"]["a"] == summary["message"]["a2"] == summary["message"]["pooled"]
    assert "a.csv" in summary["message"]["a"]
    assert "nothing matches data/b.csv" in summary["message"]["b"]
    assert summary["message"]["b"] in project.output

    project.write("data/a.csv", table_text(0))
    project.write("data/b.csv", table_text(1))
    del project.config["sites"]["a2"], project.config["sites"]["pooled"]
    assert {step.split("/")[0] for step in project.build(module="small_rounds")} == {"a", "b"}
    assert project.results() == whole


@linux
@pytest.mark.parametrize("blow", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_stopped_build_leaves_no_process_and_the_next_one_finishes(project, whole, blow):
    with midway(three_stations(project)) as build:
        started = workers(build)
        # Ctrl-C reaches the whole process group.
        (os.killpg if blow == "SIGINT" else os.kill)(build.pid, signal.Signals[blow])
        output = build.communicate(timeout=120)[0]
    assert build.returncode == (-9 if blow == "SIGKILL" else 130)
    assert "Traceback" not in output
    assert started
    wait_until(lambda: not any(map(alive, started)))
    visible = {name: data for name, data in project.results().items() if "/." not in name}
    assert all(whole[name] == data for name, data in visible.items())

    project.write("results/sites/a/.a.epw.123.partial", "half a file")
    project.build()
    assert project.results() == whole


@linux
def test_a_build_outlives_a_worker_and_turns_a_second_build_away(project, whole):
    with midway(three_stations(project)) as build:
        build.send_signal(signal.SIGSTOP)
        try:
            os.kill(workers(build)[0], signal.SIGKILL)
            assert "already running" in project.run("build", status=1)
        finally:
            build.send_signal(signal.SIGCONT)
        output = build.communicate(timeout=300)[0]
    assert build.returncode == 0, output
    assert project.results() == whole


@linux
def test_a_disk_that_takes_no_more_is_named_and_nothing_is_left_half_written(project, whole):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    three_stations(project).build(status=1, preexec_fn=limit)
    assert "Cannot write" in project.output
    assert set(project.results()) == {"results/summary.csv", "results/index.html"}
    project.build()
    assert project.results() == whole


# As on Windows, where a file that Excel has open can be neither removed nor replaced.
OPENED_MIDWAY = """
import os
from metyear.cli import main
from metyear.workflow.session import Session

def held(function):
    def refuse(*paths, **options):
        if any(str(path).endswith("b/stat.csv") for path in paths):
            raise PermissionError(13, "The file is being used by another process", str(paths[-1]))
        return function(*paths, **options)
    return refuse

def run(session, step, run=Session.run):
    if step == ("sites/b", "select"):
        os.remove, os.unlink, os.replace = map(held, (os.remove, os.unlink, os.replace))
    return run(session, step)

Session.run = run
main()
"""


@pytest.mark.parametrize("way", ["read-only", "plain snakemake", "opened midway"])
def test_a_result_that_cannot_be_replaced_fails_its_site_alone(project, way):
    three_stations(project).config["outputs"] = ["epw", "stat"]
    project.build()
    held = project.folder / "results/sites/b/stat.csv"
    before = held.read_bytes()
    project.config["defaults"] = {"method": "try", "units": "ip"}
    if way == "opened midway":
        project.write("opened.py", OPENED_MIDWAY)
        output = project.run("build", module="opened", status=1)
    else:
        held.chmod(0o444)
        plain = ("--cores", "2", "--snakefile", str(SHIPPED / "Snakefile"))
        arguments, module = (["build"], "metyear") if way == "read-only" else (plain, "snakemake")
        output = project.run(*arguments, module=module, status=1)
    cause = "open in another program" if way == "opened midway" else "read-only"
    assert output.count(cause) == 1
    assert held.read_bytes() == before
    summary = project.summary()
    assert summary["status"].to_dict() == {"a": "ok", "b": "failed", "c": "ok"}
    assert "stat.csv" in summary["message"]["b"]
    assert "°F" in (project.folder / "results/sites/c/stat.txt").read_text("utf-8")

    held.chmod(0o644)
    assert {step.split("/")[0] for step in project.build()} == {"b"}
    assert set(project.summary()["status"]) == {"ok"}


def test_a_summary_that_cannot_be_replaced_is_called_out_of_date(project):
    project.add_station("a")
    project.build()
    (project.folder / "results/summary.csv").chmod(0o444)
    project.build()  # it has no need to change
    project.config["sites"]["later"] = {"station": "a"}
    assert "later/epw" in project.build(status=1)
    assert "summary.csv: it, or its folder, is read-only" in project.output
    assert "out of date" in project.output
    assert "later" in (project.folder / "results/index.html").read_text("utf-8")


@pytest.mark.parametrize("wrapped", [False, True])
def test_running_out_of_memory_is_named(tmp_path, monkeypatch, wrapped):
    def exhaust(*_, **__):
        try:
            np.empty(2**60, dtype=np.uint8)
        except MemoryError as error:
            if wrapped:
                raise MetyearError("The file is damaged.") from error
            raise

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("metyear.pipeline.station.decode", exhaust)
    station = check_project({"stations": {"a": {"files": "a"}}}, Origins(""))["stations/a"]
    failure = worker.run(station, "decode", "", "")
    assert failure.cause.startswith("The step decode ran out of memory.")
    assert failure.retry


def test_a_build_that_is_cut_off_leaves_no_stale_site_called_ok(project):
    project.add_station("a")
    project.config["sites"]["b"] = {"station": "a"}
    project.build()
    project.config["sites"]["b"]["method"] = "try"
    project.write("cut_off.py", CUT_OFF)
    project.run("build", module="cut_off", status=9)
    assert project.summary()["status"].to_dict() == {"a": "ok", "b": "not built"}


def test_a_file_in_the_place_of_a_sites_folder_fails_that_site_alone(project):
    project.add_station("a")
    project.config["sites"]["b"] = {"station": "a"}
    project.write("results/sites/b", "mine")
    assert "is not a folder" in project.run("build", status=1)
    assert project.summary()["status"].to_dict() == {"a": "ok", "b": "failed"}
