"""fic inside other programs: their threads, their workers and their installs."""

import multiprocessing
import os
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import fic

PACKAGE = Path(fic.__file__).parent
encode = partial(fic.encode, quality=50, threads=2)


def python(code, folder=PACKAGE.parent, **options):
    """Run code in a new interpreter, and return all that it prints."""
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, capture_output=True, timeout=300, **options
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout + done.stderr


def assert_same_as_here(pool, pictures):
    files = [encode(each) for each in pictures]
    decodes = [fic.decode(data, threads=2) for data in files]
    assert list(pool.map(encode, pictures, timeout=300)) == files
    assert all(map(np.array_equal, pool.map(fic.decode, files, timeout=300), decodes))
    assert isinstance(pool.submit(fic.decode, b"").exception(300), fic.FicError)


def test_many_threads_at_once(pictures):
    with ThreadPoolExecutor(8) as pool:
        assert_same_as_here(pool, pictures.values())


@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_workers_that_start_after_the_parent_has_used_fic(pictures, method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert_same_as_here(pool, [pictures["camera"], pictures["red-text"]])


def test_decoding_with_nowhere_to_cache(pictures, tmp_path):
    # Permissions do not stop root, but nobody can make a folder where a file is.
    install = shutil.copytree(
        PACKAGE, tmp_path / "fic", ignore=shutil.ignore_patterns("__pycache__")
    )
    for package in install.rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    (tmp_path / "home").touch()
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(tmp_path / "home"))
    data = fic.encode(pictures["camera"], mode="classic")  # which is the quickest to compile
    code = (
        "import os, sys, fic; assert os.path.samefile(fic.__path__[0], 'fic');"
        "sys.stdout.buffer.write(fic.decode(sys.stdin.buffer.read()).tobytes())"
    )
    assert python(code, tmp_path, input=data, env=os.environ | homes) == fic.decode(data).tobytes()
    assert not list(tmp_path.rglob("*.nbc"))


def test_importing_fic_imports_nothing_heavy():
    loaded = set(python("import sys, fic; fic.FicError; print(*sys.modules)").decode().split())
    assert "fic" in loaded
    assert not loaded & {"numba", "numpy", "PIL", "scipy", "skimage", "matplotlib"}


def test_the_library_prints_nothing():
    code = """
import fic, numpy
pixels = numpy.random.default_rng(0).integers(0, 256, (20, 30, 4), "u1")
for options in {"mode": "classic"}, {"mode": "adaptive", "ratio": 2}, {"psnr": 30}:
    data = fic.encode(pixels, **options)
    fic.decode(data, scale=2), list(fic.iterate(data)), fic.info(data)
"""
    assert python(code) == b""
