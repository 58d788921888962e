"""Guess what a block will cost, without quantising it."""

import numpy as np

from fic.decoder.base import Canvas, predict
from fic.encoder.hybrid.workspace import LEAST_DETAIL, Task, Workspace
from fic.kernels.jit import helper, inline
from fic.kernels.simd import (
    LANES,
    Lanes,
    lane_numbers,
    load,
    permutation,
    rough_log2,
    splat,
    store,
    total,
    where_greater,
)
from fic.model.code import CONTRAST_UNIT, SHRUNK, Block, Plane, has_domain, sides
from fic.model.dct import forward, matrix_weight

#: The formula in `estimate_detail`. Of the energy around a coefficient, OWN is its own share.
STEEP, EASING, KNEE, OWN = 1.2, 0.8, 4, 0.45
#: A residual whose mean square is below the worth of so many bits has few high frequencies. Its
#: estimate needs only the lower half, or the lowest quarter, of them along a long side.
HALF_BELOW, QUARTER_BELOW = 4, 0.5

_from_left = permutation([max(lane - 1, 0) for lane in range(LANES)])
_from_right = permutation([min(lane + 1, LANES - 1) for lane in range(LANES)])


@helper
def load_residual(work: Workspace, source: Plane, canvas: Canvas, block: Block) -> float:
    """Set `scratch.residual` to what a block's prediction leaves, and return its sum of squares.

    A shrunk domain must be in the search's scratch.
    """
    (width, height), squares = sides(block), splat(0)
    contrast = np.float32(block.contrast * CONTRAST_UNIT if has_domain(block, SHRUNK) else 0)
    predict(canvas, block, work.drawing)
    for column in range(0, width, LANES):
        for row in range(height):
            left = load(source, block.y + row, block.x + column)
            left -= load(work.drawing.pixels, row, column)
            if contrast:
                left -= contrast * load(work.search.scratch.domain, row, column)
            left = where_greater(width, lane_numbers(), left, 0)
            store(work.scratch.residual, row, column, left)
            squares += left * left
    return np.float64(total(squares))


@helper
def load_spectrum(work: Workspace, matrix_slope: int, block: Block, size: tuple[int, int]) -> None:
    """Transform the residual into `scratch.spectrum`, and divide by the quantisation matrix.

    Only the lowest frequencies are computed: `size` is their number of columns and of rows.
    """
    (columns, rows), spectrum = size, work.scratch.spectrum
    forward(work.transform, block, work.scratch.residual, spectrum, size)
    for column in range(0, columns if matrix_slope else 0, LANES):
        for row in range(rows):
            weights = matrix_weight(matrix_slope, block, row, column)
            store(spectrum, row, column, load(spectrum, row, column) / weights)


@helper
def estimate_detail(work: Workspace, lambda_: float, size: tuple[int, int]) -> tuple[float, float]:
    """Return the sum of squares of `scratch.spectrum`, and a guess at its error + λ × bits.

    The coder's contexts see a coefficient's neighbours, so what it costs follows the energy around
    it: v, in bits' worth, costs STEEP × log2(1 + v) − EASING × log2(1 + v ÷ KNEE).
    """
    (width, height), spectrum = size, work.scratch.spectrum
    squares = steep = easing = splat(0)
    own = np.float32(OWN / lambda_)
    share = np.float32((1 - OWN) / 4 / lambda_)
    has_left = where_greater(lane_numbers(), 0, 1, 0)
    for column in range(0, width, LANES):
        above, here = splat(0), _squared(load(spectrum, 0, column))
        for row in range(1, height + 1):
            below = _squared(load(spectrum, row, column)) if row < height else splat(0)
            around = above + below + _from_right(here) + has_left * _from_left(here)
            energy = where_greater(width, lane_numbers(), here * own + around * share, 0)
            steep += rough_log2(1 + energy)
            easing += rough_log2(1 + energy * (1 / KNEE))
            squares, above, here = squares + here, here, below
    bits = STEEP * total(steep) - EASING * total(easing)
    return np.float64(total(squares)), min(bits * lambda_, total(squares))


@inline
def _squared(values: Lanes) -> Lanes:
    return values * values


@helper
def estimate_residual(
    work: Workspace, task: Task, matrix_slope: int, lambda_: float, block: Block, energy: float
) -> float:
    """Guess error + λ × bits for `scratch.residual`, whose sum of squares is `energy`.

    The transforms of large blocks would take most of the time. So their high frequencies may be
    left out, and are then taken to share the rest of the energy evenly.
    """
    columns, rows = width, height = sides(block)
    allowance = 0.0 if matrix_slope else task.effort.shortcuts * lambda_ * width * height
    if energy < HALF_BELOW * allowance:
        divisor = 4 if energy < QUARTER_BELOW * allowance else 2
        columns = min(width, max(width // divisor, LANES))
        rows = min(height, max(height // divisor, LANES))
    load_spectrum(work, matrix_slope, block, (columns, rows))
    squares, cost = estimate_detail(work, lambda_, (columns, rows))
    left_out = width * height - columns * rows
    if left_out:
        each = max(energy - squares, 0.0) / (left_out * lambda_)
        if each > 0.5:  # below that, a coefficient is dropped and costs its own energy
            each = min(each, STEEP * np.log2(1 + each) - EASING * np.log2(1 + each / KNEE))
        cost += left_out * lambda_ * each
    return cost


@helper
def estimate_block(
    work: Workspace, task: Task, canvas: Canvas, matrix_slope: int, lambda_: float, block: Block
) -> float:
    """Guess error + λ × the detail's bits, for a block with its prediction and its transform."""
    energy = load_residual(work, task.source, canvas, block)
    if energy <= LEAST_DETAIL * lambda_:
        return energy
    return estimate_residual(work, task, matrix_slope, lambda_, block, energy)
