"""The direction in which a block's edges run, from its structure tensor."""

import numpy as np

from fic.encoder.hybrid.workspace import CELL, CELLS, TILE, Workspace, add_cell, sum_over
from fic.kernels.jit import helper, integer
from fic.kernels.simd import LANES, element, load, splat, store
from fic.model.code import DIRECTIONS, FROM_ABOVE, Block, Plane
from fic.model.tree import Node

#: The columns of `scratch.tensor`: for a gradient g as a complex number, g² and |g|².
REAL, IMAGINARY, ENERGY = range(3)


@helper
def measure_gradients(work: Workspace, source: Plane, root: Node) -> None:
    """Fill `scratch.tensor` for a tile. A gradient is taken across each 2×2 pixels."""
    lines = work.scratch.lines
    for row in range(CELLS):
        for column in range(0, TILE, LANES):
            real = imaginary = energy = splat(0)
            for y in range(root.y + row * CELL, root.y + (row + 1) * CELL):
                x, above = root.x + column, max(y - 1, 0)
                falling = load(source, y, x + 1) - load(source, above, x)
                rising = load(source, above, x + 1) - load(source, y, x)
                real += 2 * falling * rising
                imaginary += falling * falling - rising * rising
                energy += falling * falling + rising * rising
            store(lines, REAL, column, real)
            store(lines, IMAGINARY, column, imaginary)
            store(lines, ENERGY, column, energy)
        for part in range(3):
            for cell in range(CELLS):
                value = 0.0
                for column in range(cell * CELL, (cell + 1) * CELL):
                    value += element(lines, part, column)
                add_cell(work.scratch.tensor, row, cell, part, value)


@helper
def edge_direction(work: Workspace, block: Block) -> tuple[int, float]:
    """Return the direction along a block's edges, and how well they agree on it, from 0 to 1."""
    tensor = work.scratch.tensor
    real, imaginary = sum_over(tensor, block, REAL), sum_over(tensor, block, IMAGINARY)
    turn = np.arctan2(np.float32(imaginary), np.float32(real)) * (DIRECTIONS / (2 * np.pi))
    agreement = np.sqrt(real * real + imaginary * imaginary) / (sum_over(tensor, block, ENERGY) + 1)
    return integer(FROM_ABOVE + turn + 0.5) % DIRECTIONS, agreement
