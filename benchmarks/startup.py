"""What a command costs before it does any work: imports, and compiling on the first run."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PIL import Image

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, markdown, skipped, time_ratio
from benchmarks.timing import PROJECT, best_in_turn, run_python, seconds_of
from fic.kernels.workers import available_cores

SIDE = 128
REPEATS = 7
METHOD = (
    f"Whole processes, on a {SIDE}×{SIDE} crop of the first picture, with Python's bytecode cached."
    f" Later runs are the best of {REPEATS}, taken in turn with numba's import."
    " Each first run is one run from an empty `NUMBA_CACHE_DIR`, on {cores} cores."
)
FIRST_RUNS = {
    "`fic encode`": "encode -f small.png",
    "`fic encode --bpp 1`": "encode -f small.png --bpp 1",
    "`fic decode` of a `classic` file": "decode -f classic.fic",
    "`fic decode` of a `hybrid` file": "decode -f hybrid.fic",
}
#: numba imports much more when it compiles, and an install has the bytecode of that too.
IMPORT_ALL = "import fic.api, fic.cli.encode, numba; numba.njit(lambda: 0)()"


def report(corpus: Corpus) -> str:
    pixels = corpus.kodak.samples[0].pixels[:SIDE, :SIDE]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        Image.fromarray(pixels).save(scratch / "small.png")
        (scratch / "classic.fic").write_bytes(fic.encode(pixels))
        (scratch / "hybrid.fic").write_bytes(fic.encode(pixels, quality=75))
        release = corpus.release and corpus.release.folder
        for project in filter(None, (PROJECT, release)):
            _run(scratch, "-c", IMPORT_ALL, project=project)
        rows = [*_later_rows(scratch), *_first_rows(scratch, release)]
    return markdown("Start-up", METHOD.format(cores=available_cores()), rows)


def _later_rows(scratch: Path) -> Iterator[Row]:
    import_numba = partial(_run, scratch, "-c", "import numba")
    for command, *arguments in ("decode", "-qf", "hybrid.fic"), ("--help",):
        ours = partial(_run, scratch, "-m", "fic", command, *arguments)
        times = best_in_turn(ours, import_numba, rounds=REPEATS)
        yield Row(f'`fic {command}` against `python -c "import numba"`', time_ratio(*times))


def _first_rows(scratch: Path, release: Path | None) -> Iterator[Row]:
    def first_seconds(command: str, project: Path = PROJECT) -> float:
        arguments = "-m", "fic", *command.split(), "-q"
        with tempfile.TemporaryDirectory() as cache:
            return seconds_of(_run, scratch, *arguments, project=project, NUMBA_CACHE_DIR=cache)

    for label, command in FIRST_RUNS.items():
        ours = first_seconds(command)
        measured = release and time_ratio(ours, first_seconds(command, release))
        alone = f"{ours:.1f} s (fic 2.0 is {skipped('--release')})"
        yield Row(f"First {label}, against fic 2.0", measured or alone)
    yield Row("`fic compile`", f"{first_seconds('compile'):.1f} s")


def _run(scratch: Path, *arguments: str, project: Path = PROJECT, **variables: str) -> None:
    bytecode = {"PYTHONPYCACHEPREFIX": str(scratch / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    run_python(*arguments, variables=variables | bytecode, project=project, cwd=scratch)
