"""Quantise a block's detail: a Viterbi search for the least error + λ × bits.

Each lane of a vector follows one state of the code in `fic.bitstream.detail`. Errors are counted
in squared detail steps.
"""

import numpy as np

from fic.bitstream.blocks import has_detail_bits
from fic.bitstream.contexts import WEIGHT_BITS
from fic.bitstream.detail import (
    IS_LAST,
    STATES,
    TOP_MAGNITUDE,
    UNARY_MAGNITUDES,
    activity_of,
    begin_block,
    coefficient_at,
    level_contexts,
    next_state,
    remember,
    scan_start,
)
from fic.bitstream.neighbours import Neighbours, half_octaves
from fic.encoder.workspace import NEVER, Workspace
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import (
    LANES,
    Lanes,
    element,
    lane_numbers,
    largest,
    load,
    permutation,
    rough_log2,
    splat,
    store,
    total,
    where_greater,
)
from fic.model.code import Block, Floats, sides

#: The last coefficient must remove at least the error that this many bits are worth.
LEAST_DETAIL = 5
#: The estimate: a coefficient that is kept costs these bits, and more with its square.
USUAL_BITS, BITS_PER_OCTAVE = 2.5, 0.8
ROUNDING = 0.47  # of the magnitudes that make the contexts
#: The rows of `scratch.bits`: what a no and a yes cost in each column.
NO, YES = 0, 1

#: The state from which a magnitude of each parity leads to each state.
_BEFORE = tuple(
    tuple(sorted(range(STATES), key=lambda state: next_state(state, parity))) for parity in (0, 1)
)
_after_even, _after_odd = permutation(_BEFORE[0]), permutation(_BEFORE[1])
_by_quantiser = permutation([state & 1 for state in range(STATES)])


@helper
def estimate_cost(spectrum: Floats, width: int, height: int, lambda_: float) -> float:
    """Guess error + λ × bits for a spectrum: each coefficient is dropped, or paid for."""
    sums = splat(0)
    for column in range(0, width, LANES):
        for row in range(height):
            coefficient = load(spectrum, row, column)
            worth = coefficient * coefficient * (1 / lambda_)
            sums += min(worth, USUAL_BITS + BITS_PER_OCTAVE * rough_log2(1 + worth))
    return total(sums) * lambda_


@helper
def add_detail(
    work: Workspace,
    neighbours: Neighbours,
    spectrum: Floats,
    step: float,
    lambda_: float,
    block: Block,
    error: float,
) -> float:
    """Give a block detail if that pays. Return error + λ × bits, given the error without any."""
    without = lambda_ * has_detail_bits(work.meter, neighbours, block, False)
    if error > LEAST_DETAIL * lambda_:
        change = _quantise(work, neighbours, spectrum, step, lambda_, block)
        change += lambda_ * has_detail_bits(work.meter, neighbours, block, True)
        if change < without:
            return error + change
    block.extent = block.activity = 0
    return error + without


@inline
def _cost_decisions(odds: Lanes, bits: Floats) -> None:
    """Store log2(1 + exp(±odds)), to within a hundredth of a bit."""
    size = abs(odds)
    root = 1 + size * (1 / 4 + size * (1 / 32 + size * (1 / 320)))  # about exp(size ÷ 4)
    against = 1 / ((root * root) * (root * root))
    likely = against * (1.4235 + against * (-0.5878 + against * 0.1643))  # log2(1 + against)
    odds = odds * np.log2(np.e)
    store(bits, NO, 0, likely + max(odds, 0))
    store(bits, YES, 0, likely - min(odds, 0))


@inline
def _branches(
    work: Workspace, count: int, value: float, quantiser: int, lambda_: float
) -> tuple[float, float, float, float]:
    """Weigh the two magnitudes either side of a value, and note them in `scratch.options`.

    Return the costs of the even and of the odd one, and then their costs as the block's last.
    """
    bits = work.scratch.bits
    low = min(integer((value + quantiser) * 0.5), TOP_MAGNITUDE - 1)
    climb = 0.0
    for magnitude in range(min(low, UNARY_MAGNITUDES)):
        climb += element(bits, YES, 2 * magnitude + quantiser)
    if low < UNARY_MAGNITUDES - 1:
        low_bits = climb + element(bits, NO, 2 * low + quantiser)
        high_bits = climb + element(bits, YES, 2 * low + quantiser)
        high_bits += element(bits, NO, 2 * low + 2 + quantiser)
    else:  # a rough count will do: the two magnitudes cost nearly the same
        low_bits = climb + 1 + 0.8 * half_octaves(low + 1 - UNARY_MAGNITUDES)
        high_bits = low_bits + 0.2

    level = 2 * low + 2 - quantiser
    high_base = (level - value) ** 2 + lambda_ * (high_bits + 1)
    high = high_base + lambda_ * element(bits, NO, IS_LAST + (low > 0))
    high_end = high_base + lambda_ * element(bits, YES, IS_LAST + (low > 0))
    if low:
        level -= 2
        low_base = (level - value) ** 2 + lambda_ * (low_bits + 1)
        lower = low_base + lambda_ * element(bits, NO, IS_LAST + (low > 1))
        lower_end = low_base + lambda_ * element(bits, YES, IS_LAST + (low > 1))
    else:
        lower, lower_end = value**2 + lambda_ * low_bits, NEVER
    work.scratch.options[count, quantiser, low & 1] = low
    work.scratch.options[count, quantiser, 1 - (low & 1)] = low + 1
    return (high, lower, high_end, lower_end) if low & 1 else (lower, high, lower_end, high_end)


