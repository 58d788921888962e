"""Quantise a block's detail: a Viterbi search for the least error + λ × bits.

Each lane of a vector follows one state of the code in `fic.bitstream.detail`. A *value* is the size
of a coefficient in detail steps. Costs are in squared steps, and count from that of dropping every
coefficient.
"""

import numpy as np

from fic.bitstream.coder import ODDS_BITS, ODDS_LIMIT, Coder, Contexts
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
from fic.encoder.hybrid.effort import Effort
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

#: All paths share their contexts, which come from a guess at each magnitude: half the value plus
#: ROUNDING, less RARITY for each bit (up to MOST_RARE) by which a 0 is cheaper than anything else.
ROUNDING, RARITY, MOST_RARE = 0.72, 0.13, 4.0
#: The constants of `_context_bits`.
ALONE, EXPECTED, MOST_EXPECTED, FOLLOWED = 0.25, 0.8, 1.5, 0.6
#: With all shortcuts, a value below this is always 0.
NEGLIGIBLE = 0.3
#: The rough bits of a coefficient near the end, and with all shortcuts those of a 0 on the way.
LATE_BITS, ZERO_BITS = 5, 0.1
#: Coefficients that save this many bits in all are worth the zeros before them.
SURE_BITS = 3
#: `scratch.options` has the best even magnitude, the best odd one, and the best for a block's last.
EVEN, ODD, LAST = range(3)

#: The state from which a magnitude of each parity leads to each state.
_BEFORE = np.argsort([[next_state(state, parity) for state in range(STATES)] for parity in (0, 1)])
_after_even = permutation(_BEFORE[EVEN].tolist())
_odd_for_even = permutation([state ^ next_state(0, ODD) for state in range(STATES)])
_by_quantiser = permutation((_BEFORE[EVEN] & 1).tolist())

Bits = tuple[float, float]  # of a no, and of a yes


@inline
def _bits(meter: Coder, contexts: Contexts, column: int) -> Bits:
    """Measure both answers to a decision, in half the time of `code_bit` for each."""
    odds = 1 << (WEIGHT_BITS - ODDS_BITS - 1)
    for row in contexts:
        odds += meter.weights[np.uint64(row), np.uint64(column)]
    odds = min(max(odds >> (WEIGHT_BITS - ODDS_BITS), -ODDS_LIMIT), ODDS_LIMIT)
    cost = meter.state.cost
    return cost[np.uint64(ODDS_LIMIT - odds)], cost[np.uint64(ODDS_LIMIT + odds)]


@inline
def _context_bits(
    spectrum: Floats, block: Block, row: int, column: int, step: float, zero_bits: float
) -> float:
    """Guess what a coefficient other than 0 adds to the bits of later ones.

    It makes the coder expect more like it. That is a saving if the coefficients to its right and
    below are large. Otherwise it is a loss, and more so where a 0 takes many `zero_bits` already.
    """
    right = element(spectrum, row, min(column + 1, block.width - 1))
    below = element(spectrum, min(row + 1, block.height - 1), column)
    large = 0.0
    for value in abs(right), abs(below):
        large += min(max(value * (1 / step) - 0.5, 0.0), 1.0)
    return ALONE + EXPECTED * min(zero_bits, MOST_EXPECTED) - FOLLOWED * large


@inline
def _branches(
    work: Workspace,
    meter: Coder,
    contexts: Contexts,
    count: int,
    quantiser: int,
    value: float,
    lambda_: float,
    known: tuple[Bits, Bits, Bits, float],
) -> tuple[float, float, float]:
    """Weigh the two magnitudes either side of a value, and note them in `scratch.options`.

    Return the costs by EVEN, ODD and LAST. `known` has the bits of "is above 0", those of "is the
    last" after a magnitude of 1 and after a larger one, and the further bits of any but 0.
    """
    (no, yes), after_one, after_more, further = known
    low, climb = min(integer((value + quantiser) * 0.5), TOP_MAGNITUDE - 1), 0.0
    for magnitude in range(1, min(low, UNARY_MAGNITUDES - 1) + 1):
        climb += yes
        no, yes = _bits(meter, contexts, 2 * magnitude + quantiser)
    if low < UNARY_MAGNITUDES - 1:
        low_bits = climb + no
        high_bits = climb + yes + _bits(meter, contexts, 2 * low + 2 + quantiser)[0]
    else:  # a rough count will do: the two magnitudes cost nearly the same
        low_bits = climb + yes + 1 + 0.8 * half_octaves(low + 1 - UNARY_MAGNITUDES)
        high_bits = low_bits + 0.2

    level, is_last = 2 * low + 2 - quantiser, after_more if low else after_one
    high = level * (level - 2 * value) + lambda_ * (high_bits + further)
    high, high_end = high + lambda_ * is_last[0], high + lambda_ * is_last[1]
    lower, lower_end = lambda_ * low_bits, NEVER
    if low:
        level, is_last = level - 2, after_more if low > 1 else after_one
        lower += level * (level - 2 * value) + lambda_ * further
        lower, lower_end = lower + lambda_ * is_last[0], lower + lambda_ * is_last[1]
    options, at = work.scratch.options, np.uint64(count)
    options[at, quantiser, EVEN], options[at, quantiser, ODD] = low + (low & 1), low | 1
    options[at, quantiser, LAST] = low + (high_end < lower_end)
    end = min(high_end, lower_end)
    return (high, lower, end) if low & 1 else (lower, high, end)


