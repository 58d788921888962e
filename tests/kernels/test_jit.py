"""Compiling and caching, with numba's internals and with its public API."""

import pytest

FUTURE_NUMBA = "import numba; numba.__version__ = '0.999.0'\n"


@pytest.fixture(params=["installed numba", "future numba"])
def either(request, toy):
    if request.param == "future numba":
        (toy.root / "sitecustomize.py").write_text(FUTURE_NUMBA)
    return toy


def test_the_cache_goes_stale_only_when_an_imported_module_changes(either):
    assert either.run() == ["compiled", "1"]
    either.write("unrelated", "VALUE = 2")
    assert either.run() == ["1"]

    # The old code is left under the new name, as if only an index had been written.
    (old,) = either.files("answer")
    old_code = old.read_bytes()
    either.write("constant", "VALUE = 2")
    assert either.run() == ["compiled", "2"]
    (new,) = either.files("answer")
    assert new != old
    new.write_bytes(old_code)
    assert either.run() == ["compiled", "2"]


def test_a_damaged_cache_is_a_miss_and_mends_itself(either):
    code = """
import numpy as np
from fic.middle import times
for kind in np.int8, np.int16, np.int32, np.int64:
    print(times(kind(2), 3))
"""
    either.run(code)
    empty, cut, flipped, zeroed = either.files()
    whole = flipped.read_bytes()
    empty.write_bytes(b"")
    cut.write_bytes(cut.read_bytes()[:-100])
    flipped.write_bytes(whole[:1000] + bytes([whole[1000] ^ 1]) + whole[1001:])
    zeroed.write_bytes(bytes(len(whole)))
    damaged = {path: path.read_bytes() for path in either.files()}
    assert either.run(code) == ["compiled", *"6666"]
    assert all(path.read_bytes() != content for path, content in damaged.items())
    assert either.run(code) == [*"6666"]


def test_a_full_disk_after_an_upgrade_does_not_bring_back_the_old_code(either):
    either.run()
    either.write("constant", "VALUE = 2")
    code = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
from fic.top import answer
print(answer(1))
"""
    assert either.run(code) == ["compiled", "2"]
    assert either.run() == ["compiled", "2"]


def test_a_process_that_outlives_an_upgrade_does_not_save_its_code_as_the_new(toy):
    code = """
import pathlib, fic.constant
pathlib.Path(fic.constant.__file__).write_text("VALUE = 2")
from fic.top import answer
print(answer(1))
"""
    assert toy.run(code) == ["compiled", "1"]
    assert toy.run() == ["compiled", "2"]


def test_a_cache_that_another_user_filled_is_read(toy):
    toy.run()
    code = """
from fic.kernels import cache
cache._is_writable = lambda _: False  # permissions would not stop root
from fic.top import answer
print(answer(1))
"""
    toy.variables |= dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(toy.root / "home"))
    assert toy.run(code) == ["1"]


def test_a_disabled_jit_is_an_error_of_the_call_and_not_of_the_import(toy):
    toy.variables["NUMBA_DISABLE_JIT"] = "1"
    code = """
import fic
from fic.top import answer
try:
    answer(1)
except fic.FicError as error:
    print(error)
"""
    assert toy.run(code)[:3] == ["NUMBA_DISABLE_JIT", "is", "set,"]
