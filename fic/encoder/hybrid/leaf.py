"""Decide one block by error + λ × bits, and draw it as the decoder will."""

import numpy as np

from fic.bitstream.blocks import code_has_detail
from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.detail import code_quantiser, predicted_scale
from fic.bitstream.maps import code_map
from fic.bitstream.neighbours import Neighbours, Partition
from fic.bitstream.stream import code_is_palette, inherit
from fic.decoder.base import add_prediction, block_detail, predict
from fic.decoder.intra import read_references
from fic.encoder.hybrid.effort import within
from fic.encoder.hybrid.estimate import estimate_detail, load_residual, load_spectrum
from fic.encoder.hybrid.importance import BACKGROUND_WEIGHT, weight_of
from fic.encoder.hybrid.palette import fit_indices
from fic.encoder.hybrid.shortlist import Leaf, best_trial, make_shortlist, recall_trial
from fic.encoder.hybrid.shrunk import drift_cost
from fic.encoder.hybrid.trellis import quantise
from fic.encoder.hybrid.workspace import LEAST_DETAIL, Task, Workspace, blank, sum_over
from fic.encoder.rectangles import Table, intervals
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import LANES, load, store_first
from fic.model.code import DCT, PALETTE, TOP_SCALE, Block, Blocks, Levels, detail_step, sides
from fic.model.tree import Node, drawn_beyond

#: The predicted scale is kept while the right one is nearer than this.
SCALE_SLACK = 0.8
#: A palette block of mixed colours is tried if the survey has it below this times the best cost.
PALETTE_CLOSE = 1.15
#: To beat a split that was really tried, a leaf must be estimated this many times √bits below it.
LEAD = 1.3


@helper
def copy_rectangle(
    source: Levels,
    corner: tuple[int, int],
    target: Levels,
    to: tuple[int, int],
    size: tuple[int, int],
) -> None:
    """Copy (width, height) samples or levels, from one (x, y) to another."""
    for column in range(0, size[0], LANES):
        for row in range(size[1]):
            values = load(source, corner[1] + row, corner[0] + column)
            store_first(target, to[1] + row, to[0] + column, values, size[0] - column)


@inline
def _scale_for(partition: Partition, neighbours: Neighbours, weight: float) -> int:
    """Return the scale that suits a weight, or the predicted one if that is near enough."""
    if not partition.settings.scaled:
        return 0
    wanted, guess = -np.log2(weight), predicted_scale(neighbours)
    if abs(wanted - guess) < SCALE_SLACK:
        return guess
    return integer(min(max(np.rint(wanted), -TOP_SCALE), TOP_SCALE))


@inline
def _fit_detail(leaf: Leaf, trial: Block, bound: float) -> float:
    """Give a trial detail, in `scratch.levels`, if that pays. Return error + λ × bits.

    Above the bound the trial has lost, and gets less care.
    """
    work, task, meter, partition, neighbours, _, lambda_ = leaf[:7]
    code_is_palette(meter, partition, neighbours, False)
    code_map(meter, partition, neighbours, trial)
    shared = lambda_ * take_bits(meter) + drift_cost(work, partition.layout, lambda_, trial)
    code_has_detail(meter, neighbours, trial, False)
    without = lambda_ * take_bits(meter)
    error = load_residual(work, task.source, task.canvas, trial)
    if error > LEAST_DETAIL * lambda_:
        load_spectrum(work, partition.settings.matrix_slope, trial, sides(trial))
        if partition.settings.matrix_slope:
            error = estimate_detail(work, lambda_, sides(trial))[0]
        code_has_detail(meter, neighbours, trial, True)
        code_quantiser(meter, partition, neighbours, trial)
        change, step = lambda_ * take_bits(meter), detail_step(partition.settings, trial)
        to_beat = bound - error - shared - change
        change += quantise(work, task.effort, meter, neighbours, step, lambda_, trial, to_beat)
        if change < without + error * (task.effort.bare_weight - 1):
            return error + shared + change
    trial.transform, trial.extent, trial.activity = DCT, 0, 0
    return error * task.effort.bare_weight + shared + without


