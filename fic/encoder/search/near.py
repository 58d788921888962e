"""The search near a block: every offset in a window, sixteen at a time.

Fold a block's four quadrants onto one, as sums and differences. That splits it into four parts,
even or odd along each axis, and a flip only changes the sign of some of them. So four inner
products of a quarter of the size give the inner products for all four flips.
"""

from typing import Any

import numpy as np

from fic.decoder.domains import last_origin
from fic.encoder.search.collage import CONTRAST_STEP, LEAST_ENERGY
from fic.encoder.search.workspace import LARGEST_RADIUS, MapSearch, Workspace
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import (
    LANES,
    Lanes,
    element,
    lane_numbers,
    largest,
    load,
    nearest,
    rough_log2,
    splat,
    store,
    where_greater,
)
from fic.model.code import (
    MARGIN,
    TOP_QUARTERS,
    TRANSPOSE,
    Block,
    Floats,
    centred_domain,
    domain_size,
)

#: An offset d along one axis costs about this many bits times log2(1 + |d|).
OFFSET_BITS = 1.3
#: What the rest of a map costs at the least, with the identity and with another isometry.
IDENTITY_BITS, ISOMETRY_BITS = 4, 8
_DY_BITS = OFFSET_BITS * np.log2(1 + np.arange(LARGEST_RADIUS + 1, dtype=np.float32))
#: A row of `scratch.fits` is for sixteen domains: the inner products under each flip, then these.
_ENERGY, _PLAIN, _FLIPPED = 4 * LANES, 5 * LANES, 6 * LANES


