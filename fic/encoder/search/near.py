"""The search near a block: every offset in a window, sixteen at a time.

Fold a block's four quadrants onto one, as sums and differences. That splits it into four parts,
even or odd along each axis, and a flip only changes the sign of some of them. So four inner
products of a quarter of the size give the inner products for all four flips.
"""

from typing import Any

import numpy as np

from fic.decoder.domains import last_origin
from fic.encoder.search.collage import CONTRAST_STEP, LEAST_ENERGY
from fic.encoder.search.workspace import LARGEST_RADIUS, Workspace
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
    FLIP_X,
    FLIP_Y,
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
#: A candidate travels in one float: (row × _SPAN + column) × 4 + flips, from the window's corner.
_SPAN = 256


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
def _propose(
    candidate: Block, scores: Lanes, places: Lanes, turn: int, corner: tuple[int, int]
) -> float:
    """Make the best lane's map a candidate, and return its score."""
    score = largest(scores)
    place = integer(largest(where_greater(score, scores, 0, places)))
    flips = place & 3
    if turn:  # the domain's columns are then the block's rows
        flips = flips >> 1 | (flips & 1) << 1
    candidate.isometry = turn | flips
    candidate.dx = corner[0] + (place >> 2) % _SPAN
    candidate.dy = corner[1] + (place >> 2) // _SPAN
    return score


@helper
def search_near(
    work: Workspace,
    shrunk: Floats,
    lambda_: float,
    radius: int,
    block: Block,
    turn: int,
    count: int,
) -> int:
    """Add to the candidates the best maps for the block in `scratch.range`. Return their count.

    `turn` is 0 or TRANSPOSE, and covers four isometries. The identity is cheap to code, so it is
    ranked apart from the others.
    """
    width, height = domain_size(block, turn)
    left, top = centred_domain(block, turn)
    last_left, last_top = last_origin(shrunk, 1)
    scratch, radius = work.scratch, min(radius, LARGEST_RADIUS)
    _fold_range(scratch.range, width, height, turn == TRANSPOSE, scratch.folded)

    reach_x = max(radius, LANES // 2)
    first_dx, first_dy = max(-reach_x, -MARGIN - left), max(-radius, -MARGIN - top)
    rows = min(radius, last_top - MARGIN - top) + 1 - first_dy
    per_octave = lambda_ * OFFSET_BITS
    plain = flipped = splat(-np.inf)
    plain_place = flipped_place = splat(0)
    for dx in range(first_dx, min(reach_x, last_left - MARGIN - left + 1), LANES):
        dx_cost = per_octave * rough_log2(1 + abs(lane_numbers() + dx))
        corner = MARGIN + left + dx, MARGIN + top + first_dy
        _fold_rows(shrunk, corner[0], corner[1], width, rows + height - 1, scratch)
        for row in range(rows):
            unflipped, flip_x, flip_y, flip_both = fold(*_correlate(scratch, row, width, height))
            energy = _energy(scratch.running, row, width, height)
            cost = dx_cost + per_octave * rough_log2(splat(1 + abs(first_dy + row)))
            place = 4 * (lane_numbers() + (row * _SPAN + dx - first_dx))
            inverse_energy = 1 / energy

            score = error_saved(abs(unflipped), energy, inverse_energy) - cost
            plain_place = where_greater(score, plain, place, plain_place)
            plain = max(score, plain)

            flips = where_greater(abs(flip_y), abs(flip_x), FLIP_Y, FLIP_X)
            product = max(abs(flip_x), abs(flip_y))
            flips = where_greater(abs(flip_both), product, FLIP_X | FLIP_Y, flips)
            score = error_saved(max(abs(flip_both), product), energy, inverse_energy) - cost
            flipped_place = where_greater(score, flipped, place + flips, flipped_place)
            flipped = max(score, flipped)

    corner = first_dx, first_dy
    if turn:
        flipped_place = where_greater(plain, flipped, plain_place, flipped_place)
        flipped = max(plain, flipped)
    else:
        saved = _propose(work.candidates[count], plain, plain_place, turn, corner)
        count += saved > IDENTITY_BITS * lambda_
    saved = _propose(work.candidates[count], flipped, flipped_place, turn, corner)
    return count + (saved > ISOMETRY_BITS * lambda_)
