"""Binary arithmetic coding in which each context counts its zeros and ones.

Counts need no priors and learn from the first decision, which suits alpha planes: they differ
widely, and most are small. As in `coder`, one function both reads and writes: it takes the value
to write, which a reader ignores, and returns the value that is in the stream.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import helper, integer
from fic.kernels.signatures import Array1D

PROBABILITY_BITS = 16
WINDOW_BYTES = 4
FULL_SPAN = 1 << 32
LEAST_SPAN = 1 << 24
#: Both counts are halved when their sum or the lesser one reaches its limit.
TOTAL_LIMIT, LESSER_LIMIT = 1 << 14, 128
#: A number has at most this many binary digits, and its context is this many pairs of counts.
DIGITS = 32
#: The contexts of all numbers' lower digits come first. The caller's own start here.
FIRST_CONTEXT = (DIGITS + 1) * DIGITS

_STATE = np.dtype([(name, np.int64) for name in ("reading", "low", "span", "position")])


class CountingCoder(NamedTuple):
    state: Annotated[Any, _STATE]  # one record of _STATE. `low` is as in `coder`
    data: Array1D[np.uint8]
    counts: NDArray[np.int32]  # (contexts, 2)


def new_reader(stream: bytes, contexts: int) -> CountingCoder:
    low = int.from_bytes(stream[:WINDOW_BYTES].ljust(WINDOW_BYTES, b"\0"))
    state = np.array([(True, low, FULL_SPAN, WINDOW_BYTES)], _STATE)[0]
    data = np.frombuffer(bytearray(stream), np.uint8)
    return CountingCoder(state, data, np.zeros((contexts, 2), np.int32))


def new_writer(room: int, contexts: int) -> CountingCoder:
    state = np.array([(False, 0, FULL_SPAN, 0)], _STATE)[0]
    return CountingCoder(state, np.zeros(room, np.uint8), np.zeros((contexts, 2), np.int32))


@helper
def is_at_end(reader: CountingCoder) -> bool:
    """Whether a reader has come exactly as far as the writer did."""
    return reader.state["position"] == len(reader.data) + WINDOW_BYTES - 1


def written(writer: CountingCoder) -> bytes | None:
    """Return a writer's stream after `finish`, or None if it had too little room."""
    length = writer.state["position"]
    return writer.data[:length].tobytes() if length <= len(writer.data) else None


@helper
def _shift(coder: CountingCoder) -> None:
    """Take a byte in, or put one out and carry into those before it."""
    state, data, _ = coder
    at = state.position
    state.position += 1
    state.span <<= 8
    if state.reading:
        state.low = state.low << 8 | (data[at] if at < len(data) else 0)
        return
    if at < len(data):
        data[at] = state.low >> 24 & 255
        carry = state.low >> 32
        while carry:
            at -= 1
            carry = (data[at] + 1) >> 8
            data[at] += 1
    state.low = (state.low & (LEAST_SPAN - 1)) << 8


@helper
def finish(writer: CountingCoder) -> None:
    """End the stream with one byte, which readers follow with zeros."""
    writer.state.low += LEAST_SPAN - 1
    _shift(writer)


@helper
def code_flag(coder: CountingCoder, context: int, flag: bool) -> bool:
    """Code a yes or no. Its chance is (ones + ⅓) ÷ (zeros + ones + ⅔)."""
    state, _, counts = coder
    zeros, ones = integer(counts[context, 0]), integer(counts[context, 1])
    chance = np.uint32((3 * ones + 1) << PROBABILITY_BITS) // np.uint32(3 * (zeros + ones) + 2)
    bound = (state.span >> PROBABILITY_BITS) * integer(chance)
    if state.reading:
        flag = state.low < bound
    if flag:
        state.span = bound
        ones += 1
    else:
        state.low += -bound if state.reading else bound
        state.span -= bound
        zeros += 1
    if zeros + ones == TOTAL_LIMIT or min(zeros, ones) == LESSER_LIMIT:
        zeros, ones = (zeros + 1) >> 1, (ones + 1) >> 1
    counts[context, 0], counts[context, 1] = zeros, ones
    while state.span < LEAST_SPAN:
        _shift(coder)
    return flag


@helper
def code_nonzero(coder: CountingCoder, context: int, most_digits: int, value: int) -> int:
    """Code a sign, a count of binary digits in unary, and the digits below the highest."""
    negative = code_flag(coder, context, value < 0)
    digits = 1
    while digits < most_digits and code_flag(coder, context + digits, abs(value) >> digits > 0):
        digits += 1
    magnitude = 1
    for place in range(digits - 2, -1, -1):
        digit = code_flag(coder, digits * DIGITS + place, abs(value) >> place & 1 == 1)
        magnitude = 2 * magnitude + digit
    return -magnitude if negative else magnitude
