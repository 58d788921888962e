"""A first look at a tile: guess the cost of every way to cut it, by dynamic programming.

Along each axis the intervals are numbered as in a heap: 1 is the whole tile, and n has the halves
2n and 2n + 1. A rectangle is a pair of such numbers. Predictions come from the source, so that no
rectangle has to wait for another.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.coder import Coder
from fic.bitstream.neighbours import Partition, guide_at
from fic.decoder.base import Canvas
from fic.decoder.border import read_border
from fic.encoder.hybrid.across_planes import fit_across, in_steps
from fic.encoder.hybrid.copies import best_vector, gather_vectors, make_copy
from fic.encoder.hybrid.directions import edge_direction, measure_gradients
from fic.encoder.hybrid.estimate import estimate_block
from fic.encoder.hybrid.importance import GROUND_WEIGHT, weight_of
from fic.encoder.hybrid.palette import survey_palette
from fic.encoder.hybrid.workspace import (
    CELLS,
    TILE,
    USE_BORDER,
    USE_LUMA,
    Task,
    Workspace,
    blank,
    sum_over,
)
from fic.encoder.search.workspace import NEVER
from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, integer, kernel
from fic.model.code import (
    BLOCK,
    BORDER,
    CHROMA,
    COPY,
    FROM_ALL_SIDES,
    FULL_CONTRAST,
    LUMA,
    Block,
    Blocks,
    Layout,
    has_domain,
)
from fic.model.tree import (
    LEAF,
    SPLIT_X,
    SPLIT_Y,
    Node,
    after_leaf,
    can_halve,
    first_child,
    split_towards,
    tile_root,
)

#: The predictions that are surveyed.
SMOOTH, ALONG_EDGES, FROM_LUMA, FROM_CHROMA, REPEAT, AS_LUMA = range(6)
#: The usual bits of a split, of a block, and of what each kind of map adds to that.
SPLIT_BITS, BLOCK_BITS, DIRECTION_BITS, PLANE_BITS, COPY_BITS = 1, 6.5, 4.5, 3, 12
#: A block that costs less than this many bits is not split.
WORTH_A_SPLIT = 18
#: Edges that agree less than this have no direction.
LEAST_AGREEMENT = 0.1


class Survey(NamedTuple):
    """What is known of each rectangle of a tile, by row interval and column interval."""

    costs: NDArray[np.float64]  # by LEAF, SPLIT_X and SPLIT_Y
    leaves: Blocks  # the rectangle as one block
    decided: NDArray[np.bool_]  # whether that block's map and transform are final
    wanted: NDArray[np.bool_]


def new_survey() -> Survey:
    shape = 2 * CELLS, 2 * CELLS
    return Survey(np.zeros((*shape, 3)), np.zeros(shape, BLOCK), *np.zeros((2, *shape), np.bool_))


@inline
def intervals(node: Node) -> tuple[int, int]:
    """Return a node's row interval and column interval."""
    row = (TILE + node.y % TILE) >> (bit_length(node.height) - 1)
    return row, (TILE + node.x % TILE) >> (bit_length(node.width) - 1)


@inline
def _rectangle(root: Node, row: int, column: int) -> Node:
    """Undo `intervals`."""
    width, height = TILE >> (bit_length(column) - 1), TILE >> (bit_length(row) - 1)
    return Node(root.x + column * width - TILE, root.y + row * height - TILE, width, height, 0, 0)


@inline
def _propose(
    work: Workspace, task: Task, canvas: Canvas, partition: Partition, kind: int, trial: Block
) -> float:
    """Give a blank block one kind of prediction. Return its usual bits, or NEVER if it has none."""
    if kind == SMOOTH:
        if task.uses & USE_BORDER:
            trial.domain, trial.contrast, trial.direction = BORDER, FULL_CONTRAST, FROM_ALL_SIDES
        return 0.0
    if kind == ALONG_EDGES and task.uses & USE_BORDER and task.effort.surveyed > 1:
        trial.direction, agreement = edge_direction(work, trial)
        trial.domain, trial.contrast = BORDER, FULL_CONTRAST
        return DIRECTION_BITS if agreement > LEAST_AGREEMENT else NEVER
    if FROM_LUMA <= kind < FROM_LUMA + partition.plane and task.uses & USE_LUMA:
        trial.domain = LUMA if kind == FROM_LUMA else CHROMA
        trial.contrast = in_steps(fit_across(task.source, canvas, trial, task.lambda_)[0], 1)
        return PLANE_BITS if trial.contrast else NEVER
    if kind == REPEAT:
        dx, dy = best_vector(work, task, trial)
        return COPY_BITS if make_copy(task, trial, dx, dy) else NEVER
    if kind == AS_LUMA and partition.settings.copies:
        x, y = trial.x + trial.width // 2, trial.y + trial.height // 2
        luma = guide_at(partition.luma, partition.layout, integer(x), integer(y))
        if has_domain(luma, COPY) and make_copy(task, trial, integer(luma.dx), integer(luma.dy)):
            return 0.0
    return NEVER


