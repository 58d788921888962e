"""Estimate the ways of coding one block, as the workspace's trials."""

from typing import NamedTuple

from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.detail import code_quantiser
from fic.bitstream.maps import contrast_step, known_copies, map_bits
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.hybrid.across_planes import fit_across, in_steps
from fic.encoder.hybrid.copies import best_vector, make_copy
from fic.encoder.hybrid.directions import edge_direction
from fic.encoder.hybrid.effort import within
from fic.encoder.hybrid.estimate import (
    estimate_block,
    estimate_residual,
    load_residual,
)
from fic.encoder.hybrid.shrunk import drift_cost, find_shrunk_map, load_shrunk_domain
from fic.encoder.hybrid.workspace import (
    LEAST_DETAIL,
    MOST_TRIALS,
    USE_INTRA,
    USE_LUMA,
    Task,
    Workspace,
    blank,
)
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer
from fic.model.code import (
    COPY,
    DCT,
    DIRECTIONS,
    DST_XY,
    FROM_ABOVE,
    FROM_ALL_SIDES,
    FROM_LEFT,
    FULL_CONTRAST,
    INTRA,
    LUMA,
    PALETTE,
    SHRUNK,
    Block,
    has_domain,
)
from fic.model.tree import Node

#: In bits, what a block must still cost for directions, and for a shrunk map, to be sought.
WORTH_A_DIRECTION, WORTH_A_SHRUNK_MAP = 10, 30
#: A direction is refined if it is within this many times √bits of the best trial.
PROMISING = 1.0


class Leaf(NamedTuple):
    """The block in hand, and all that its trials share."""

    work: Workspace
    task: Task
    meter: Coder
    partition: Partition
    neighbours: Neighbours
    node: Node
    lambda_: float  # the plane's, divided by the block's weight
    scale: int
    rival: float  # the estimate of a trial that would be as good as the best split so far


@inline
def _next_trial(leaf: Leaf) -> Block:
    """Return a blank block, which `_offer` may then add to the trials."""
    trial = leaf.work.trials[leaf.work.scratch.trial_count]
    blank(trial, leaf.node)
    trial.scale = leaf.scale
    return trial


@inline
def _same_prediction(a: Block, b: Block) -> bool:
    same = (a.contrast == b.contrast) & (a.domain == b.domain) & (a.direction == b.direction)
    return same & (a.dx == b.dx) & (a.dy == b.dy)


@helper
def best_trial(work: Workspace, count: int, above: float) -> int:
    """Return which of the first trials has the least estimate above some value, or −1."""
    best, least = -1, NEVER
    for index in range(count):
        if above < work.scratch.estimates[index] < least:
            best, least = index, work.scratch.estimates[index]
    return best


@inline
def _least_estimate(work: Workspace) -> float:
    return work.scratch.estimates[best_trial(work, work.scratch.trial_count, -1.0)]


@helper
def _prediction_cost(leaf: Leaf, trial: Block) -> float:
    bits = map_bits(leaf.meter, leaf.partition, leaf.neighbours, trial)
    return leaf.lambda_ * bits + drift_cost(leaf.work, leaf.partition.layout, leaf.lambda_, trial)


@helper
def _offer(leaf: Leaf) -> float:
    """Estimate the trial from `_next_trial`, unless it is a repeat, and return its cost."""
    work, task, scratch = leaf.work, leaf.task, leaf.work.scratch
    count, least = scratch.trial_count, NEVER
    trial = work.trials[count]
    trial.domain = trial.domain if trial.contrast else 0
    for index in range(count):
        if _same_prediction(work.trials[index], trial):
            return scratch.estimates[index]
        least = min(least, scratch.estimates[index])
    cost = _prediction_cost(leaf, trial)
    if cost >= least or count == MOST_TRIALS:
        return NEVER
    matrix_slope = leaf.partition.settings.matrix_slope
    cost += estimate_block(work, task, task.canvas, matrix_slope, leaf.lambda_, trial)
    scratch.estimates[count], scratch.trial_count = cost, count + 1
    return cost


@inline
def _offer_prediction(leaf: Leaf, domain: int, contrast: int, direction: int) -> float:
    trial = _next_trial(leaf)
    trial.domain, trial.contrast, trial.direction = domain, contrast, direction
    return _offer(leaf)


@inline
def _offer_copies(leaf: Leaf) -> None:
    """Try the neighbours' vectors, and the tile's that matches best."""
    known = known_copies(leaf.neighbours)
    for index in range(len(known) + 1):
        trial, dx, dy = _next_trial(leaf), 0, 0
        if index < len(known) and has_domain(known[index], COPY):
            dx, dy = integer(known[index].dx), integer(known[index].dy)
        elif index == len(known):
            dx, dy = best_vector(leaf.work, leaf.task, trial)
        if make_copy(leaf.task, trial, dx, dy):
            _offer(leaf)


@inline
def _offer_planes(leaf: Leaf) -> None:
    """Try each earlier plane, at the fitted contrasts and at the neighbours'."""
    neighbours, step = leaf.neighbours, contrast_step(leaf.partition, leaf.neighbours)
    for domain in range(LUMA, LUMA + leaf.partition.plane):
        trial = _next_trial(leaf)
        trial.domain = domain
        centred, whole = fit_across(leaf.task.source, leaf.task.canvas, trial, leaf.lambda_)
        left = 1.0 * neighbours.left.contrast * (neighbours.left.domain == domain)
        above = 1.0 * neighbours.above.contrast * (neighbours.above.domain == domain)
        usual = (left + above) / 2 if left and above else left + above
        contrasts = centred, whole, usual, (centred + usual) / 2, (centred + whole) / 2
        for index in range(len(contrasts) if leaf.task.effort.climb else 2):
            contrast = in_steps(contrasts[index], step)
            if contrast:
                _offer_prediction(leaf, domain, contrast, 0)


