"""Choose the best map for the range block in the workspace."""

from typing import NamedTuple

from fic.bitstream.blocks import map_bits
from fic.bitstream.neighbours import Neighbours
from fic.encoder.blocks.trellis import estimate_cost
from fic.encoder.search.collage import (
    Moments,
    collage_error,
    feed_back,
    fit_contrast,
    load_domain,
    spectrum_left,
)
from fic.encoder.workspace import NEVER, RateDistortion, Workspace
from fic.kernels.jit import helper, inline
from fic.kernels.simd import LANES, load, store
from fic.model.code import CONTRAST_UNIT, Block, Floats, sides

#: A map that saves less error than this many bits are worth is not looked at further.
LEAST_SAVING = 4
#: The domain will yet change, and a map passes that on times its contrast. So each is charged
#: this many bits times its contrast squared, which also makes divergence rare.
CAUTION, CAUTION_UNDER_DETAIL = 3, 1
FEEDBACK_ROUNDS = 2


class Fit(NamedTuple):
    cost: float  # error + λ × bits, with any detail estimated
    error: float  # squared, without detail


@inline
def copy_map(source: Block, target: Block) -> None:
    target.contrast, target.isometry = source.contrast, source.isometry
    target.dx, target.dy = source.dx, source.dy


@inline
def _is_repeat(work: Workspace, index: int) -> bool:
    new = work.candidates[index]
    for earlier in range(index):
        old = work.candidates[earlier]
        if old.isometry == new.isometry and old.dx == new.dx and old.dy == new.dy:
            return True
    return False


@helper
def _try_map(
    work: Workspace, shrunk: Floats, lambda_: float, caution: float, own: Moments, trial: Block
) -> float:
    """Fit a candidate's contrast, and return the error that it will leave, or NEVER."""
    domain = load_domain(work, shrunk, trial)
    trial.contrast = fit_contrast(domain, caution)
    if collage_error(own, domain, trial) > own.energy - LEAST_SAVING * lambda_:
        return NEVER
    for _ in range(FEEDBACK_ROUNDS):
        domain = feed_back(work, trial, own.mean, domain)
        trial.contrast = fit_contrast(domain, caution)
    return collage_error(own, domain, trial) + caution * (trial.contrast * CONTRAST_UNIT) ** 2


@helper
def best_map(
    work: Workspace,
    shrunk: Floats,
    neighbours: Neighbours,
    rd: RateDistortion,
    own: Moments,
    detail: bool,
    block: Block,
    count: int,
) -> Fit:
    """Give a block the best of the first `count` candidates, if any saves error at all.

    With `detail`, what the map leaves is in `scratch.mapped_spectrum` afterwards.
    """
    scratch, (width, height) = work.scratch, sides(block)
    best = Fit(NEVER, NEVER)
    caution = (
        rd.lambda_ * (CAUTION_UNDER_DETAIL if detail else CAUTION)
        + rd.contrast_penalty * own.energy
    )
    for index in range(count):
        if _is_repeat(work, index):
            continue
        trial = work.candidates[index]
        trial.x, trial.y, trial.width, trial.height = block.x, block.y, width, height
        cost = error = _try_map(work, shrunk, rd.lambda_, caution, own, trial)
        if trial.contrast == 0 or error >= own.energy or (error >= best.cost and not detail):
            continue
        if detail:
            spectrum_left(work, trial, scratch.trial_spectrum)
            cost = estimate_cost(scratch.trial_spectrum, width, height, rd.lambda_)
        cost += rd.lambda_ * map_bits(work.meter, neighbours, trial)
        if cost < best.cost:
            best = Fit(cost, error)
            copy_map(trial, block)
            for column in range(0, width if detail else 0, LANES):
                for row in range(height):
                    spectrum = load(scratch.trial_spectrum, row, column)
                    store(scratch.mapped_spectrum, row, column, spectrum)
    return best