@helper
def _guess_leaf(
    work: Workspace, task: Task, partition: Partition, node: Node, leaf: Block
) -> float:
    """Give a leaf the best of a few predictions, and return its weighted error + λ × bits."""
    canvas = Canvas(task.canvas.layout, task.source, task.canvas.luma, task.canvas.chroma)
    trial, least = work.trials[0], NEVER
    blank(leaf, node)
    weight, has_ground = weight_of(task, leaf)
    weight *= GROUND_WEIGHT if has_ground else 1
    lambda_ = task.lambda_ / weight
    read_border(task.source, canvas.layout, leaf, node.height, 0, work.drawing.border)
    for kind in range(AS_LUMA + 1):
        if least < DIRECTION_BITS * lambda_:
            break
        blank(trial, node)
        cost = lambda_ * _propose(work, task, canvas, partition, kind, trial)
        if cost < least:
            cost += estimate_block(
                work, task.source, canvas, partition.settings.tilt, lambda_, trial
            )
        if cost < least:
            least, leaf.domain, leaf.contrast = cost, trial.domain, trial.contrast
            leaf.direction, leaf.dx, leaf.dy = trial.direction, trial.dx, trial.dy
    least *= weight
    if partition.settings.colours:
        least = min(least, sum_over(work.scratch.palette, leaf, 0))
    return least + BLOCK_BITS * task.lambda_


@inline
def _weigh(
    work: Workspace,
    task: Task,
    partition: Partition,
    survey: Survey,
    root: Node,
    row: int,
    column: int,
) -> None:
    """Cost a rectangle as a leaf, and its splits without their halves, which it marks as wanted."""
    node, layout, costs = _rectangle(root, row, column), partition.layout, survey.costs[row, column]
    costs[LEAF], costs[SPLIT_X], costs[SPLIT_Y] = 0, NEVER, NEVER
    survey.decided[row, column] = False
    if node.x >= layout.width or node.y >= layout.height:
        return
    width, height, aspect = node.width, node.height, task.effort.aspect
    costs[LEAF] = NEVER
    if max(width, height) <= aspect * min(width, height):
        costs[LEAF] = _guess_leaf(work, task, partition, node, survey.leaves[row, column])
    if costs[LEAF] > WORTH_A_SPLIT * task.lambda_:
        if can_halve(layout, width, height) and height <= max(aspect // 2, 1) * width:
            costs[SPLIT_X] = SPLIT_BITS * task.lambda_
            survey.wanted[row, 2 * column] = survey.wanted[row, 2 * column + 1] = True
        if can_halve(layout, height, width) and 2 * width <= aspect * height:
            costs[SPLIT_Y] = SPLIT_BITS * task.lambda_
            survey.wanted[2 * row, column] = survey.wanted[2 * row + 1, column] = True


@inline
def least_cost(survey: Survey, row: int, column: int) -> float:
    costs = survey.costs[row, column]
    return min(costs[LEAF], min(costs[SPLIT_X], costs[SPLIT_Y]))


@inline
def _add_up(survey: Survey) -> None:
    """From the smallest rectangles up, add to each split the cost of its halves at their best."""
    for row in range(2 * CELLS - 1, 0, -1):
        for column in range(2 * CELLS - 1, 0, -1):
            if survey.wanted[row, column]:
                survey.wanted[row, column] = False
                costs = survey.costs[row, column]
                for half in range(2):
                    if costs[SPLIT_X] < NEVER:
                        costs[SPLIT_X] += least_cost(survey, row, 2 * column + half)
                    if costs[SPLIT_Y] < NEVER:
                        costs[SPLIT_Y] += least_cost(survey, 2 * row + half, column)


@kernel
def survey_tile(
    work: Workspace, task: Task, meter: Coder, partition: Partition, survey: Survey, tile: int
) -> None:
    """Fill in the survey of a tile, and the workspace's tables of sums."""
    root = tile_root(partition.layout, tile)
    measure_gradients(work, task.source, root)
    gather_vectors(work, task, root)
    if partition.settings.colours:
        survey_palette(work, task, meter, root)
    survey.wanted[1, 1] = True
    for row in range(1, 2 * CELLS):  # from the largest down
        for column in range(1, 2 * CELLS):
            if survey.wanted[row, column]:
                _weigh(work, task, partition, survey, root, row, column)
    _add_up(survey)


@kernel
def recall_tile(layout: Layout, blocks: Blocks, survey: Survey, tile: int) -> None:
    """Fill in a survey that allows only the blocks which a tile had before."""
    node, count = tile_root(layout, tile), 0
    while node.depth >= 0:
        (row, column), split = intervals(node), split_towards(node, blocks[count])
        survey.costs[row, column] = NEVER
        survey.costs[row, column, split] = 0
        if split == LEAF:
            survey.leaves[row, column], survey.decided[row, column] = blocks[count], True
            node, count = after_leaf(layout, node), count + 1
        else:
            node = first_child(node, split)