@inline
def _offer_directions(leaf: Leaf) -> None:
    """Try the likely directions, and then climb from the best of them in ever smaller steps."""
    neighbours, effort = leaf.neighbours, leaf.task.effort
    known = neighbours.far_above, neighbours.far_left, neighbours.luma, neighbours.chroma
    first = edge_direction(leaf.work, _next_trial(leaf))[0]
    best, least = first, _offer_prediction(leaf, INTRA, FULL_CONTRAST, first)
    swept = DIRECTIONS // effort.stride if effort.stride else 0
    for index in range(len(known) + swept if effort.climb else 0):
        direction = (index - len(known)) * effort.stride
        if index < len(known):
            direction = known[index].direction if has_domain(known[index], INTRA) else DIRECTIONS
        if direction < DIRECTIONS:
            cost = _offer_prediction(leaf, INTRA, FULL_CONTRAST, integer(direction))
            best, least = (integer(direction), cost) if cost < least else (best, least)
    is_promising = least < within(_least_estimate(leaf.work), PROMISING, leaf.lambda_)
    step = effort.climb if is_promising else 0
    while step:
        centre = best
        for turn in range(-step, 2 * step, 2 * step):
            direction = (centre + turn) % DIRECTIONS
            cost = _offer_prediction(leaf, INTRA, FULL_CONTRAST, direction)
            best, least = (direction, cost) if cost < least else (best, least)
        step //= 2


@helper
def _quantiser_cost(leaf: Leaf, trial: Block) -> float:
    code_quantiser(leaf.meter, leaf.partition, leaf.neighbours, trial)
    return leaf.lambda_ * take_bits(leaf.meter)


@inline
def _offer_transforms(leaf: Leaf) -> None:
    """Try the best few predictions with the other transforms, as trials of their own."""
    work, task, scratch, settings = leaf.work, leaf.task, leaf.work.scratch, leaf.partition.settings
    predictions, passed = scratch.trial_count, -1.0
    limit = within(min(_least_estimate(work), leaf.rival), task.effort.closeness, leaf.lambda_)
    for _ in range(task.effort.transformed):
        index = best_trial(work, predictions, passed)
        if index < 0 or scratch.estimates[index] > limit:
            break
        original, passed = work.trials[index], scratch.estimates[index]
        energy = load_residual(work, task.source, task.canvas, original)
        if energy <= LEAST_DETAIL * leaf.lambda_:
            continue
        bits = _prediction_cost(leaf, original) - _quantiser_cost(leaf, original)
        for transform in range(DCT + 1, DST_XY + 1):
            count = scratch.trial_count
            work.trials[count] = original
            trial = work.trials[count]
            trial.transform = transform
            cost = estimate_residual(work, task, settings.matrix_slope, leaf.lambda_, trial, energy)
            scratch.estimates[count] = cost + bits + _quantiser_cost(leaf, trial)
            scratch.trial_count = min(count + 1, MOST_TRIALS - 1)


@helper
def make_shortlist(leaf: Leaf) -> None:
    """Fill the workspace with trials. The block's reference samples must have been read."""
    work, task = leaf.work, leaf.task
    work.scratch.trial_count = 0
    _offer_prediction(leaf, 0, 0, 0)
    if task.uses & USE_INTRA:
        _offer_prediction(leaf, INTRA, FULL_CONTRAST, FROM_ALL_SIDES)
    if leaf.partition.settings.copies:
        _offer_copies(leaf)
    if task.uses & USE_LUMA:
        _offer_planes(leaf)
    if task.uses & USE_INTRA and leaf.partition.settings.colours:  # graphics are full of lines
        for direction in range(FROM_LEFT, DIRECTIONS, FROM_ABOVE - FROM_LEFT):
            _offer_prediction(leaf, INTRA, FULL_CONTRAST, direction)
    if task.uses & USE_INTRA and _least_estimate(work) > WORTH_A_DIRECTION * leaf.lambda_:
        _offer_directions(leaf)
    if task.effort.radius and _least_estimate(work) > WORTH_A_SHRUNK_MAP * leaf.lambda_:
        trial = _next_trial(leaf)
        if find_shrunk_map(work, task, leaf.partition, leaf.neighbours, leaf.lambda_, trial):
            _offer(leaf)
    _offer_transforms(leaf)


@helper
def recall_trial(leaf: Leaf, old: Block) -> None:
    """Make the one trial of a block whose map and transform are decided."""
    leaf.work.scratch.trial_count = 0
    trial = _next_trial(leaf)
    trial.domain, trial.contrast, trial.direction = old.domain, old.contrast, old.direction
    trial.dx, trial.dy, trial.isometry = old.dx, old.dy, old.isometry
    if has_domain(trial, SHRUNK):
        load_shrunk_domain(leaf.work, leaf.task, trial)
    trial.transform = DCT if old.transform == PALETTE else old.transform
    if trial.domain >= LUMA:
        trial.contrast = in_steps(
            1.0 * old.contrast, contrast_step(leaf.partition, leaf.neighbours)
        )
        trial.domain = trial.domain if trial.contrast else 0
    leaf.work.scratch.estimates[0], leaf.work.scratch.trial_count = 0.0, 1
