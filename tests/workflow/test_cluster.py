import os
import shutil
import subprocess

import pytest

from metyear.pipeline.entries import Entry
from metyear.workflow.batches import make_batches
from tests.support import ROOT
from tests.workflow.projects import NORMALS, Project


def manifest(**sites):
    stations = sorted({f"stations/{name}" for names in sites.values() for name in names})
    units = [Entry(key, {}) for key in stations]
    units += [Entry(f"sites/{s}", {}, [f"stations/{n}" for n in ns]) for s, ns in sites.items()]
    return {unit.key: unit for unit in units}


def test_a_station_shares_a_batch_with_its_sites_and_others_wait_for_it():
    units = manifest(a1="a", b1="b", c1="c", c2="c", c3="c", c4="c", c5="c", pooled="ad")
    batches = make_batches(units, list(units), size=4)
    assert [[key.split("/")[1] for key in batch.keys] for batch in batches] == [
        ["a", "a1", "b", "b1"],
        ["c", "c1", "c2", "c3"],
        ["c4", "c5"],
        ["d", "pooled"],
    ]
    assert [batch.after for batch in batches] == [[], [], [1], [0]]


def has_slurm():
    tools = all(map(shutil.which, ["slurmctld", "slurmd", "sbatch", "munged", "ip", "unshare"]))
    return (
        tools
        and os.geteuid() == 0
        and subprocess.run(["unshare", "-nm", "true"], check=False).returncode == 0
    )


@pytest.mark.skipif(not has_slurm(), reason="needs Slurm, root and network namespaces")
def test_a_real_slurm_gives_the_same_results_as_a_local_build(tmp_path):
    pytest.importorskip("snakemake_executor_plugin_slurm")
    local, cluster = Project(tmp_path / "local"), Project(tmp_path / "cluster")
    for project in (local, cluster):
        project.config["outputs"] = ["bin", "epw", "stat", "report"]
        for seed in range(4):
            project.add_station(f"s{seed}", seed)
            remote = {"station": f"s{seed}", "method": "segments", "normals": NORMALS}
            project.config["sites"][f"remote{seed}"] = remote
    local.build()

    slurm = ["unshare", "-nm", "bash", str(ROOT / "tests/workflow/with-slurm.sh")]
    hurry = ("--slurm-init-seconds-before-status-checks=2", "--seconds-between-status-checks=1")
    cluster.build("--profile", "slurm", "--", *hurry, "--config", "batch_size=6", prefix=slurm)
    assert cluster.output.count("submitted with SLURM jobid") == 2
    assert list(cluster.summary()["status"]) == ["ok"] * 8
    assert cluster.results() == local.results()
