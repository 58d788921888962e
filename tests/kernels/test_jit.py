import os
import shutil
import subprocess
import sys

import pytest

from fic.kernels import jit

SOURCES = {
    "__init__": "",
    "constant": "VALUE = 1",
    "unrelated": "VALUE = 1",
    "middle": """
from fic import constant
from fic.kernels.jit import helper

@helper
def value():
    return constant.VALUE
""",
    "top": """
from fic.kernels.jit import kernel
from fic.middle import value

@kernel
def answer():
    return value()
""",
}
MAIN = """
from fic.kernels.jit import announce_compiling
from fic.top import answer

with announce_compiling(lambda: print("compiled")):
    print(answer())
"""


@pytest.fixture
def package(tmp_path):
    """A package whose one kernel reads a constant two imports away."""
    (tmp_path / "fic" / "kernels").mkdir(parents=True)
    shutil.copy(jit.__file__, tmp_path / "fic" / "kernels")
    for name, source in SOURCES.items():
        (tmp_path / "fic" / f"{name}.py").write_text(source)
    return tmp_path / "fic"


def run(package):
    variables = os.environ | {"NUMBA_CACHE_DIR": str(package.parent / "cache")}
    command = [sys.executable, "-B", "-c", MAIN]
    return subprocess.check_output(command, cwd=package.parent, env=variables, text=True).split()


def test_the_cache_goes_stale_only_when_an_imported_module_changes(package):
    assert run(package) == ["compiled", "1"]
    (package / "unrelated.py").write_text("VALUE = 2")
    assert run(package) == ["1"]
    (package / "constant.py").write_text("VALUE = 2")
    assert run(package) == ["compiled", "2"]


def test_kernels_run_where_no_cache_can_be_written(package, monkeypatch):
    for blocked in (package.parent / "cache", package / "__pycache__"):
        blocked.touch()
    for variable in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(package.parent / "cache"))
    assert run(package) == ["compiled", "1"]
