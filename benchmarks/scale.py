"""How time grows with the picture, and how much of it more cores cannot shorten."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import fic
from benchmarks.corpus import Corpus
from benchmarks.curves import setting_near
from benchmarks.mosaic import mosaic
from benchmarks.table import Row, markdown, time_ratio
from benchmarks.timing import THREADS, best_in_turn, best_seconds
from fic.compare.peers import avif
from fic.compare.roundtrip import pixel_count
from fic.options import MODES
from fic.picture import Pixels

TILE = 768, 512
TILES = 2, 5  # across and down
PHOTOGRAPH = 4000, 3000
QUALITY = 60
AVIF = avif(speed=6, tiles=True)
METHOD = (
    f"Mosaics of the pictures, with {THREADS} threads allowed to each codec. For ten times the"
    " pixels, a gray mosaic with no target is held against the mean of its ten tiles. The serial"
    " share is that part of the time on one thread which, by Amdahl's law, explains the time on"
    " two. So it includes all that threads lose by sharing a core's units or the memory."
)


def report(corpus: Corpus) -> str:
    pictures = [sample.pixels for sample in corpus.kodak.colour or corpus.kodak.gray]
    rows = *_growth_rows(corpus), *_encode_rows(pictures), *_photograph_rows(pictures, corpus)
    return markdown("Scale", METHOD, rows)


def serial_share(one: float, many: float, threads: int = THREADS) -> float:
    """Solve `many = one * (share + (1 - share) / threads)`, as Karp and Flatt do."""
    return (threads * many / one - 1) / (threads - 1)


def _growth_rows(corpus: Corpus) -> Iterator[Row]:
    (width, height), (across, down) = TILE, TILES
    large = mosaic([sample.pixels for sample in corpus.kodak.gray], width * across, height * down)
    tiles = [tile.copy() for row in np.vsplit(large, down) for tile in np.hsplit(row, across)]
    for mode in MODES:
        _round_trip_seconds(tiles[0], mode)  # loads the kernels
        small = np.mean([_round_trip_seconds(tile, mode) for tile in tiles], axis=0)
        both = zip(("encode", "decode"), _round_trip_seconds(large, mode), small, strict=True)
        for action, *times in both:
            what = f"`{mode}` {action}: ten times the pixels of {width}×{height}"
            yield Row(what, time_ratio(*times))


def _round_trip_seconds(pixels: Pixels, mode: str) -> tuple[float, float]:
    files = []
    encode = partial(fic.encode, pixels, mode=mode, threads=THREADS)
    encoding = best_seconds(lambda: files.append(encode()))
    return encoding, best_seconds(fic.decode, files[0], threads=THREADS)


def _encode_rows(pictures: list[Pixels]) -> Iterator[Row]:
    pixels = mosaic(pictures, *TILE)
    for mode in MODES:
        encode = partial(fic.encode, pixels, mode=mode, quality=QUALITY)
        what = "`{}` encode of {}×{} in {}".format(mode, *TILE, _kind(pixels))
        yield _serial_row(f"{what}, `quality` {QUALITY}", encode)


def _photograph_rows(pictures: list[Pixels], corpus: Corpus) -> Iterator[Row]:
    pixels = mosaic(pictures, *PHOTOGRAPH)
    ours = fic.encode(pixels, quality=QUALITY)
    strip = pixels[: TILE[1]]  # AVIF's setting is found on this, as the whole would take long
    size = len(fic.encode(strip, quality=QUALITY))
    theirs = AVIF.encode(pixels, setting_near(AVIF, strip, size, corpus.cache))
    times = best_in_turn(
        partial(fic.decode, ours, threads=THREADS), partial(AVIF.decode, theirs, pixels.ndim == 3)
    )
    our_rate, their_rate = (f"{8 * len(file) / pixel_count(pixels):.2f}" for file in (ours, theirs))
    what = "`hybrid` decode of {}×{} in {}, `quality` {}".format(
        *PHOTOGRAPH, _kind(pixels), QUALITY
    )
    against = f"({our_rate} bpp) against {AVIF.label}, 4:4:4 ({their_rate} bpp)"
    yield Row(f"{what} {against}", time_ratio(*times))
    yield _serial_row(what, partial(fic.decode, ours))


def _serial_row(what: str, call: Callable[..., object]) -> Row:
    many, one = best_in_turn(partial(call, threads=THREADS), partial(call, threads=1))
    threads = f"{THREADS} threads against one take {time_ratio(many, one)}"
    return Row(f"{what}: serial share", f"{serial_share(one, many):.0%}; {threads}")


def _kind(pixels: Pixels) -> str:
    return "colour" if pixels.ndim == 3 else "gray"
