"""Compiling in child processes."""

import subprocess
import sys

import pytest

SCRIPT = """
import contextlib, os, sys, threading
from fic.kernels import ahead, watching
from fic.top import answer

ahead.available_cores = lambda: 2
shown = []
watching.watchers.append(lambda: contextlib.nullcontext(shown.append))

def run():
    with ahead.expecting("work"):
        print(answer(3))
"""
NO_CHILD_IS_LEFT = """
with contextlib.suppress(ChildProcessError):
    print(os.wait())
"""


def test_children_compile_the_expected_job_alone_and_are_gone_afterwards(toy):
    code = """
run()
assert shown == sorted(shown) and 0 < shown[0] <= shown[-1] == 1
assert threading.active_count() == 1 and "fic.elsewhere" not in sys.modules
"""
    assert toy.run(SCRIPT + code + NO_CHILD_IS_LEFT) == ["3"]
    assert [len(toy.files(name)) for name in ("answer", "times", "twice")] == [1, 1, 0]


def test_daemonic_workers_have_children_too_but_only_one_of_them(toy):
    code = """
import multiprocessing

def share_out(*arguments, plain=ahead.share_out):
    if shares := plain(*arguments):
        print("children", flush=True)
    return shares

ahead.share_out = share_out
workers = [multiprocessing.get_context("fork").Process(target=run, daemon=True) for _ in "ab"]
for worker in workers:
    worker.start()
for worker in workers:
    worker.join()
"""
    assert "".join(toy.run(SCRIPT + code)) == "children33"


@pytest.mark.parametrize(
    ("child", "patience"),
    [("#!/bin/sh\nexit 1", 1000), ("#!/bin/sh\nexec sleep 1000", 0.2), ("no program", 1000)],
    ids=["crash", "hang", "no start"],
)
def test_when_children_fail_the_process_compiles(toy, child, patience):
    (python := toy.root / "python").write_text(child)
    python.chmod(0o755)
    code = f"sys.executable, ahead.PATIENCE_SECONDS = {str(python)!r}, {patience}; run()"
    assert toy.run(SCRIPT + code + NO_CHILD_IS_LEFT) == ["compiled", "3"]


def test_a_child_ends_with_its_parent_even_in_the_middle_of_its_work(toy):
    toy.write("endless", "import time; time.sleep(1000)")
    command = [sys.executable, "-m", "fic.kernels.ahead", "fic.endless:kernel"]
    with subprocess.Popen(command, cwd=toy.root, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.read(1)
            child.stdout.close()  # as the parent's death does
            child.wait(60)
        finally:
            child.kill()
