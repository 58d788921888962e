"""Every call of a kernel is declared: its signature, and a job that the caller expects."""

import contextlib
import importlib
import inspect
import re
from pathlib import Path

import numba
import numpy as np
from click.testing import CliRunner
from PIL import Image

from fic import jobs
from fic.cli import main
from fic.kernels.planning import declared
from fic.options import MODES

ROOT = Path(__file__).parents[1]
#: Between them, these must call every kernel.
COMMANDS = [
    *(f"encode -f small.png --mode {mode} --effort {n}" for mode in MODES for n in (1, 5, 9)),
    *(f"encode -f small.png --gray --mode {mode} --bpp 2.5" for mode in MODES),
    *(f"encode -f rings.png --mode {mode} --quality 30" for mode in MODES),
    *(f"encode -f small.png {option}" for option in ("--psnr 35", "--tune eye", "--quality 100")),
    "encode -f dot.png",
    "encode -f tiles.png --bpp 1",
    "encode -f large.png --threads 2 --quality 50 --effort 1",
    "decode large.fic --threads 2",
    *(f"decode -f {path} -o golden.png" for path in sorted(ROOT.glob("tests/format/golden/*.fic"))),
    "decode -f small.fic -o out.png --scale 3 --seed noise",
    "decode -f small.fic -o out.png --scale 0.4 --seed dot.png --no-smooth --iters 2",
    "decode -f small.fic -o out.png --animate a.gif --steps steps.png",
    "info small.fic --picture blocks.png --maps hybrid.csv",
    "encode -f small.png --textbook",
    "decode -f small.fic -o out.png --region 3,4,2,2 --scale 32",
    "decode -f small.fic -o out.png --region 3,4,20,20 --scale 2",
    "info small.fic --maps maps.csv",
    "build maps.csv --like small.fic",
    "ifs render fern --size 64 --points 5000",
    "ifs render koch --size 64 --animate koch.gif",
    "ifs fit koch.png --maps 1",
]


def write_pictures():
    photo = Image.open(ROOT / "images" / "coffee.png").convert("RGB")
    small = photo.resize((75, 51))
    small.putalpha(Image.radial_gradient("L").resize(small.size))
    small.save("small.png")
    photo.resize((1, 1)).save("dot.png")
    photo.resize((1100, 1000)).save("large.png", compress_level=0)
    y, x = np.mgrid[:48, :128]
    Image.fromarray((x * x + y * y) // 40 % 2 == 0).save("rings.png")  # whose maps diverge
    Image.fromarray((x % 12 < y % 12) & (y < 24)).save("tiles.png")  # which repeat


def record_calls(monkeypatch, kernels):
    """Return a set that gains (kernel, signature, expected jobs) with each call."""
    calls, expected = set(), []

    @contextlib.contextmanager
    def expecting(*names):
        expected.append(names)
        yield
        expected.pop()

    def recording(kernel):
        def call(*arguments, **named):
            values = inspect.signature(kernel.py_func).bind(*arguments, **named).args
            calls.add((kernel, tuple(map(numba.typeof, values)), expected[0] if expected else None))
            return kernel(*arguments, **named)

        return call

    monkeypatch.setattr(jobs, "expecting", expecting)
    wrappers = {id(each.kernel): recording(each.kernel) for each in kernels}
    for path in ROOT.glob("fic/**/[!_]*.py"):
        module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        for name, value in vars(module).items():
            if id(value) in wrappers:
                monkeypatch.setattr(module, name, wrappers[id(value)])
    return calls


def run(command):
    result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
    assert result.exit_code == 0, f"{command}: {result.output}"


def test_commands_call_the_declared_kernels_and_no_others(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_pictures()
    run("compile")
    kernels = declared()
    calls = record_calls(monkeypatch, kernels)
    for command in COMMANDS:
        run(command)

    unused = set(kernels)
    for kernel, signature, expected in calls:
        found = [each for each in kernels if (each.kernel, each.signature) == (kernel, signature)]
        assert found, f"{kernel.py_func} is called with other types than its annotations say"
        assert not expected or set(found[0].jobs) & set(expected), f"{found[0].name}: {expected}"
        unused -= set(found)
    assert not [each.name for each in unused], "add a command that calls these"


def test_every_kernel_names_a_job():
    bare = re.compile(r'^@kernel\b(?!\(\s*")', re.MULTILINE)
    assert not [path for path in ROOT.glob("fic/**/*.py") if bare.search(path.read_text("utf-8"))]
