import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fic.kernels.workers import LARGEST_JOB, Workers


@given(st.integers(1, 4), st.integers(0, 99), st.integers(0, 1 << 24), st.booleans())
def test_runs_cover_every_item_once_and_in_order(threads, count, pixels, light):
    with Workers(threads) as workers:
        runs = workers.share(range, count, pixels, light)
    assert [item for run in runs for item in run] == list(range(count))
    assert all(runs)


def test_one_thread_still_cuts_large_work_into_jobs():
    assert len(Workers(1).share(range, 100, 10 * LARGEST_JOB)) == 10


def test_small_light_work_is_one_job():
    with Workers(2) as workers:
        assert workers.share(range, 100, 1000, light=True) == [range(100)]


def test_tasks_run_side_by_side_and_leave_no_thread():
    barrier = threading.Barrier(2, timeout=30)

    def meet():
        barrier.wait()
        return threading.current_thread()

    with Workers(2) as workers:
        threads = workers.each(meet, meet)
    assert [thread for thread in threads if thread.is_alive()] == [threading.current_thread()]


def test_an_error_on_another_thread_reaches_the_caller():
    barrier, caller = threading.Barrier(2, timeout=30), threading.current_thread()

    def task():
        barrier.wait()
        if threading.current_thread() is not caller:
            raise MemoryError

    with Workers(2) as workers, pytest.raises(MemoryError):
        workers.each(task, task)


def test_a_task_may_share_out_work_of_its_own():
    with Workers(2) as workers:
        results = workers.each(*[lambda: workers.share(range, 2, 0)] * 2)
    assert results == [[range(1), range(1, 2)]] * 2
