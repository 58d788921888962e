"""A first look at a tile: guess the cost of every way to cut it.

Predictions come from the source, so that no rectangle has to wait for another.
"""

from fic.bitstream.coder import Coder
from fic.bitstream.neighbours import Partition, collocated_at
from fic.decoder.base import Canvas
from fic.decoder.intra import read_references
from fic.encoder.hybrid.across_planes import fit_across, in_steps
from fic.encoder.hybrid.copies import best_vector, gather_vectors, make_copy
from fic.encoder.hybrid.directions import edge_direction, measure_gradients
from fic.encoder.hybrid.estimate import estimate_block
from fic.encoder.hybrid.importance import BACKGROUND_WEIGHT, weight_of
from fic.encoder.hybrid.palette import survey_palette
from fic.encoder.hybrid.workspace import (
    CELLS,
    USE_INTRA,
    USE_LUMA,
    Task,
    Workspace,
    blank,
    sum_over,
)
from fic.encoder.rectangles import Table, add_up, rectangle, want_halves
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer, kernel
from fic.model.code import (
    CHROMA,
    COPY,
    FROM_ALL_SIDES,
    FULL_CONTRAST,
    INTRA,
    LUMA,
    Block,
    has_domain,
)
from fic.model.tree import (
    LEAF,
    SPLIT_X,
    SPLIT_Y,
    Node,
    can_halve,
    tile_root,
)

#: The predictions that are surveyed.
SMOOTH, ALONG_EDGES, FROM_LUMA, FROM_CHROMA, REPEAT, AS_LUMA = range(6)
#: The usual bits of a split, of a block, and of what each kind of prediction adds to that.
SPLIT_BITS, BLOCK_BITS, DIRECTION_BITS, PLANE_BITS, COPY_BITS = 1, 6, 3, 3, 12
#: A block that costs less than this many bits is not split.
WORTH_A_SPLIT = 18
#: Edges that agree less than this have no direction.
LEAST_AGREEMENT = 0.15


@inline
def _propose(
    work: Workspace, task: Task, canvas: Canvas, partition: Partition, kind: int, trial: Block
) -> float:
    """Give a blank block one kind of prediction. Return its usual bits, or NEVER if it has none."""
    if kind == SMOOTH:
        if task.uses & USE_INTRA:
            trial.domain, trial.contrast, trial.direction = INTRA, FULL_CONTRAST, FROM_ALL_SIDES
        return 0.0
    if kind == ALONG_EDGES and task.uses & USE_INTRA and task.effort.surveyed > 1:
        trial.direction, agreement = edge_direction(work, trial)
        trial.domain, trial.contrast = INTRA, FULL_CONTRAST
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
        luma = collocated_at(partition.luma, partition.layout, integer(x), integer(y))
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
    weight, has_background = weight_of(task, leaf)
    weight *= BACKGROUND_WEIGHT if has_background else 1
    lambda_, matrix_slope = task.lambda_ / weight, partition.settings.matrix_slope
    read_references(task.source, canvas.layout, leaf, node.height, 0, work.drawing.references)
    for kind in range(AS_LUMA + 1):
        if least < DIRECTION_BITS * lambda_:
            break
        blank(trial, node)
        cost = lambda_ * _propose(work, task, canvas, partition, kind, trial)
        if cost < least:
            cost += estimate_block(work, task, canvas, matrix_slope, lambda_, trial)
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
    survey: Table,
    root: Node,
    row: int,
    column: int,
) -> None:
    """Cost a rectangle as a leaf, and its splits without their halves, which it marks as wanted."""
    node, layout, costs = rectangle(root, row, column), partition.layout, survey.costs[row, column]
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
        if can_halve(layout, height, width) and 2 * width <= aspect * height:
            costs[SPLIT_Y] = SPLIT_BITS * task.lambda_
    want_halves(survey, row, column)


@kernel("encode hybrid")
def survey_tile(
    work: Workspace, task: Task, meter: Coder, partition: Partition, survey: Table, tile: int
) -> None:
    """Fill in the survey of a tile, and the workspace's summed-area tables."""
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
    add_up(survey)
