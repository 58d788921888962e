"""The shrunk plane, and where in it a block finds its domain."""

from functools import partial

import numpy as np

from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    lane_numbers,
    load,
    permutation,
    splat,
    store,
    total,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import (
    FLIP_X,
    FLIP_Y,
    MARGIN,
    TRANSPOSE,
    Block,
    Floats,
    Layout,
    Plane,
    centred_domain,
    domain_size,
)

_even_lanes, _odd_lanes = (permutation([*range(first, LANES, 2)] * 2) for first in (0, 1))
_backwards = permutation(range(LANES)[::-1])


def new_shrunk(layout: Layout, zoom: int = 1) -> Floats:
    """Allocate a shrunk plane with its margin, and a vector's worth of spare columns."""
    rows = ((layout.height + 1) // 2 + 2 * MARGIN) * zoom
    columns = ((layout.width + 1) // 2 + 2 * MARGIN) * zoom
    return np.zeros((rows, columns + LANES), np.float32)


@inline
def inner_size(shrunk: Floats, margin: int) -> tuple[int, int]:
    """Return the width and height of a shrunk plane, less its margins."""
    return shrunk.shape[1] - LANES - 2 * margin, shrunk.shape[0] - 2 * margin


def shrink(plane: Plane, shrunk: Floats, workers: Workers, zoom: int = 1) -> None:
    """Average a plane's 2×2 pixels into `shrunk`, and mirror them into its margins."""
    width, height = inner_size(shrunk, MARGIN * zoom)
    job = partial(shrink_rows, plane, shrunk, MARGIN * zoom, width)
    workers.share(job, height, plane.size // 4, light=True)


@inline
def halved(upper: Lanes, lower: Lanes) -> Lanes:
    """Return the means of the 2×2 pixels of two rows, in the first eight lanes."""
    return (_even_lanes(upper + lower) + _odd_lanes(upper + lower)) * 0.25


@kernel("iterate", "encode")
def shrink_rows(
    plane: Plane, shrunk: Floats, margin: int, width: int, start: int, stop: int
) -> None:
    """Shrink into a run of rows, counted from the margin, and into any mirror images."""
    for row in range(start, stop):
        for x in range(0, width, LANES // 2):
            pixels = halved(load(plane, 2 * row, 2 * x), load(plane, 2 * row + 1, 2 * x))
            store(shrunk, margin + row, margin + x, pixels)
    if margin:
        mirror_rows(shrunk, margin, start, stop)


@helper
def mirror_rows(shrunk: Floats, margin: int, start: int, stop: int) -> None:
    """Fill in the mirror images of a run of rows, counted from the margin."""
    width, height = inner_size(shrunk, margin)
    for row in range(start, stop):
        line = shrunk[margin + row]
        if width >= margin:
            for x in range(0, margin, LANES):
                before = _backwards(load(shrunk, margin + row, margin + x))
                after = _backwards(load(shrunk, margin + row, margin + width - x - LANES))
                store(shrunk, margin + row, margin - x - LANES, before)
                store(shrunk, margin + row, margin + width + x, after)
        else:
            for x in range(margin):  # both sides together, as a narrow plane is mirrored many times
                line[np.uint64(margin - 1 - x)] = line[np.uint64(margin + x)]
                line[np.uint64(margin + width + x)] = line[np.uint64(margin + width - 1 - x)]
        for first in (margin + row, margin - 1 - row):  # the row's images repeat every 2 × height
            for image in range(first % (2 * height), len(shrunk), 2 * height):
                for x in range(0, width + 2 * margin if image != margin + row else 0, LANES):
                    store(shrunk, image, x, load(shrunk, margin + row, x))


@inline
def last_origin(shrunk: Floats, zoom: int) -> tuple[int, int]:
    """Return the last column and row of `shrunk` at which a domain of any size can start."""
    return shrunk.shape[1] - LANES - MARGIN * zoom, shrunk.shape[0] - MARGIN * zoom


@inline
def domain_rectangle(block: Block, shrunk: Floats, zoom: int) -> tuple[int, int, int, int]:
    """Return a domain's left, top, width and height in `shrunk`. It never leaves the margin."""
    width, height = domain_size(block, block.isometry)
    left, top = centred_domain(block, block.isometry)
    last_left, last_top = last_origin(shrunk, zoom)
    left = min(max((left + block.dx + MARGIN) * zoom, 0), last_left)
    top = min(max((top + block.dy + MARGIN) * zoom, 0), last_top)
    return left, top, width * zoom, height * zoom


@helper
def locate_domain(block: Block, shrunk: Floats, zoom: int) -> tuple[np.float32, int, int, int]:
    """Return a domain's mean, and how to walk over it so that its isometry is applied.

    Pixel (row, column) of the block comes from `shrunk.flat[first + row·down + column·across]`.
    """
    left, top, width, height = domain_rectangle(block, shrunk, zoom)
    stride = shrunk.shape[1]
    first, down, across = walk(block, stride, block.width * zoom, block.height * zoom)
    return block_mean(shrunk, left, top, width, height), top * stride + left + first, down, across


@inline
def walk(block: Block, stride: int, width: int, height: int) -> tuple[int, int, int]:
    """Return `first`, `down` and `across` for a domain that is to come out at a width and height.

    It lies in the corner of an array whose rows are `stride` long.
    """
    down, across = (1, stride) if block.isometry & TRANSPOSE else (stride, 1)
    flip_x, flip_y = integer(block.isometry & FLIP_X > 0), integer(block.isometry & FLIP_Y > 0)
    first = flip_x * (width - 1) * across + flip_y * (height - 1) * down
    return first, down * (1 - 2 * flip_y), across * (1 - 2 * flip_x)


@inline
def block_mean(plane: Floats | Plane, left: int, top: int, width: int, height: int) -> np.float32:
    """Return a rectangle's mean. Up to 15 pixels to its right are read and ignored."""
    whole = 0.0
    for column in range(0, width, LANES):
        sums = splat(0)
        for row in range(height):
            sums += load(plane, top + row, left + column)
        whole += total(where_greater(width - column, lane_numbers(), sums, 0))
    return np.float32(whole / (width * height))