@inline
def fold(a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Fold a pixel and its mirror images in x, in y and in both.

    Return the parts that are even in both axes, odd in x, odd in y, and odd in both.
    """
    upper_sum, upper_difference, lower_sum, lower_difference = a + b, a - b, c + d, c - d
    return (
        upper_sum + lower_sum,
        upper_difference + lower_difference,
        upper_sum - lower_sum,
        upper_difference - lower_difference,
    )


@inline
def error_saved(product: Lanes, energy: Lanes, inverse_energy: Lanes) -> Lanes:
    """Return the squared error that a map removes: s·(2p − s·E), at the quantised contrast s."""
    steps = min(nearest(product * inverse_energy * (1 / CONTRAST_STEP)), TOP_QUARTERS)
    contrast = steps * CONTRAST_STEP
    return contrast * (product + product - contrast * energy)


@helper
def _fold_range(pixels: Floats, width: int, height: int, transposed: bool, folded: Floats) -> None:
    """Fold the range block, seen in the domain's shape, into (area ÷ 4, 4) parts."""
    down, across = (1, pixels.shape[1]) if transposed else (pixels.shape[1], 1)
    index = 0
    for row in range(height // 2):
        upper, lower = row * down, (height - 1 - row) * down
        for column in range(width // 2):
            left, right = column * across, (width - 1 - column) * across
            parts = fold(
                pixels.flat[np.uint64(upper + left)],
                pixels.flat[np.uint64(upper + right)],
                pixels.flat[np.uint64(lower + left)],
                pixels.flat[np.uint64(lower + right)],
            )
            for part in range(4):
                folded[index, part] = parts[part] * np.float32(0.25)
            index += 1


@helper
def _fold_rows(shrunk: Floats, left: int, top: int, width: int, rows: int, scratch: Any) -> None:
    """Fold some rows of sixteen domains side by side onto their left halves.

    `scratch.halves` gets each pair's sum and difference, and `scratch.running` the sum and the
    sum of squares of the pixels above each row.
    """
    reference = 2 * load(shrunk, top + rows // 2, left + width // 2)  # keeps the squares small
    sums = squares = splat(0)
    store(scratch.running, 0, 0, sums)
    store(scratch.running, 0, LANES, squares)
    for row in range(rows):
        row_sums = row_squares = splat(0)
        for column in range(width // 2):
            near = load(shrunk, top + row, left + column)
            far = load(shrunk, top + row, left + width - 1 - column)
            even, odd = near + far - reference, near - far
            store(scratch.halves, row * (width // 2) + column, 0, even)
            store(scratch.halves, row * (width // 2) + column, LANES, odd)
            row_sums += even
            row_squares += even * even + odd * odd
        sums, squares = sums + row_sums, squares + 0.5 * row_squares
        store(scratch.running, row + 1, 0, sums)
        store(scratch.running, row + 1, LANES, squares)


@inline
def _correlate(
    scratch: Any, top: int, width: int, height: int
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Return the parts' inner products, for the domains that start at one of the folded rows."""
    even = odd_x = odd_y = odd = splat(0)
    halves, folded, half = scratch.halves, scratch.folded, width // 2
    for row in range(height // 2):
        upper, lower = (top + row) * half, (top + height - 1 - row) * half
        for column in range(half):
            index = row * half + column
            a, b = load(halves, upper + column, 0), load(halves, lower + column, 0)
            even += (a + b) * element(folded, index, 0)
            odd_y += (a - b) * element(folded, index, 2)
            a, b = load(halves, upper + column, LANES), load(halves, lower + column, LANES)
            odd_x += (a + b) * element(folded, index, 1)
            odd += (a - b) * element(folded, index, 3)
    return even, odd_x, odd_y, odd


@inline
def _energy(running: Floats, top: int, width: int, height: int) -> Lanes:
    """Return the energies of the same domains."""
    sums = load(running, top + height, 0) - load(running, top, 0)
    squares = load(running, top + height, LANES) - load(running, top, LANES)
    return max(squares - sums * sums * (1 / (width * height)), LEAST_ENERGY)


@inline
def _rank(
    scratch: Any, first: int, rows: int, first_dx: int, first_dy: int, lambda_: float
) -> tuple[Lanes, Lanes]:
    """Score some rows of `scratch.fits`, for the identity and for the best flip. Return the best.

    A score is the error saved, less what the offset and the caution cost.
    """
    fits, plain, flipped = scratch.fits, splat(-np.inf), splat(-np.inf)
    dx_cost = lambda_ * OFFSET_BITS * rough_log2(1 + abs(lane_numbers() + first_dx))
    for row in range(first, first + rows):
        cost = dx_cost + np.float32(lambda_) * _DY_BITS[np.uint64(abs(first_dy + row - first))]
        energy = load(fits, row, _ENERGY)
        inverse_energy = 1 / energy
        product = max(abs(load(fits, row, LANES)), abs(load(fits, row, 2 * LANES)))
        product = max(abs(load(fits, row, 3 * LANES)), product)
        own = error_saved(abs(load(fits, row, 0)), energy, inverse_energy) - cost
        other = error_saved(product, energy, inverse_energy) - cost
        store(fits, row, _PLAIN, own)
        store(fits, row, _FLIPPED, other)
        plain, flipped = max(own, plain), max(other, flipped)
    return plain, flipped


@inline
def _winner(fits: Floats, column: int, scores: Lanes, score: float) -> tuple[int, int, int]:
    """Return the row, the lane and the flips of the best score in a column of `scratch.fits`."""
    row, lane = 0, integer(largest(where_greater(score, scores, 0, lane_numbers())))
    while element(fits, row, column + lane) < score:
        row += 1
    flips = integer(column == _FLIPPED)
    for other in range(2, 4 * flips):
        size = abs(element(fits, row, other * LANES + lane))
        flips = other if size > abs(element(fits, row, flips * LANES + lane)) else flips
    return row, lane, flips


@helper
def search_near(
    work: Workspace,
    shrunk: Floats,
    search: MapSearch,
    saved: float,
    block: Block,
    turn: int,
    count: int,
) -> int:
    """Add to the candidates the best maps for the block in `scratch.range`. Return their count.

    `turn` is 0 or TRANSPOSE, and covers four isometries. The identity is cheap to code, so it is
    ranked apart from the others. A map must save its bits and more than the error `saved`.
    """
    width, height = domain_size(block, turn)
    left, top = centred_domain(block, turn)
    last_left, last_top = last_origin(shrunk, 1)
    scratch, radius = work.scratch, min(search.radius, LARGEST_RADIUS)
    _fold_range(scratch.range, width, height, turn == TRANSPOSE, scratch.folded)

    reach_x = max(radius, LANES // 2)
    first_dx, first_dy = max(-reach_x, -MARGIN - left), max(-radius, -MARGIN - top)
    rows = min(radius, last_top - MARGIN - top) + 1 - first_dy
    plain = flipped = splat(-np.inf)
    for dx in range(first_dx, min(reach_x, last_left - MARGIN - left + 1), LANES):
        first = (dx - first_dx) // LANES * rows
        _fold_rows(
            shrunk, MARGIN + left + dx, MARGIN + top + first_dy, width, rows + height - 1, scratch
        )
        for row in range(rows):
            for flips, product in enumerate(fold(*_correlate(scratch, row, width, height))):
                store(scratch.fits, first + row, flips * LANES, product)
            energy = _energy(scratch.running, row, width, height) + search.caution
            store(scratch.fits, first + row, _ENERGY, energy)
        own, other = _rank(scratch, first, rows, dx, first_dy, search.lambda_)
        plain, flipped = max(own, plain), max(other, flipped)

    for column, scores in (_PLAIN, plain), (_FLIPPED, flipped):
        score, is_identity = largest(scores), column == _PLAIN and not turn
        if turn and (column == _PLAIN) != (largest(plain) > largest(flipped)):
            continue
        if score > saved + search.lambda_ * (IDENTITY_BITS if is_identity else ISOMETRY_BITS):
            row, lane, flips = _winner(scratch.fits, column, scores, score)
            if turn:  # the domain's columns are then the block's rows
                flips = flips >> 1 | (flips & 1) << 1
            candidate = work.candidates[count]
            candidate.isometry = turn | flips
            candidate.dx, candidate.dy = (
                first_dx + row // rows * LANES + lane,
                first_dy + row % rows,
            )
            count += 1
    return count
