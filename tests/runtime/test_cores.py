"""The default number of threads, on a machine of 64 cores that is made of files and variables."""

import pytest

from motifsparse_cli.runtime import cores

V1 = {"cpu,cpuacct/job/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("variables", "groups", "files", "expected"),
    [
        ({}, None, {}, 64),
        ({"SLURM_CPUS_PER_TASK": "6"}, None, {}, 6),
        ({"SLURM_CPUS_PER_TASK": "6", "OMP_NUM_THREADS": "4,2"}, None, {}, 4),
        ({"SLURM_CPUS_PER_TASK": "0", "OMP_NUM_THREADS": "many"}, None, {}, 64),
        ({"OMP_NUM_THREADS": "200"}, None, {}, 64),
        ({}, "0::/", {"cpu.max": "250000 100000\n"}, 3),
        ({}, "0::/", {"cpu.max": "max 100000\n"}, 64),
        ({}, "0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "50000 100000"}, 1),
        (
            {},
            "4:memory:/x\n3:cpu,cpuacct:/job",
            V1 | {"cpu,cpuacct/job/cpu.cfs_quota_us": "800000"},
            8,
        ),
        ({}, "3:cpu,cpuacct:/job", V1 | {"cpu,cpuacct/job/cpu.cfs_quota_us": "-1"}, 64),
    ],
)
def test_the_least_limit_counts(tmp_path, monkeypatch, variables, groups, files, expected):
    monkeypatch.setattr(cores, "allowed_cores", lambda: 64)
    monkeypatch.setattr(cores, "OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(cores, "CGROUPS", tmp_path)
    for name in cores.VARIABLES:
        monkeypatch.setenv(name, variables.get(name, ""))
    for name, text in (files | ({"own": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores.available_cores() == expected
