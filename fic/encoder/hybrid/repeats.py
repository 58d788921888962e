"""Find where a plane repeats itself, by hashing a window at every pixel."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from fic.encoder.hybrid.workspace import CELL, TILE
from fic.kernels.jit import integer, kernel
from fic.kernels.signatures import Array1D, Array4D
from fic.kernels.simd import element
from fic.kernels.workers import Workers
from fic.model.code import Layout, Plane

#: Each kind of window: its width and height, and the low bits of a sample that it ignores.
WINDOWS = ((16, 16, 0), (8, 8, 0), (8, 8, 11), (4, 8, 9), (4, 8, 11))
RECENT = 2  # places that are remembered for each hash
BUCKET_BITS = 18
_ACROSS, _DOWN = np.uint32(0x9E3779B1), np.uint32(0x85EBCA6B)
FLAT = 0  # the hash of a window with nothing in it

Size = tuple[int, int]
Hashes = NDArray[np.uint32]
Vectors = Array4D[np.int16]
_BUCKET = np.dtype([("hash", np.uint32), ("places", np.int32, (RECENT, 2))])


def no_repeats() -> Vectors:
    return np.zeros((0, 0, 0, 2), np.int16)


def find_repeats(source: Plane, layout: Layout, workers: Workers) -> Vectors:
    """Return vectors to earlier windows that are like the one which ends in each cell.

    The shape is (rows, columns, vectors, 2), for dx and dy, and a vector that is missing is 0.
    """
    rows, columns = layout.padded_shape
    vectors = np.zeros((rows // CELL, columns // CELL, len(WINDOWS) * RECENT, 2), np.int16)

    def job(start: int, stop: int) -> None:
        hashes = np.zeros((2, 2 * TILE, columns), np.uint32)
        for kind, (width, height, ignored) in enumerate(WINDOWS[start:stop], start):
            buckets = np.zeros(1 << BUCKET_BITS, _BUCKET)
            for top in range(0, rows, TILE):
                _hash_band(source, top, (width, height), ignored, hashes[0], hashes[1])
                _match_band(hashes[1], top, (width, height), buckets, vectors, kind * RECENT)

    workers.share(job, len(WINDOWS), 0)
    return vectors


@kernel("repeats")
def _hash_band(
    source: Plane, top: int, size: Size, ignored: int, lines: Hashes, out: Hashes
) -> None:
    """Hash the windows whose last pixel lies in the TILE rows from `top`. `lines` is scratch.

    A hash is a weighted sum of the samples less the last one, so a window of one colour is FLAT.
    """
    (width, height), columns = size, lines.shape[1]
    across = whole = np.uint32(0)  # the sums of the weights
    for _ in range(width):
        across = np.uint32((across + np.uint32(1)) * _ACROSS)
    for _ in range(height):
        whole = np.uint32((whole + across) * _DOWN)
    for row in range(TILE + height - 1):
        y, line = max(top + row - height + 1, 0), lines[row]
        for x in range(columns):
            line[np.uint64(x)] = 0
        for back in range(width):
            for x in range(width - 1, columns):
                sample = np.uint32(element(source, y, x - back) >> ignored)
                line[np.uint64(x)] = (line[np.uint64(x)] + sample) * _ACROSS
    for row in range(TILE):
        line, y = out[row], top + row
        for x in range(columns):
            line[np.uint64(x)] = FLAT
        if y < height - 1:
            continue
        for down in range(height):
            for x in range(width - 1, columns):
                line[np.uint64(x)] = (line[np.uint64(x)] + element(lines, row + down, x)) * _DOWN
        for x in range(width - 1, columns):
            line[np.uint64(x)] -= whole * np.uint32(element(source, y, x) >> ignored)


@kernel("repeats")
def _match_band(
    hashes: Hashes,
    top: int,
    size: Size,
    buckets: Annotated[Array1D[np.void], _BUCKET],
    vectors: Vectors,
    first: int,
) -> None:
    """Look up the windows that end with a cell, and enter all, tile by tile as the file does."""
    for left in range(0, hashes.shape[1], TILE):
        for row in range(TILE):
            for x in range(left, left + TILE):
                key, y = element(hashes, row, x), top + row
                if key == FLAT:
                    continue
                bucket = buckets[np.uint32(key * _ACROSS) >> np.uint32(32 - BUCKET_BITS)]
                places = bucket.places
                if bucket.hash != key:
                    bucket.hash = key
                    for index in range(RECENT):
                        places[index, 0], places[index, 1] = x, y
                    continue
                for index in range(RECENT if x % CELL == y % CELL == CELL - 1 else 0):
                    dx, dy = integer(places[index, 0]) - x, integer(places[index, 1]) - y
                    if max(abs(dx), abs(dy)) < 1 << 15:
                        vectors[y // CELL, x // CELL, first + index, 0] = dx
                        vectors[y // CELL, x // CELL, first + index, 1] = dy
                # Along a line every window is the same, and one that overlaps is of no use.
                if abs(places[0, 0] - x) >= size[0] or abs(places[0, 1] - y) >= size[1]:
                    for index in range(RECENT - 1, 0, -1):
                        places[index, 0] = places[index - 1, 0]
                        places[index, 1] = places[index - 1, 1]
                    places[0, 0], places[0, 1] = x, y
