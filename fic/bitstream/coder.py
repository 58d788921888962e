"""Adaptive binary arithmetic coding.

A decision's log odds are the sum of one weight from each of its contexts. After the decision,
each of those weights takes a small step towards it: online logistic regression, in integers.

One function serves to read, to write and to measure. It takes the value to write, which a reader
ignores, and returns the value that is in the stream. So the syntax is written down only once.
"""

from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.contexts import COLUMNS, WEIGHT_BITS, Model
from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import aligned_zeros

#: MEASURE only counts bits. LEARN also moves the weights, as writing would. READ alone counts
#: none, which saves time; AUDIT reads and counts.
READ, AUDIT, WRITE, LEARN, MEASURE = range(5)

PROBABILITY_BITS = 16
CERTAIN = 1 << PROBABILITY_BITS
ODDS_BITS = 6  # log odds are looked up in steps of 1/64 ...
ODDS_LIMIT = 10 << ODDS_BITS  # ... from −10 to 10
RATE_BITS = 12  # learning rates have this many bits after the point
WINDOW_BYTES = 4
FULL_SPAN = 1 << 32
LEAST_SPAN = 1 << 24
#: A number is coded as a class, then as raw bits. Class n starts at CLASS_STARTS[n].
CLASS_STARTS = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512)
CLASS_BITS = (0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 7, 8, 15)

Contexts: TypeAlias = tuple[int, ...]  # rows of the weights

STATE = np.dtype(
    [
        ("probability", np.int32, 2 * ODDS_LIMIT + 1),  # of a 1, by log odds
        ("cost", np.float32, 2 * ODDS_LIMIT + 1),  # of a 1, in bits
        ("action", np.int64),
        ("low", np.int64),  # writing: the interval's start; reading: the distance from there
        ("span", np.int64),
        ("position", np.int64),  # of the next byte
        ("bits", np.float64),  # the information coded so far
    ],
    align=True,
)


class Coder(NamedTuple):
    state: Annotated[Any, STATE]
    data: Array1D[np.uint8]
    weights: NDArray[np.int32]
    rates: Array1D[np.uint16]


