"""Lay a domain over a range block, in the workspace, and see how well it fits."""

from typing import NamedTuple

import numpy as np

from fic.decoder.domains import block_mean, domain_rectangle, inner_size, locate_domain
from fic.encoder.search.workspace import Workspace
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import (
    LANES,
    element,
    lane_numbers,
    load,
    load_run,
    splat,
    store,
    total,
    where_greater,
)
from fic.model.code import (
    CONTRAST_UNIT,
    FLIP_X,
    FLIP_Y,
    MARGIN,
    QUARTER,
    TOP_QUARTERS,
    TRANSPOSE,
    Block,
    Floats,
    Plane,
    sides,
)

#: Keeps a flat domain from dividing by zero.
LEAST_ENERGY = 0.25
#: Between the contrasts that a shrunk map can have.
CONTRAST_STEP = QUARTER * CONTRAST_UNIT


class Moments(NamedTuple):
    """Sums over a range block or a domain. The last two are of pixels less their mean."""

    mean: float
    energy: float  # the sum of squares
    product: float  # the inner product with the range block


@helper
def _centre(work: Workspace, block: Block, pixels: Floats, mean: float, shift: float) -> Moments:
    """Subtract `shift` from a SQUARE, zero its spare lanes, and return its moments."""
    width, height = sides(block)
    squares = products = splat(0)
    for column in range(0, width, LANES):
        for row in range(height):
            centred = where_greater(width, lane_numbers(), load(pixels, row, column) - shift, 0)
            store(pixels, row, column, centred)
            squares += centred * centred
            products += centred * load(work.scratch.range, row, column)
    return Moments(mean, max(np.float64(total(squares)), LEAST_ENERGY), np.float64(total(products)))


@helper
def _load_in_place(work: Workspace, plane: Plane, block: Block, out: Floats) -> Moments:
    """Fetch the pixels that a block covers in a plane, less their mean."""
    width, height = sides(block)
    for column in range(0, width, LANES):
        for row in range(height):
            store(out, row, column, load(plane, block.y + row, block.x + column))
    mean = np.float64(block_mean(out, 0, 0, width, height))
    return _centre(work, block, out, mean, mean)


@inline
def load_range(work: Workspace, source: Plane, block: Block) -> Moments:
    """Fetch a block's pixels into `scratch.range`."""
    return _load_in_place(work, source, block, work.scratch.range)


@inline
def load_under(work: Workspace, plane: Plane, block: Block) -> Moments:
    """Fetch what lies under a block in another plane into `scratch.domain`."""
    return _load_in_place(work, plane, block, work.scratch.domain)


@helper
def load_domain(work: Workspace, shrunk: Floats, block: Block) -> Moments:
    """Fetch a block's shrunk domain into `scratch.domain`, as the decoder would."""
    width, height = sides(block)
    mean, first, down, across = locate_domain(block, shrunk, 1)
    domain = work.scratch.domain
    for column in range(0, width, LANES):
        for row in range(height):
            at = first + row * down + column * across
            store(domain, row, column, load_run(shrunk, at, across, width - column))
    return _centre(work, block, domain, np.float64(mean), np.float64(mean))


@inline
def reaches_outside(shrunk: Floats, block: Block) -> bool:
    """Say whether a block's domain takes in any of the plane's mirror images."""
    left, top, across, down = domain_rectangle(block, shrunk, 1)
    columns, rows = inner_size(shrunk, MARGIN)
    return min(left, top) < MARGIN or max(left + across - columns, top + down - rows) > MARGIN


@inline
def _image_in(
    start: int, length: int, size: int, image: int, first: int, count: int
) -> tuple[int, int, int, int]:
    """Along one axis of the shrunk plane, find a block or its mirror image inside a domain.

    The block has a start and a length, and the domain a first pixel and a count. Image 0 is the
    block, 1 lies before the plane and 2 after it. Return where the block's pixel 0 is in the
    domain, the direction of the rest, and the first and the end of those that are inside.
    """
    length = min(length, size - start)
    if image == 0:
        return start - first, 1, max(first - start, 0), min(length, first + count - start)
    at = 2 * size * (image - 1) - 1 - start - first
    return at, -1, max(at - count + 1, 0), min(length, at + 1)


@helper
def feed_back(
    work: Workspace, shrunk: Floats, block: Block, brightness: float, old: Moments
) -> Moments:
    """Where a block lies inside its own domain, redraw `scratch.domain` by the block's map.

    Most do: an edge is its own best domain. What the attractor holds there is the block's last
    code, and a map that leaned on it would look better than it will be once it has replaced it.
    The same goes for the block's mirror images beyond the plane's edges.
    """
    width, height = sides(block)
    domain, contrast = work.scratch.domain, block.contrast * CONTRAST_UNIT
    left, top, across, down = domain_rectangle(block, shrunk, 1)
    left, top, (columns, rows) = left - MARGIN, top - MARGIN, inner_size(shrunk, MARGIN)
    change = 0.0
    for image in range(9 if reaches_outside(shrunk, block) else 1):
        xs = _image_in(block.x >> 1, width // 2, columns, image % 3, left, across)
        ys = _image_in(block.y >> 1, height // 2, rows, image // 3, top, down)
        for y in range(ys[2], ys[3]):
            for x in range(xs[2], xs[3]):
                four = element(domain, 2 * y, 2 * x) + element(domain, 2 * y, 2 * x + 1)
                four += element(domain, 2 * y + 1, 2 * x) + element(domain, 2 * y + 1, 2 * x + 1)
                row, column = ys[0] + ys[1] * y, xs[0] + xs[1] * x
                row, column = (column, row) if block.isometry & TRANSPOSE else (row, column)
                row = height - 1 - row if block.isometry & FLIP_Y else row
                column = width - 1 - column if block.isometry & FLIP_X else column
                step = brightness - old.mean + contrast / 4 * four - element(domain, row, column)
                domain[np.uint64(row), np.uint64(column)] += step
                change += step
    if change == 0:
        return old
    shift = change / (width * height)
    return _centre(work, block, domain, old.mean + shift, shift)


@inline
def fit_contrast(domain: Moments, caution: float) -> int:
    """Return the quantised least-squares contrast, when each costs `caution` times its square."""
    steps = np.rint(domain.product / ((domain.energy + caution) * CONTRAST_STEP))
    return QUARTER * integer(min(max(steps, -TOP_QUARTERS), TOP_QUARTERS))


@inline
def collage_error(own: Moments, domain: Moments, block: Block) -> float:
    """Return the squared error that a map leaves, at the block's contrast."""
    contrast = block.contrast * CONTRAST_UNIT
    return own.energy - contrast * (2 * domain.product - contrast * domain.energy)
