"""Compiling in child processes."""

import pytest

JOBS = """
import os
from fic.top import answer, times

def work():
    assert times(answer(2), 2.5) == 5  # which trips a dry run
    return times(1.5, 2.0)

def jobs_for(request):
    if request == ("crash",):
        os._exit(1)
    return [work]
"""
SCRIPT = """
import contextlib, os, sys, threading
from fic.kernels import ahead
from fic.warmup.jobs import work

ahead.available_cores = lambda: 2
shown = []

def run(request="work"):
    with ahead.watching(lambda: contextlib.nullcontext(shown.append)), ahead.expecting(request):
        print(work())
"""


@pytest.fixture
def toy(toy):
    toy.write("warmup/jobs", JOBS)
    return toy


def test_children_compile_everything_and_are_gone_afterwards(toy):
    code = """
run()
assert shown == sorted(shown) and 0 < shown[0] < shown[-1] <= 1
assert threading.active_count() == 1
with contextlib.suppress(ChildProcessError):
    print(os.wait())
"""
    assert toy.run(SCRIPT + code) == ["3.0"]


def test_daemonic_workers_have_children_too_but_only_one_of_them(toy):
    code = """
import multiprocessing
from fic.kernels import children

def run_children(*arguments, plain=children.run_children):
    print("children", flush=True)
    plain(*arguments)

children.run_children = run_children
workers = [multiprocessing.get_context("fork").Process(target=run, daemon=True) for _ in "ab"]
for worker in workers:
    worker.start()
for worker in workers:
    worker.join()
"""
    assert "".join(toy.run(SCRIPT + code)) == "children3.03.0"


@pytest.mark.parametrize(
    "code", ["run('crash')", "sys.executable = '/missing/python'; run()"], ids=["crash", "missing"]
)
def test_without_children_the_process_compiles(toy, code):
    assert toy.run(SCRIPT + code) == ["compiled", "3.0"]