def _logistic_table() -> NDArray[np.int64]:
    """Tabulate CERTAIN ÷ (1 + exp(−log odds)) in integers, so that every machine agrees."""
    odds_against, upper = FULL_SPAN, []
    for _ in range(ODDS_LIMIT + 1):
        upper.append(CERTAIN * FULL_SPAN // (FULL_SPAN + odds_against))
        odds_against = odds_against * 64520 >> 16  # exp(−1/64)
    return np.array([CERTAIN - p for p in upper[:0:-1]] + upper)


_PROBABILITY = _logistic_table()
_COST = -np.log2(_PROBABILITY / CERTAIN)


def new_coder(action: int, model: Model, data: NDArray[np.uint8] | None = None) -> Coder:
    """Start a coder that reads `data`, writes into it, or only counts bits.

    Unless it only measures, it changes the model's weights in place.
    """
    data = np.zeros(0, np.uint8) if data is None else data
    state = aligned_zeros((1,), STATE)[0]
    state["probability"], state["cost"] = _PROBABILITY, _COST
    state["action"], state["span"] = action, FULL_SPAN
    if action <= AUDIT:
        state["low"] = int.from_bytes(data[:WINDOW_BYTES].tobytes().ljust(WINDOW_BYTES, b"\0"))
        state["position"] = WINDOW_BYTES
    return Coder(state, data, *model)


@inline
def take_bits(coder: Coder) -> float:
    """Return the information that was coded since the last call."""
    bits = coder.state.bits
    coder.state.bits = 0
    return bits


@inline
def _shift_out(coder: Coder) -> None:
    """Write the top byte of the interval's start, and carry into the bytes before it."""
    state, data = coder.state, coder.data
    if state.position < len(data):  # the caller sees an overflow from the position
        carry, at = state.low >> 32, state.position
        data[at] = state.low >> 24 & 255
        while carry:
            at -= 1
            carry = (data[at] + 1) >> 8
            data[at] += 1
    state.low = (state.low & (LEAST_SPAN - 1)) << 8


@inline
def _narrow(state: Any, bound: int, bit: int) -> int:
    """Keep the span below a bound for a 1, and the rest for a 0. Return how much lies before it.

    It has no branch, which the processor would often mispredict.
    """
    skipped = bound & (bit - 1)
    state.span = (bound & -bit) + ((state.span - bound) & (bit - 1))
    return skipped


@helper
def _write(coder: Coder, probability: int, bit: int) -> None:
    """Write one decision, given the probability of a 1."""
    state = coder.state
    state.low += _narrow(state, (state.span >> PROBABILITY_BITS) * probability, bit)
    while state.span < LEAST_SPAN:
        _shift_out(coder)
        state.position += 1
        state.span <<= 8


@inline
def _read(coder: Coder, probability: int) -> int:
    """Read one decision, given the probability of a 1."""
    state, data = coder.state, coder.data
    bound = (state.span >> PROBABILITY_BITS) * probability
    bit = integer(state.low < bound)
    state.low -= _narrow(state, bound, bit)
    while state.span < LEAST_SPAN:
        byte = data[np.uint64(state.position)] if state.position < len(data) else 0
        state.low, state.span = state.low << 8 | byte, state.span << 8
        state.position += 1
    return bit


@kernel("encode")
def finish(coder: Coder) -> None:
    """End a written stream with one byte, which readers follow with zeros."""
    coder.state.low += LEAST_SPAN - 1
    _shift_out(coder)
    coder.state.position += 1


@inline
def code_bit(coder: Coder, contexts: Contexts, column: int, bit: int) -> int:
    """Code one decision, 0 or 1."""
    state, at = coder.state, np.uint64(column)
    odds = 1 << (WEIGHT_BITS - ODDS_BITS - 1)
    for row in contexts:
        odds += coder.weights[np.uint64(row), at]
    odds = min(max(odds >> (WEIGHT_BITS - ODDS_BITS), -ODDS_LIMIT), ODDS_LIMIT)
    if state.action != MEASURE:
        probability = integer(state.probability[np.uint64(ODDS_LIMIT + odds)])
        if state.action <= AUDIT:
            bit = _read(coder, probability)
        elif state.action == WRITE:
            _write(coder, probability, bit)
        error = (bit << PROBABILITY_BITS) - probability
        for row in contexts:
            change = error * integer(coder.rates[np.uint64(row)]) + (1 << (RATE_BITS - 1))
            coder.weights[np.uint64(row), at] += change >> RATE_BITS
    if state.action != READ:
        state.bits += state.cost[np.uint64(ODDS_LIMIT + odds * (2 * bit - 1))]
    return bit


@helper
def code_flag(coder: Coder, contexts: Contexts, column: int, flag: bool) -> bool:
    """Code a yes or no, as a call: inlining `code_bit` everywhere would compile slowly."""
    return code_bit(coder, contexts, column, integer(flag)) == 1


@helper
def code_raw(coder: Coder, count: int, value: int) -> int:
    """Code the lowest `count` bits of a value at even odds, the highest first."""
    coder.state.bits += count
    if coder.state.action >= LEARN:
        return value
    coded = 0
    for shift in range(count - 1, -1, -1):
        bit = value >> shift & 1
        if coder.state.action <= AUDIT:
            bit = _read(coder, CERTAIN // 2)
        else:
            _write(coder, CERTAIN // 2, bit)
        coded = coded << 1 | bit
    return coded


@helper
def code_choice(coder: Coder, contexts: Contexts, count: int, value: int) -> int:
    """Code a value below `count` in unary: column n says whether it is above n."""
    coded = 0
    while coded < count - 1 and code_bit(coder, contexts, coded, integer(value > coded)):
        coded += 1
    return coded


@helper
def code_tree(coder: Coder, contexts: Contexts, count: int, value: int) -> int:
    """Code up to four bits, the highest first. The column is 1 followed by the bits so far."""
    node = 1
    for shift in range(count - 1, -1, -1):
        node = 2 * node + code_bit(coder, contexts, node, value >> shift & 1)
    return node - (1 << count)


@helper
def code_number(coder: Coder, contexts: Contexts, value: int) -> int:
    """Code a value from 0 to 33279. The last column is left for a sign."""
    group = 0
    while group < len(CLASS_STARTS) - 1 and value >= CLASS_STARTS[group + 1]:
        group += 1
    group = code_choice(coder, contexts, len(CLASS_STARTS), group)
    return CLASS_STARTS[group] + code_raw(coder, CLASS_BITS[group], value - CLASS_STARTS[group])


@helper
def code_signed(coder: Coder, contexts: Contexts, value: int) -> int:
    """Code a magnitude, and then a sign unless it is 0."""
    magnitude = code_number(coder, contexts, abs(value))
    if magnitude and code_flag(coder, contexts, COLUMNS - 1, value < 0):
        return -magnitude
    return magnitude
