"""Whatever goes wrong, nothing is lost and the next build finishes the job."""

import os
import signal
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from tests.workflow.projects import Project, table_text

linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")

SMALL_ROUNDS = """
from metyear.cli import main
from metyear.workflow import local

local.ROUND, local.ROUND_PER_CORE = 2, 0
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