@inline
def _pair(first: float, second: float) -> Lanes:
    """Give each state the cost under its own quantiser."""
    return where_greater(_by_quantiser(lane_numbers()), 0, second, first)


@helper
def _last_worth_trying(work: Workspace, spectrum: Floats, block: Block, least: float) -> int:
    """Return the place in the scan of the last coefficient above a size, or 0."""
    start = scan_start(*sides(block))
    for count in range(block.width * block.height - 1, 0, -1):
        row, column = coefficient_at(work.scan, start + count)
        if abs(element(spectrum, row, column)) > least:
            return count
    return 0


@helper
def _quantise(
    work: Workspace,
    neighbours: Neighbours,
    spectrum: Floats,
    step: float,
    lambda_: float,
    block: Block,
) -> float:
    """Return the least change in error + λ × bits that some detail makes to a block.

    Set its extent and activity to match, and `work.levels` along the scan up to the extent.
    Contexts come from plainly rounded magnitudes, which all paths can share.
    """
    scan, scratch, weights = work.scan, work.scratch, work.meter.state.weights
    width, height = sides(block)
    last = _last_worth_trying(work, spectrum, block, np.sqrt(LEAST_DETAIL * lambda_))
    if last == 0:
        return NEVER
    begin_block(scan, width, height)
    start, lambda_ = scan_start(width, height), lambda_ / step**2
    costs = where_greater(lane_numbers(), 0, NEVER, 0)
    end_costs, end_counts, end_parities = splat(NEVER), splat(0), splat(0)
    energy = 0.0
    for count in range(1, last + 1):
        row, column = coefficient_at(scan, start + count)
        value = abs(element(spectrum, row, column)) * (1 / step)
        odds = splat(0)
        for context in level_contexts(scan, neighbours, block.contrast != 0, row, column):
            odds += load(weights, context, 0)
        _cost_decisions(odds * 2.0**-WEIGHT_BITS, scratch.bits)
        remember(scan, row, column, integer(0.5 * value + ROUNDING))
        first = _branches(work, count, value, 0, lambda_)
        second = _branches(work, count, value, 1, lambda_)

        even, odd = costs + _pair(first[2], second[2]), costs + _pair(first[3], second[3])
        ending = min(even, odd)
        end_costs += value**2  # a path that has ended drops this coefficient
        energy += value**2
        end_counts = where_greater(end_costs, ending, count, end_counts)
        end_parities = where_greater(
            end_costs, ending, where_greater(even, odd, 1, 0), end_parities
        )
        end_costs = min(ending, end_costs)

        even = _after_even(costs + _pair(first[0], second[0]))
        odd = _after_odd(costs + _pair(first[1], second[1]))
        store(scratch.parities, count, 0, where_greater(even, odd, 1, 0))
        costs = min(even, odd)

    best = -largest(0 - end_costs)
    places = (end_counts * STATES + lane_numbers()) * 2 + end_parities
    end = integer(largest(where_greater(end_costs, best, 0, places)))
    _trace_back(work, spectrum, block, end // (2 * STATES), end // 2 % STATES, end % 2)
    return (best - energy) * step**2


@inline
def _trace_back(
    work: Workspace, spectrum: Floats, block: Block, extent: int, state: int, parity: int
) -> None:
    """Follow the best path back from its last coefficient, which has this state and parity."""
    scratch = work.scratch
    width, height = sides(block)
    nonzero = 0
    for count in range(extent, 0, -1):
        row, column = coefficient_at(work.scan, scan_start(width, height) + count)
        magnitude = scratch.options[count, state & 1, parity]
        level = max(2 * magnitude - (state & 1), 0)
        work.levels[row, column] = level if element(spectrum, row, column) > 0 else -level
        nonzero += magnitude > 0
        parity = integer(element(scratch.parities, count - 1, state))
        state = _BEFORE[parity][state]
    block.extent = extent
    block.activity = activity_of(nonzero, width, height)
