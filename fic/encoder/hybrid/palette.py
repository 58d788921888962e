"""Code a block as indices into the palette, and choose its major colours."""

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.indices import ACTIVITY, RIM, code_index, code_uniform, end_row, fill_rim
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.graphics import Colours
from fic.encoder.hybrid.workspace import CELL, CELLS, TILE, Task, Workspace, add_cell
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import element
from fic.model.code import WHITE, Block, Levels, Plane, sides
from fic.model.colour import samples_of
from fic.model.palette import MOST_MAJOR_COLOURS
from fic.model.tree import Node

#: A major colour must lower the squared error by what this many bits are worth.
MAJOR_COLOUR_BITS = 60
#: The coder learns within a block, and so indices cost only this share of what is measured.
PALETTE_SHARE = 0.75


def sample_counts(colours: Colours, plane: int) -> NDArray[np.int64]:
    """Return how many pixels of some colours have each sample from black to white, in one plane."""
    samples = np.rint(samples_of(colours.pixels, plane)[0]).astype(np.intp)
    return np.bincount(samples, colours.counts, WHITE + 1).astype(np.int64)


def choose_major_colours(
    counts: NDArray[np.int64], distance: float, lambda_: float, needed: tuple[int, ...]
) -> tuple[int, ...]:
    """Return the needed samples, and the flat colours that are worth their bytes: at least one.

    A colour that is left out would be about `distance` from the nearest in the palette.
    """
    samples, major_colours = np.flatnonzero(counts), list(needed)
    errors = np.where(np.isin(samples, needed), 0, distance)
    while len(samples) and len(major_colours) < MOST_MAJOR_COLOURS:
        gains = counts[samples] * errors**2
        if major_colours and gains.max() < MAJOR_COLOUR_BITS * lambda_:
            break
        major_colours.append(int(samples[gains.argmax()]))
        errors = np.minimum(errors, np.abs(samples - major_colours[-1]))
    return tuple(sorted(major_colours))


def nearest_indices(palette: Plane) -> Plane:
    """Return the index of the nearest colour, for each sample from black to white."""
    middles = (palette[:-1] + palette[1:]) / 2
    return middles.searchsorted(np.arange(WHITE + 1)).astype(np.int16)


@helper
def _choose_index(
    meter: Coder,
    palette: Plane,
    nearest: int,
    sample: int,
    lambda_: float,
    grid: Levels,
    y: int,
    x: int,
) -> float:
    """Give a pixel its left neighbour's index, the one above or the nearest. Return the cost."""
    left, above = integer(element(grid, y, x - 1)), integer(element(grid, y - 1, x))
    least, best = NEVER, nearest
    for turn in range(3):
        index = nearest if turn == 0 else left if turn == 1 else above
        cost = 1.0 * (sample - palette[np.uint64(index)]) ** 2
        if cost < least and (turn == 0 or index != nearest) and (turn < 2 or above != left):
            code_index(meter, len(palette), grid, y, x, index)
            cost += lambda_ * take_bits(meter)
            if cost < least:
                least, best = cost, index
    grid[y, x] = best
    return least


@inline
def _sample(source: Plane, y: int, x: int) -> int:
    return min(max(integer(element(source, y, x)), 0), WHITE)


@helper
def survey_palette(work: Workspace, task: Task, meter: Coder, root: Node) -> None:
    """Fill `scratch.palette` with each cell's cost, when the whole tile is one PALETTE block."""
    grid, lines = work.grid, work.scratch.lines
    for row in range(-RIM, TILE):
        for column in range(-RIM, TILE + 1 if row < 0 else 0):
            sample = _sample(task.source, max(root.y + row, 0), max(root.x + column, 0))
            grid[RIM + row, RIM + column] = task.nearest[sample]
    for row in range(TILE):
        for cell in range(CELLS):
            weight = task.importance[(root.y + row) // CELL, root.x // CELL + cell]
            cost = lines[0, cell] if row % CELL else 0.0
            for column in range(cell * CELL, (cell + 1) * CELL):
                sample = _sample(task.source, root.y + row, root.x + column)
                lambda_ = task.lambda_ * PALETTE_SHARE / weight
                nearest = integer(task.nearest[sample])
                y, x = RIM + row, RIM + column
                cost += weight * _choose_index(
                    meter, task.palette, nearest, sample, lambda_, grid, y, x
                )
            lines[0, cell] = cost
            if row % CELL == CELL - 1:
                add_cell(work.scratch.palette, row // CELL, cell, 0, cost)
        end_row(grid, RIM + row, TILE)


@helper
def _uniform_error(task: Task, block: Block) -> tuple[int, float]:
    """Return the one index that suits a block best, and the squared error that it leaves."""
    width, height = sides(block)
    sums = squares = 0
    for y in range(block.y, block.y + height):
        for x in range(block.x, block.x + width):
            sample = _sample(task.source, y, x)
            sums, squares = sums + sample, squares + sample * sample
    index = integer(task.nearest[sums // (width * height)])
    colour = integer(task.palette[index])
    return index, 1.0 * (squares - colour * (2 * sums - colour * width * height))


@helper
def fit_indices(
    work: Workspace,
    task: Task,
    meter: Coder,
    partition: Partition,
    neighbours: Neighbours,
    lambda_: float,
    block: Block,
    mixed_below: float,
) -> float:
    """Choose a PALETTE block's indices, into `scratch.levels`, and return error + λ × bits.

    Indices that are not all alike are tried as long as they cost less than `mixed_below`.
    """
    (width, height), grid = sides(block), work.grid
    block.background = neighbours.left.background
    fill_rim(partition, block, task.levels, grid)
    index, uniform = _uniform_error(task, block)
    is_exact = uniform == 0
    code_uniform(meter, neighbours, True)
    code_index(meter, len(task.palette), grid, RIM, RIM, index)
    uniform += lambda_ * take_bits(meter)

    code_uniform(meter, neighbours, False)
    mixed, limit = lambda_ * take_bits(meter), 0.0 if is_exact else min(uniform, mixed_below)
    lambda_ *= PALETTE_SHARE
    for row in range(height):
        for column in range(width if mixed < limit else 0):
            sample = _sample(task.source, block.y + row, block.x + column)
            nearest, y, x = integer(task.nearest[sample]), RIM + row, RIM + column
            mixed += _choose_index(meter, task.palette, nearest, sample, lambda_, grid, y, x)
        end_row(grid, RIM + row, width)
    is_mixed = mixed < limit
    for row in range(height):
        for column in range(width):
            index = element(grid, RIM + row, RIM + column) if is_mixed else index
            work.scratch.levels[row, column] = index
    block.extent, block.activity = (width * height, ACTIVITY) if is_mixed else (1, 0)
    block.background = index
    return mixed if is_mixed else uniform
