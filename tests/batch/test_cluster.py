import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from distributed import Client, LocalCluster
from PIL import Image

import fic
from fic.batch import cluster
from fic.cli import main

ROOT = Path(fic.__file__).parent.parent
FILES = 24


def start_cluster():
    return LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")


@pytest.fixture(autouse=True)
def photos(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    Path("photos/deep").mkdir(parents=True)
    for number in range(FILES):
        pixels = np.random.default_rng(number).integers(0, 256, (24, 32, 3), np.uint8)
        Image.fromarray(pixels).save(f"photos/{'deep/' * (number % 2)}{number}.png")


@pytest.fixture
def scheduler():
    with start_cluster() as local, Client(local, set_as_default=False) as client:
        yield client


@pytest.fixture
def workers(scheduler, tmp_path_factory):
    """Two processes, each in a folder of its own where the inputs' names mean nothing."""
    command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler.address]
    command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    command += ["--nthreads", "1", "--no-nanny"]
    processes = [subprocess.Popen(command, cwd=tmp_path_factory.mktemp("worker")) for _ in range(2)]
    try:
        scheduler.wait_for_workers(2, timeout=120)
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def encode(*arguments):
    return CliRunner().invoke(main, ["encode", "photos", *arguments], catch_exceptions=False)


def start_encoding(scheduler):
    """Start a job, and return once every worker holds some of it."""
    command = [sys.executable, "-m", "fic", "encode", "photos", "-o", "remote", "--json"]
    command += ["--cluster", scheduler.scheduler.address]
    job = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    while not all(scheduler.processing().values()):
        assert job.poll() is None, job.communicate()
        time.sleep(0.01)
    return job


def tree(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*.fic")}


def test_files_equal_the_local_ones_although_a_worker_is_killed(scheduler, workers):
    Path("photos/cut.png").write_bytes(Path("photos/0.png").read_bytes()[:200])
    Image.new("I;16", (8, 8)).save("photos/deep/sixteen.png")
    assert encode("-o", "local").exit_code == 1
    job = start_encoding(scheduler)
    assert sum(map(len, scheduler.processing().values())) <= 2 * cluster.FILES_PER_THREAD
    workers[0].kill()
    output, errors = job.communicate(timeout=300)
    assert job.returncode == 1
    assert len(tree("remote")) == FILES + 1 and tree("remote") == tree("local")
    records = [json.loads(line) for line in output.splitlines()]
    assert [record["input"] for record in records if record["error"]] == ["photos/cut.png"]
    assert "warning: photos/deep/sixteen.png: 16-bit" in errors


def test_losing_the_scheduler_is_one_error(scheduler, workers):
    job = start_encoding(scheduler)
    scheduler.cluster.close()
    _, errors = job.communicate(timeout=300)
    assert job.returncode == 1
    assert len(errors.splitlines()) == 1 and "lost the scheduler" in errors


def test_a_scheduler_without_workers_is_an_error(scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "FIRST_WORKER_SECONDS", 0.1)
    result = encode("--cluster", scheduler.scheduler.address)
    assert result.exit_code == 1 and "has no workers" in result.stderr


def test_an_unreachable_scheduler_is_an_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"tcp://127.0.0.1:{listener.getsockname()[1]}"
    result = encode("-o", "remote", "--cluster", address)
    assert result.exit_code == 1
    assert result.stderr == f"fic: error: cannot reach a Dask scheduler at {address}\n"
    assert not Path("remote").exists()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = encode("--cluster", "never used")
    assert result.exit_code == 1 and "dask[distributed]" in result.stderr
