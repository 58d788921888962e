import os
import shutil
import subprocess
import sys

import pytest

from fic.kernels.fingerprint import PACKAGE

SOURCES = {
    "constant": "VALUE = 1",
    "unrelated": "VALUE = 1",
    "middle": """
from fic import constant
from fic.kernels.jit import helper, kernel

@helper
def value():
    return constant.VALUE

@kernel("work")
def times(a: int, b: int):
    return a * b
""",
    "elsewhere": """
from fic.kernels.jit import kernel

@kernel("other work")
def twice(a: int):
    return 2 * a
""",
    "top": """
from fic.kernels.jit import kernel
from fic.middle import times, value

@kernel("work")
def answer(factor: int):
    return times(value(), factor)
""",
}
#: Prints "compiled" if this process compiles.
PRELUDE = """
import functools
from numba.core import event

class Listener(event.Listener):
    say = staticmethod(functools.cache(lambda: print("compiled")))
    def on_start(self, _): self.say()
    def on_end(self, _): pass

event.register("numba:compile", Listener())
"""


class Toy:
    """A copy of fic's machinery, whose kernel `answer` reads a constant two imports away."""

    def __init__(self, root):
        self.root, self.package, self.cache = root, root / "fic", root / "cache"
        self.variables = {"NUMBA_CACHE_DIR": str(self.cache), "PYTHONPATH": str(root)}
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(PACKAGE / "kernels", self.package / "kernels", ignore=ignored)
        for name in ("__init__.py", "errors.py"):
            shutil.copy(PACKAGE / name, self.package)
        for name, source in SOURCES.items():
            self.write(name, source)

    def write(self, module, source):
        (self.package / f"{module}.py").write_text(source)

    def files(self, kernel=""):
        return sorted(self.cache.rglob(f"fic.*{kernel}-*.nbc"))

    def run(self, code="from fic.top import answer; print(answer(1))"):
        """Run a script that has no guard for `__main__`, and return the words that it prints."""
        script = self.root / "script.py"
        script.write_text(PRELUDE + code)
        done = subprocess.run(
            [sys.executable, script],
            env=os.environ | self.variables | {"PYTHONDONTWRITEBYTECODE": "1"},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.split()


@pytest.fixture
def toy(tmp_path):
    return Toy(tmp_path)
