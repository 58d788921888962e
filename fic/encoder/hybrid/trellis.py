"""Quantise a block's detail: a Viterbi search for the least error + λ × bits.

Each lane of a vector follows one state of the code in `fic.bitstream.detail`. Errors are counted
in squared detail steps.
"""

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.contexts import WEIGHT_BITS
from fic.bitstream.detail import (
    IS_LAST,
    STATES,
    TOP_MAGNITUDE,
    UNARY_MAGNITUDES,
    activity_of,
    begin_block,
    level_contexts,
    next_state,
    place_at,
    remember,
    scan_start,
)
from fic.bitstream.neighbours import Neighbours
from fic.encoder.hybrid.workspace import LEAST_DETAIL, Workspace
from fic.encoder.search.workspace import NEVER
from fic.kernels.bits import half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import (
    LANES,
    Lanes,
    element,
    lane_numbers,
    largest,
    load,
    permutation,
    splat,
    store,
    where_greater,
)
from fic.model.code import Block, Floats, sides

ROUNDING = 0.49  # of the magnitudes that make the contexts
#: The rows of `scratch.bits`: what a no and a yes cost in each column.
NO, YES = 0, 1

#: The state from which a magnitude of each parity leads to each state.
_BEFORE = tuple(
    tuple(sorted(range(STATES), key=lambda state: next_state(state, parity))) for parity in (0, 1)
)
_after_even, _after_odd = permutation(_BEFORE[0]), permutation(_BEFORE[1])
_by_quantiser = permutation([state & 1 for state in range(STATES)])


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


@inline
def _end_worth_trying(work: Workspace, block: Block, least: float) -> int:
    """Return where along the scan the coefficients above a size end."""
    (width, height), spectrum = sides(block), work.scratch.spectrum
    farthest = splat(-1)  # the scan goes by row × width + column × height
    for column in range(0, width, LANES):
        across = (lane_numbers() + column) * height
        for row in range(height):
            size = abs(load(spectrum, row, column))
            farthest = max(farthest, where_greater(size, least, across + row * width, -1))
    diagonal, start = largest(farthest), scan_start(width, height)
    low, high = 0, width * height
    while low < high:
        middle = (low + high) >> 1
        row, column = place_at(work.scan, start + middle)
        low, high = (
            (low, middle) if row * width + column * height > diagonal else (middle + 1, high)
        )
    while low and abs(element(spectrum, *place_at(work.scan, start + low - 1))) <= least:
        low -= 1
    return low


@helper
def quantise(
    work: Workspace,
    weights: NDArray[np.int32],
    neighbours: Neighbours,
    step: float,
    lambda_: float,
    block: Block,
) -> float:
    """Return the least change in error + λ × bits that some detail makes to `scratch.spectrum`.

    Set the block's extent and activity, and `scratch.levels`, to match. Contexts come from plainly
    rounded magnitudes, which all paths can share.
    """
    scan, scratch, spectrum = work.scan, work.scratch, work.scratch.spectrum
    last = _end_worth_trying(work, block, np.sqrt(LEAST_DETAIL * lambda_))
    if last == 0:
        return NEVER
    begin_block(scan, neighbours, block)
    start, lambda_ = scan_start(*sides(block)), lambda_ / step**2
    costs = where_greater(lane_numbers(), 0, NEVER, 0)
    end_costs, end_counts, end_parities = splat(NEVER), splat(0), splat(0)
    energy = 0.0
    for count in range(last):
        row, column = place_at(scan, start + count)
        value = abs(element(spectrum, row, column)) * (1 / step)
        odds = splat(0)
        for context in level_contexts(scan, start + count):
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
    _trace_back(work, block, end // (2 * STATES) + 1, end // 2 % STATES, end % 2)
    return (best - energy) * step**2


@inline
def _trace_back(work: Workspace, block: Block, extent: int, state: int, parity: int) -> None:
    """Follow the best path back from its last coefficient, which has this state and parity."""
    scratch = work.scratch
    width, height = sides(block)
    nonzero = 0
    for column in range(0, width, LANES):
        for row in range(height):
            store(scratch.levels, row, column, 0)
    for count in range(extent - 1, -1, -1):
        row, column = place_at(work.scan, scan_start(width, height) + count)
        magnitude = scratch.options[count, state & 1, parity]
        level = max(2 * magnitude - (state & 1), 0)
        scratch.levels[row, column] = (
            level if element(scratch.spectrum, row, column) > 0 else -level
        )
        nonzero += magnitude > 0
        parity = integer(element(scratch.parities, max(count - 1, 0), state))
        state = _BEFORE[parity][state]
    block.extent = extent
    block.activity = activity_of(nonzero, width, height)
