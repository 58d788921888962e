"""What a command costs before it does any work: imports, and compiling on the first run."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_most, markdown
from benchmarks.timing import best_seconds, run_python, seconds_of

SIDE = 128
REPEATS = 3
METHOD = (
    f"Whole processes, on a {SIDE}×{SIDE} crop of the first picture."
    " Each first run starts from an empty `NUMBA_CACHE_DIR`."
)


def report(corpus: Corpus) -> str:
    pixels = (corpus.colour or corpus.gray)[0].pixels[:SIDE, :SIDE]
    with tempfile.TemporaryDirectory() as scratch:
        picture, file = Path(scratch, "small.png"), Path(scratch, "small.fic")
        Image.fromarray(pixels).save(picture)
        file.write_bytes(fic.encode(pixels, quality=75))
        return markdown("Start-up", METHOD, [*_warm_rows(file), *_first_run_rows(picture, file)])


def _warm_rows(file: Path) -> Iterator[Row]:
    def seconds(*arguments: str | Path) -> float:
        return min(best_seconds(run_python, *arguments) for _ in range(REPEATS))

    numba = seconds("-c", "import numba")
    for arguments, limit in (("decode", "-q", file), 3), (("--help",), 0.7):
        ours = seconds("-m", "fic", *arguments)
        what = f'`fic {arguments[0]}` against `python -c "import numba"`'
        note = f"{ours:.2f} s against {numba:.2f} s"
        yield at_most(what, ours / numba, limit, "{:.2f}× the time", note)


def _first_run_rows(picture: Path, file: Path) -> Iterator[Row]:
    for command, source in ("encode", picture), ("encode --bpp 1", picture), ("decode", file):
        with tempfile.TemporaryDirectory() as cache:
            arguments = "-m", "fic", *command.split(), "-q", "-f", source
            seconds = seconds_of(run_python, *arguments, variables={"NUMBA_CACHE_DIR": cache})
        yield at_most(f"First `fic {command}`, compiling", seconds, 30, "{:.1f} s")