@inline
def _pair(first: float, second: float) -> Lanes:
    """Give each state the cost under the quantiser of the states that lead to it."""
    return where_greater(_by_quantiser(lane_numbers()), 0, second, first)


@inline
def _end_of_large(work: Workspace, block: Block, least: float) -> int:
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


@inline
def _end_worth_trying(work: Workspace, block: Block, lambda_: float, zero_bits: float) -> int:
    """Return where the scan may stop: a few late coefficients do not pay for a long run of 0."""
    end, saving = _end_of_large(work, block, np.sqrt(LEAST_DETAIL * lambda_)), 0.0
    start = scan_start(*sides(block))
    for count in range(end - 1 if zero_bits else -1, -1, -1):
        size = element(work.scratch.spectrum, *place_at(work.scan, start + count))
        saving += max(size * size * (1 / lambda_) - LATE_BITS, -zero_bits)
        if saving > SURE_BITS:
            break
        if saving <= 0:
            end, saving = count, 0.0
    return end


@helper
def quantise(
    work: Workspace,
    effort: Effort,
    meter: Coder,
    neighbours: Neighbours,
    step: float,
    lambda_: float,
    block: Block,
    to_beat: float,
) -> float:
    """Return the least change in error + λ × bits that some detail makes to `scratch.spectrum`.

    Set the block's extent and activity, and `scratch.levels`, to match. Further passes are made
    only while the change is below `to_beat`.
    """
    end, cost = _end_worth_trying(work, block, lambda_, ZERO_BITS * effort.shortcuts), NEVER
    negligible = NEGLIGIBLE * effort.shortcuts
    for done in range(effort.passes if end else 0):
        begin_block(work.scan, neighbours, block)
        cost = _search(work, meter, block, end, step, lambda_ / step**2, negligible, done)
        cost *= step**2
        if cost >= to_beat:
            break
    return cost


@inline
def _search(
    work: Workspace,
    meter: Coder,
    block: Block,
    end: int,
    step: float,
    lambda_: float,
    negligible: float,
    passes_done: int,
) -> float:
    """Find the best path through the first `end` coefficients, and return its cost."""
    scan, scratch, start = work.scan, work.scratch, scan_start(*sides(block))
    costs = where_greater(lane_numbers(), 0, NEVER, 0)  # a block starts in state 0
    end_costs, end_counts = splat(NEVER), splat(0)  # of the best path that has ended
    for count in range(end):
        row, column = place_at(scan, start + count)
        value = abs(element(scratch.spectrum, row, column)) * (1 / step)
        contexts = level_contexts(scan, start + count)
        first, second = _bits(meter, contexts, 0), _bits(meter, contexts, 1)
        rarity = RARITY * min(max(second[1] - second[0], 0.0), MOST_RARE)
        guess = integer(0.5 * value + ROUNDING - rarity)
        if passes_done:
            guess = (abs(element(scratch.levels, row, column)) + 1) >> 1
        remember(scan, row, column, guess)
        costs = _after_even(costs)
        if value < negligible and count + 1 < end:
            costs += _pair(lambda_ * first[0], lambda_ * second[0])
            store(scratch.parities, count, 0, 0)
            at = np.uint64(count)
            scratch.options[at, 0, EVEN] = scratch.options[at, 1, EVEN] = 0
            continue

        later = _context_bits(scratch.spectrum, block, row, column, step, first[0])
        costs -= lambda_ * later * (guess > 0)  # the contexts count the guess's effect already
        one = _bits(meter, contexts, IS_LAST)
        more = _bits(meter, contexts, IS_LAST + 1) if value >= 1 else one
        further = 1 + later  # with the sign
        a = _branches(work, meter, contexts, count, 0, value, lambda_, (first, one, more, further))
        b = _branches(work, meter, contexts, count, 1, value, lambda_, (second, one, more, further))
        ending = costs + _pair(a[LAST], b[LAST])
        end_counts = where_greater(end_costs, ending, count, end_counts)
        end_costs = min(ending, end_costs)
        even, odd = costs + _pair(a[EVEN], b[EVEN]), _odd_for_even(costs) + _pair(a[ODD], b[ODD])
        store(scratch.parities, count, 0, even - odd)  # above 0 where the odd magnitude wins
        costs = min(even, odd)

    best = -largest(0 - end_costs)
    last = integer(largest(where_greater(end_costs, best, 0, end_counts * STATES + lane_numbers())))
    _trace_back(work, block, last // STATES + 1, _BEFORE[EVEN, last % STATES])
    return best


@inline
def _trace_back(work: Workspace, block: Block, extent: int, state: int) -> None:
    """Follow the best path back from its last coefficient, which is coded in some state."""
    scratch, (width, height) = work.scratch, sides(block)
    nonzero, option = 0, LAST
    for column in range(0, width, LANES):
        for row in range(height):
            store(scratch.levels, row, column, 0)
    for count in range(extent - 1, -1, -1):
        magnitude = scratch.options[np.uint64(count), state & 1, np.uint64(option)]
        if magnitude:
            row, column = place_at(work.scan, scan_start(width, height) + count)
            sign = 1 if element(scratch.spectrum, row, column) > 0 else -1
            scratch.levels[row, column] = sign * (2 * magnitude - (state & 1))
            nonzero += 1
        option = integer(element(scratch.parities, max(count - 1, 0), state) > 0)
        state = _BEFORE[np.uint64(option), np.uint64(state)]
    block.extent = extent
    block.activity = activity_of(nonzero, width, height)
