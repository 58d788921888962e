import threading
from pathlib import Path

import pytest

from fic.batch.local import PIXELS_PER_CORE, local_pool
from fic.batch.plan import Job, Plan
from fic.batch.run import Run
from fic.batch.tasks import Product


class Copying:
    """A task that copies files, which hold a count of pixels, and watches its cores."""

    def __init__(self, together=1):
        self.barrier = threading.Barrier(together, timeout=30)
        self.threads = []
        self.measured = self.most_in_flight = 0

    def measure(self, stream):
        self.measured += 1
        written = len(list(Path().glob("*.out")))
        self.most_in_flight = max(self.most_in_flight, self.measured - written)
        return int(stream.read())

    def is_finished(self, output):
        return True

    def convert(self, data, threads, progress):
        self.threads.append(threads)
        self.barrier.wait()
        progress(0.5)
        return Product(data, {"share": 1 / int(data)}, [])


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(sizes, task, cores, progress=lambda fraction: None):
    plan = Plan([Job(f"{number}.in", f"{number}.out") for number in range(len(sizes))], True)
    for job, size in zip(plan.jobs, sizes, strict=True):
        Path(job.source).write_text(str(size))
    with local_pool(cores, len(sizes)) as pool:
        outcomes = list(Run(plan, task, pool, progress).outcomes())
    assert [outcome.job for outcome in outcomes] == plan.jobs
    return outcomes


def test_every_core_takes_a_file_and_only_one_more_is_read_ahead():
    task = Copying(together=3)
    assert not any(outcome.error for outcome in run([1] * 12, task, cores=3))
    assert task.threads == [1] * 12
    assert task.most_in_flight == 4


def test_few_files_share_all_the_cores():
    task = Copying(together=2)
    run([1, 1], task, cores=8)
    assert task.threads == [4, 4]


def test_large_pictures_take_turns_on_all_the_cores():
    task = Copying()
    run([5 * PIXELS_PER_CORE] * 6, task, cores=4)
    assert task.threads == [4] * 6
    assert task.most_in_flight == 2


def test_an_unexpected_error_fails_one_file_only():
    outcomes = run([1, 0, 1], Copying(), cores=2)
    assert [outcome.error for outcome in outcomes] == [None, "1.in: division by zero", None]
    assert sorted(path.name for path in Path().glob("*.out")) == ["0.out", "2.out"]


def test_progress_counts_parts_of_files():
    fractions = []
    run([1, 1], Copying(), cores=1, progress=fractions.append)
    assert fractions == [0.25, 0.5, 0.75, 1]


def test_a_task_can_free_its_input():
    class Input(bytes):
        def __del__(self):
            freed.set()

    class Freeing:
        def convert(self, data, threads, progress):
            del data
            return freed.wait(10)

    freed = threading.Event()
    with local_pool(1, 1) as pool:
        future = pool.submit(Freeing(), Input(), 1, print)
        assert future.result()
