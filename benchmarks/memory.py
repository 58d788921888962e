"""The memory that a large photograph takes."""

import tempfile
from functools import partial
from pathlib import Path

from PIL import Image

from benchmarks.corpus import Corpus, on_all_cores
from benchmarks.mosaic import mosaic
from benchmarks.table import markdown
from benchmarks.timing import THREADS, peak_bytes, run_python
from fic.options import MODES

PHOTOGRAPH = 6000, 4000
GIGABYTE = 1e9
METHOD = (
    "The peak resident size of the whole command, with no target and {} threads, on a {}×{} colour"
    " mosaic of the pictures, from and to a PPM file."
).format(THREADS, *PHOTOGRAPH)


def report(corpus: Corpus) -> str:
    pictures = [sample.pixels for sample in corpus.kodak.colour or corpus.kodak.gray]
    run_python("-m", "fic", "compile", "-q")  # the compiler's memory must not count
    with tempfile.TemporaryDirectory() as scratch:
        picture = Path(scratch, "large.ppm")
        Image.fromarray(mosaic(pictures, *PHOTOGRAPH)).convert("RGB").save(picture)
        rows = on_all_cores(partial(_row, picture), MODES)
    return markdown("Memory", METHOD, rows, ("Mode", "`fic encode`", "`fic decode`"))


def _row(picture: Path, mode: str) -> tuple[str, str, str]:
    def weigh(*arguments: str | Path) -> str:
        peak = peak_bytes("-m", "fic", *arguments, "-q", "--threads", str(THREADS))
        return f"{peak / GIGABYTE:.2f} GB"

    file = picture.with_name(f"{mode}.fic")
    encoding = weigh("encode", picture, "--mode", mode, "-o", file)
    return f"`{mode}`", encoding, weigh("decode", file, "-o", file.with_suffix(".ppm"))
