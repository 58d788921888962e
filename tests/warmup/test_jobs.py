"""The jobs reach every kernel, with every signature that real work has."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from fic.bitstream.container import VERSION
from fic.codec import decode_picture
from fic.options import MODES, DecodeOptions
from fic.warmup.samples import SIDE, sample_files

ROOT = Path(__file__).parents[2]
#: Runs `fic compile` and then other commands. Lists the kernels that the first did not load, and
#: those that the others load anew. A warm cache would hide that these would have been compiled.
SCRIPT = """
import contextlib, importlib, json, pkgutil, sys
import fic
from fic.kernels import cache, jit

kernels, plain_kernel = [], jit.new_kernel
jit.new_kernel = lambda function: kernels.append(plain_kernel(function)) or kernels[-1]
for module in pkgutil.walk_packages(fic.__path__, "fic."):
    if "@kernel" in open(module.module_finder.find_spec(module.name).origin).read():
        importlib.import_module(module.name)

def loaded():
    name = cache.kernel_name
    return {f"{name(each.py_func)}{types}" for each in kernels for types in each.signatures}

def run(command):
    try:
        fic.cli.main.main(command.split())
    except SystemExit as end:
        assert not end.code, command

import fic.cli
run("compile -q")
before = loaded()
unused = [cache.kernel_name(each.py_func) for each in kernels if not each.signatures]
for command in sys.argv[1:]:
    run(command)
print(json.dumps({"count": len(kernels), "unused": unused, "new": sorted(loaded() - before)}))
"""
COMMANDS = [
    *(f"encode -qf small.png --mode {mode} --effort {n}" for mode in MODES for n in range(1, 10)),
    *(f"encode -qf small.png --gray --mode {mode} --bpp 2.5" for mode in MODES),
    *(f"encode -qf small.png {option}" for option in ("--psnr 35", "--tune eye", "--quality 100")),
    "encode -qf dot.png",
    "encode -qf large.png --threads 2 --quality 50 --effort 1",
    "decode -q large.fic --threads 2",
    "decode -q golden -o decoded",
    "decode -q small.fic --scale 3 --seed noise",
    "decode -q small.fic --scale 0.4 --seed dot.png --no-smooth --iters 2",
    "decode -q small.fic --animate a.gif --steps steps.png",
    "info -q small.fic --picture blocks.png",
    "compare -q small.png --bpp 3",
    "ifs info -q fern",
    "ifs render -q fern -o fern.png --size 64 --points 5000",
    "ifs render -q koch -o koch.png --size 64 --animate koch.gif",
    "ifs collage -q fern.png fern",
    "ifs fit -q koch.png --maps 2 --picture fit.png",
]


def test_after_fic_compile_no_command_needs_another_kernel(tmp_path, monkeypatch):
    photo = Image.open(ROOT / "images" / "coffee.png").convert("RGB")
    small = photo.resize((75, 51))
    small.putalpha(Image.radial_gradient("L").resize(small.size))
    small.save(tmp_path / "small.png")
    photo.resize((1, 1)).save(tmp_path / "dot.png")
    photo.resize((1100, 1000)).save(tmp_path / "large.png", compress_level=0)
    (tmp_path / "golden").symlink_to(ROOT / "tests" / "format" / "golden")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT, *COMMANDS], cwd=tmp_path)
    found = json.loads(printed.splitlines()[-1])
    assert found["count"] > 0
    assert (found["unused"], found["new"]) == ([], []), "add a job to fic/warmup/jobs.py"


@pytest.mark.parametrize("version", range(1, VERSION + 1))
@pytest.mark.parametrize("mode", MODES)
def test_every_version_and_mode_has_a_sample_that_decodes(version, mode):
    """If not, run `python -m fic.warmup.samples`."""
    (data,) = sample_files(version, mode)
    assert decode_picture(data, DecodeOptions()).picture.pixels.shape == (SIDE, SIDE, 3)
