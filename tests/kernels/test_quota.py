import math
import os

import pytest

from fic.kernels import workers
from fic.kernels.quota import cpu_quota

V1, V2 = "cgroup cgroup rw,cpu,cpuacct", "cgroup2 cgroup2 rw"


def v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("group", "root", "system", "files", "cores"),
    [
        ("0::/", "/", V2, {"cpu.max": "150000 100000"}, 1.5),
        ("0::/", "/", V2, {"cpu.max": "max 100000"}, math.inf),
        ("0::/a/b", "/", V2, {"a/cpu.max": "50000 100000", "a/b/cpu.max": "max 100000"}, 0.5),
        ("0::/a/b", "/", V2, {"a/cpu.max": "400 100", "a/b/cpu.max": "200 100"}, 2),
        ("0::/a", "/", V2, {"other/cpu.max": "100 100"}, math.inf),
        ("0::/", "/", V2, {"cpu.max": "nonsense"}, math.inf),
        ("3:cpuset:/x\n2:cpu,cpuacct:/a", "/", V1, v1("a", "300000"), 3),
        ("2:cpu,cpuacct:/docker/1f", "/docker/1f", V1, v1(".", "200000"), 2),
        ("2:cpu,cpuacct:/", "/", V1, v1(".", "-1"), math.inf),
    ],
)
def test_the_tightest_quota_is_found(tmp_path, group, root, system, files, cores):
    mount = tmp_path / "the mount"
    for name, content in files.items():
        (mount / name).parent.mkdir(parents=True, exist_ok=True)
        (mount / name).write_text(content + "\n")
    place = str(mount).replace(" ", r"\040")
    (tmp_path / "cgroup").write_text(group + "\n")
    (tmp_path / "mountinfo").write_text(
        f"1 0 8:1 / / rw - ext4 /dev/sda1 rw\n2 1 0:2 {root} {place} rw shared:4 - {system}\n"
    )
    assert cpu_quota(tmp_path) == cores


def test_a_system_without_cgroups_has_no_quota(tmp_path):
    assert cpu_quota(tmp_path) == math.inf


@pytest.mark.parametrize(("quota", "cores"), [(0.1, 1), (2.5, 3), (64, 8), (math.inf, 8)])
def test_the_cores_keep_to_the_quota(monkeypatch, quota, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(workers, "cpu_quota", lambda: quota)
    assert workers.available_cores() == cores