@inline
def _fit_palette(leaf: Leaf, trial: Block, mixed_below: float) -> float:
    """Make a trial a PALETTE block, and return error + λ × bits."""
    work, task, meter, partition, neighbours, node, lambda_ = leaf[:7]
    blank(trial, node)
    trial.transform = PALETTE
    code_is_palette(meter, partition, neighbours, True)
    flag = lambda_ * take_bits(meter)
    return flag + fit_indices(
        work, task, meter, partition, neighbours, lambda_, trial, mixed_below - flag
    )


@helper
def _adopt(work: Workspace, number: int, blocks: Blocks, index: int) -> None:
    """Make a block of the trial that was fitted last, and keep its levels."""
    blocks[index], scratch = work.trials[number], work.scratch
    if blocks[index].extent:
        copy_rectangle(scratch.levels, (0, 0), scratch.best_levels, (0, 0), sides(blocks[index]))


@inline
def _best_finalist(leaf: Leaf, index: int, bound: float) -> float:
    """Fit the trials with the best estimates, adopt the best of them, and return its cost."""
    work, effort = leaf.work, leaf.task.effort
    least, passed, limit = NEVER, -1.0, within(leaf.rival, effort.closeness, leaf.lambda_)
    for _ in range(effort.finalists):
        number = best_trial(work, work.scratch.trial_count, passed)
        if number < 0 or work.scratch.estimates[number] > limit:
            break
        passed = work.scratch.estimates[number]
        limit = min(limit, within(passed, effort.closeness, leaf.lambda_))
        cost = _fit_detail(leaf, work.trials[number], min(least, bound))
        if cost < least:
            least = cost
            _adopt(work, number, leaf.partition.blocks, index)
    return least


@inline
def _draw(leaf: Leaf, block: Block) -> None:
    """Put a block's levels, from `scratch.best_levels`, and its pixels into the plane's."""
    work, task, scratch = leaf.work, leaf.task, leaf.work.scratch
    if block.extent:
        copy_rectangle(scratch.best_levels, (0, 0), task.levels, leaf.node[:2], sides(block))
    predict(task.canvas, block, work.drawing)
    if block.extent:
        settings, plane = leaf.partition.settings, task.canvas.plane
        block_detail(
            block, settings, task.palette, work.transform, scratch.spectrum, task.levels, plane
        )
    add_prediction(task.canvas.plane, task.canvas.plane, block, work.drawing.pixels)


@helper
def choose_leaf(
    work: Workspace,
    task: Task,
    meter: Coder,
    partition: Partition,
    neighbours: Neighbours,
    survey: Table,
    node: Node,
    index: int,
    bound: float,
) -> float:
    """Make a node block number `index`, and return its weighted error + λ × bits.

    It is drawn only if that is below the bound.
    """
    block, scratch, place = partition.blocks[index], work.scratch, intervals(partition.layout, node)
    blank(block, node)
    weight, has_background = weight_of(task, block)
    scale = _scale_for(partition, neighbours, weight)
    weight *= BACKGROUND_WEIGHT if has_background else 1
    lambda_ = task.lambda_ / weight
    rival = max(within(max(bound / weight, 0.0), -LEAD, lambda_), 0.0)
    leaf = Leaf(work, task, meter, partition, neighbours, node, lambda_, scale, rival)
    right, down = drawn_beyond(partition.layout, block)
    references = work.drawing.references
    read_references(task.canvas.plane, partition.layout, block, right, down, references)
    if survey.decided[place]:
        recall_trial(leaf, survey.leaves[place])
    else:
        make_shortlist(leaf)

    least = _best_finalist(leaf, index, bound / weight)
    if partition.settings.colours:
        mixed_below = min(least, bound / weight)
        if survey.decided[place]:
            mixed_below *= survey.leaves[place].transform == PALETTE
        else:
            surveyed = sum_over(scratch.palette, block, 0)
            mixed_below *= surveyed < PALETTE_CLOSE * weight * mixed_below
        cost = _fit_palette(leaf, work.trials[0], mixed_below)
        if cost < least:
            least = cost
            _adopt(work, 0, partition.blocks, index)
    inherit(neighbours, block)
    survey.leaves[place], survey.decided[place] = block, True
    if least * weight < bound:
        _draw(leaf, block)
    return least * weight
