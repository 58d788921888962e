"""Chroma from luma: fit a chroma block to the same pixels of an earlier plane."""

import numpy as np

from fic.decoder.base import Canvas, plane_under
from fic.decoder.intra import reference_mean
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import LANES, lane_numbers, load, splat, total, where_greater
from fic.model.code import FULL_CONTRAST, TOP_CONTRAST, Block, Plane, sides


@helper
def fit_across(source: Plane, canvas: Canvas, block: Block, caution: float) -> tuple[float, float]:
    """Return two least-squares contrasts of a block against the plane under it, in CONTRAST_UNIT.

    The first is best if the block's detail will correct its mean, and the second if it will not.
    `caution` pulls both towards 0: it is the squared error that is charged for a contrast of 1.
    """
    (width, height), under = sides(block), plane_under(canvas, block)
    own_mean = reference_mean(canvas.plane, canvas.layout, block)
    its_mean = reference_mean(under, canvas.layout, block)
    owns = others = products = squares = splat(0)
    for column in range(block.x, block.x + width, LANES):
        for row in range(block.y, block.y + height):
            own = where_greater(width, lane_numbers(), load(source, row, column) - own_mean, 0)
            other = where_greater(width, lane_numbers(), load(under, row, column) - its_mean, 0)
            owns, others = owns + own, others + other
            products, squares = products + own * other, squares + other * other
    product, energy, mean = total(products), total(squares), total(others) / (width * height)
    centred = (product - mean * total(owns)) / (max(energy - mean * total(others), 0) + caution)
    return FULL_CONTRAST * centred, FULL_CONTRAST * product / (energy + caution)


@inline
def in_steps(contrast: float, step: int) -> int:
    """Return the nearest contrast that the stream can hold."""
    most = TOP_CONTRAST // step
    return step * integer(min(max(np.rint(contrast / step), -most), most))
