"""Guess what a block will cost, without quantising it."""

import numpy as np

from fic.decoder.base import Canvas, predict
from fic.encoder.hybrid.workspace import LEAST_DETAIL, Workspace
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
def load_spectrum(work: Workspace, matrix_slope: int, block: Block) -> None:
    """Transform the residual into `scratch.spectrum`, and divide out any tilt."""
    spectrum = work.scratch.spectrum
    forward(work.transform, block, work.scratch.residual, spectrum)
    for column in range(0, block.width if matrix_slope else 0, LANES):
        for row in range(block.height):
            store(
                spectrum,
                row,
                column,
                load(spectrum, row, column) / matrix_weight(matrix_slope, block, row, column),
            )


@helper
def estimate_detail(work: Workspace, lambda_: float, block: Block) -> tuple[float, float]:
    """Return the sum of squares of `scratch.spectrum`, and a guess at its error + λ × bits.

    The coder's contexts see a coefficient's neighbours, so what it costs follows the energy around
    it: v, in bits' worth, costs STEEP × log2(1 + v) − EASING × log2(1 + v ÷ KNEE).
    """
    (width, height), spectrum = sides(block), work.scratch.spectrum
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
def estimate_block(
    work: Workspace, source: Plane, canvas: Canvas, matrix_slope: int, lambda_: float, block: Block
) -> float:
    """Guess error + λ × the detail's bits, for a block with its map and its transform."""
    energy = load_residual(work, source, canvas, block)
    if energy <= LEAST_DETAIL * lambda_:
        return energy
    load_spectrum(work, matrix_slope, block)
    return estimate_detail(work, lambda_, block)[1]
