"""How time and memory grow with the picture."""

import itertools
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from PIL import Image

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_most, markdown
from benchmarks.timing import best_seconds, peak_bytes
from fic.options import MODES
from fic.picture import Pixels

TILE = 768, 512
TEN_TILES = 2 * 768, 5 * 512
PHOTOGRAPH = 6000, 4000
GIGABYTE = 1e9
METHOD = (
    "With no target. Time is for gray, and the large picture repeats the small one ten times, so"
    " that both are equally hard. Memory is the peak resident size of the whole command, on a"
    " {}×{} colour mosaic of the pictures."
).format(*PHOTOGRAPH)


def report(corpus: Corpus) -> str:
    return markdown("Scale", METHOD, [*_time_rows(corpus), *_memory_rows(corpus)])


def _time_rows(corpus: Corpus) -> Iterator[Row]:
    tile = mosaic([sample.pixels for sample in corpus.gray], *TILE)
    ten_tiles = mosaic([tile], *TEN_TILES)
    for mode in MODES:
        fic.encode(tile, mode=mode)  # loads the kernels
        small, large = (best_seconds(fic.encode, each, mode=mode) for each in (tile, ten_tiles))
        what = "`{}`: ten times the pixels of {}×{}".format(mode, *TILE)
        note = f"{large:.2f} s against {small:.2f} s"
        yield at_most(what, large / small, 16, "{:.1f}× the time", note)


def _memory_rows(corpus: Corpus) -> Iterator[Row]:
    pictures = [sample.pixels for sample in corpus.colour or corpus.gray]
    with tempfile.TemporaryDirectory() as scratch:
        picture, file = Path(scratch, "large.ppm"), Path(scratch, "large.fic")
        Image.fromarray(mosaic(pictures, *PHOTOGRAPH)).convert("RGB").save(picture)
        for mode in MODES:
            yield _memory_row(f"`{mode}` encode", 2, "encode", picture, "--mode", mode)
            yield _memory_row(f"`{mode}` decode", 1, "decode", file, "-o", Path(scratch, "out.ppm"))


def _memory_row(what: str, gigabytes: float, *arguments: str | Path) -> Row:
    start = time.perf_counter()
    peak = peak_bytes("-m", "fic", *arguments, "-q", "-f")
    note = f"in {time.perf_counter() - start:.1f} s"
    return at_most(f"{what}: memory", peak / GIGABYTE, gigabytes, "{:.2f} GB", note)


def mosaic(pictures: Sequence[Pixels], width: int, height: int) -> Pixels:
    """Fill a picture with the given ones, in turn, in rows as high as the lowest of them."""
    row_height = min(len(picture) for picture in pictures)
    canvas = np.empty((height, width, *pictures[0].shape[2:]), np.uint8)
    supply = itertools.cycle(pictures)
    for top in range(0, height, row_height):
        left = 0
        while left < width:
            piece = next(supply)[: min(row_height, height - top), : width - left]
            canvas[top : top + row_height, left : left + piece.shape[1]] = piece
            left += piece.shape[1]
    return canvas
