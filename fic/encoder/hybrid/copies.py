"""Block copy: choose among the vectors that were found for a tile."""

from fic.encoder.hybrid.workspace import (
    CELL,
    CELLS,
    MOST_VECTORS,
    TILE,
    Task,
    Workspace,
    add_cell,
    corners,
)
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import (
    LANES,
    element,
    lane_numbers,
    largest,
    load,
    splat,
    store,
    where_greater,
)
from fic.model.code import COPY, FULL_CONTRAST, GRAY_LEVEL, WHITE, Block, Layout, Plane, sides
from fic.model.tree import Node

#: In each PATCH of a block, no pixel of the original may be further from its copy's than this
#: share of the patch's own contrast, plus what cannot be seen.
PATCH, GUARD, UNSEEN = 8, 1 / 3, 6 * GRAY_LEVEL


@helper
def gather_vectors(work: Workspace, task: Task, root: Node) -> None:
    """List a tile's vectors, from the largest windows down, and see how well each cell matches."""
    scratch, count = work.scratch, 0
    for kind in range(task.repeats.shape[2]):
        for row in range(root.y // CELL, root.y // CELL + CELLS):
            for cell in range(root.x // CELL, root.x // CELL + CELLS):
                dx, dy = task.repeats[row, cell, kind, 0], task.repeats[row, cell, kind, 1]
                is_new = count < MOST_VECTORS and (dx != 0 or dy != 0)
                for index in range(count if is_new else 0):
                    is_new &= (scratch.vectors[index, 0] != dx) | (scratch.vectors[index, 1] != dy)
                if is_new:
                    scratch.vectors[count, 0], scratch.vectors[count, 1] = dx, dy
                    _measure_mismatch(work, task.source, root, count)
                    count += 1
    scratch.vector_count = count


@helper
def _measure_mismatch(work: Workspace, source: Plane, root: Node, index: int) -> None:
    """Enter into `scratch.mismatch` each cell's sum of absolute differences under one vector."""
    scratch, lines = work.scratch, work.scratch.lines
    left, top = root.x + scratch.vectors[index, 0], root.y + scratch.vectors[index, 1]
    for row in range(CELLS):
        for column in range(0, TILE, LANES):
            x, sums = left + column, splat(0)
            for down in range(row * CELL, (row + 1) * CELL):
                y = min(max(top + down, 0), len(source) - 1)  # no copy is allowed from beyond
                other = load(source, y, min(max(x, 0), source.shape[1] - LANES))
                if -LANES < x < 0:
                    store(lines, 1, LANES, other)
                    other = load(lines, 1, LANES + x)
                sums += abs(load(source, root.y + down, root.x + column) - other)
            store(lines, 0, column, sums)
        for cell in range(CELLS):
            value = 0.0
            for column in range(cell * CELL, (cell + 1) * CELL):
                value += element(lines, 0, column)
            add_cell(scratch.mismatch, row, cell, index, value)


@inline
def is_drawn(layout: Layout, lag: int, block: Block, dx: int, dy: int) -> bool:
    """Say whether the source of a copy is sure to be drawn before it, on any number of threads."""
    width, height = sides(block)
    right, bottom = block.x + dx + width, block.y + dy + height
    if block.x + dx < 0 or block.y + dy < 0:
        return False
    if (
        right > layout.width + -layout.width % CELL
        or bottom > layout.height + -layout.height % CELL
    ):
        return False
    rows_up, column = block.y // TILE - (bottom - 1) // TILE, block.x // TILE
    ahead = rows_up * (lag - 1) + (rows_up > 0)
    if rows_up >= 0 and right <= (column + ahead) * TILE:
        return True
    return dx <= 0 and dy <= 0 and (dx <= -width or dy <= -height)


@helper
def is_alike(source: Plane, block: Block, dx: int, dy: int) -> bool:
    """Say whether a copy shows the same as its block, so that no glyph stands in for another."""
    width, height = sides(block)
    inside = where_greater(min(width, PATCH), lane_numbers(), 1, 0)
    for top in range(block.y, block.y + height, PATCH):
        for left in range(block.x, block.x + width, PATCH):
            worst = brightest = darkest = splat(0)
            for row in range(top, top + min(height, PATCH)):
                own = load(source, row, left)
                worst = max(worst, abs(own - load(source, row + dy, left + dx)))
                brightest, darkest = max(brightest, own), max(darkest, WHITE - own)
            span = largest(brightest * inside) + largest(darkest * inside) - WHITE
            if largest(worst * inside) > GUARD * span + UNSEEN:
                return False
    return True


@helper
def make_copy(task: Task, block: Block, dx: int, dy: int) -> bool:
    """Make a block a copy, if that vector is allowed."""
    allowed = is_drawn(task.canvas.layout, task.lag, block, dx, dy)
    if not (allowed and is_alike(task.source, block, dx, dy)):
        return False
    block.domain, block.contrast, block.dx, block.dy = COPY, FULL_CONTRAST, dx, dy
    return True


@helper
def best_vector(work: Workspace, task: Task, block: Block) -> tuple[int, int]:
    """Return the tile's vector that matches best, of those that are allowed, or else zeros."""
    scratch, mismatch = work.scratch, work.scratch.mismatch
    a, b, c, d = corners(block)
    least, best = NEVER, (0, 0)
    for index in range(scratch.vector_count):
        value = element(mismatch, b, index) - element(mismatch, c, index)
        value += element(mismatch, a, index) - element(mismatch, d, index)
        if value < least:
            dx, dy = integer(scratch.vectors[index, 0]), integer(scratch.vectors[index, 1])
            if is_drawn(task.canvas.layout, task.lag, block, dx, dy):
                least, best = value, (dx, dy)
    return best
