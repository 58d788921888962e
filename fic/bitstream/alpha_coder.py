"""The context model of an alpha plane. `docs/format.md` states it for decoders.

A row may repeat an earlier row, and a flat stretch may continue the one above it. Any other sample
starts with its kind: the plane's lowest level, its highest, or between. A hard mask needs no more.
A level between is either a match (the sample that came after the same neighbours before, as in a
repeated glyph), or is coded against west + north − north-west, which suits a soft edge.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from fic.bitstream.counting_coder import (
    DIGITS,
    FIRST_CONTEXT,
    WINDOW_BYTES,
    CountingCoder,
    code_flag,
    code_nonzero,
    finish,
    is_at_end,
    new_reader,
    new_writer,
    written,
)
from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.signatures import Array1D
from fic.picture import Pixels

LOW, HIGH, BETWEEN = 0, 1, 2  # the kinds of level
RUN = 16  # samples
NEAR = 8  # levels from the lowest or the highest
HASH_BITS = 16
STREAKS = (1, 3, 16)  # a match is trusted one grade more from each of these on
TRUSTS, ACTIVITIES, SHAPES, ZONES = len(STREAKS) + 1, 12, 3**5, 6
BUSY = 3  # the activity from which slopes no longer matter
PATTERNS = 3**6 + 3**5 * len(STREAKS)
SURFACES = SHAPES + 9 * ACTIVITIES

#: Where each group of contexts starts.
REPEAT = FIRST_CONTEXT
SAME_SOURCE = REPEAT + 2
SOURCE = SAME_SOURCE + 1
FLAT_RUN = SOURCE + DIGITS
KIND = FLAT_RUN + 2 * TRUSTS
MATCH = KIND + 2 * ZONES * PATTERNS
EXACT = MATCH + TRUSTS * ACTIVITIES
RESIDUAL = EXACT + TRUSTS * SURFACES
CONTEXTS = RESIDUAL + 8 * SURFACES

_MATCHER = np.dtype([("distance", np.int64), ("streak", np.int64)])


class Plane(NamedTuple):
    samples: Array1D[np.uint8]  # row after row
    width: int
    low: int
    high: int
    sources: Array1D[np.int64]  # for each row, the earlier one that it repeats, or else itself
    seen: Array1D[np.int64]  # by the hash of some neighbours, the last sample that had them
    matcher: Annotated[
        Any, _MATCHER
    ]  # one record of _MATCHER: how far back the match is, and how long it has held


class Neighbours(NamedTuple):
    """The samples around the next one, by the points of the compass."""

    w: int
    n: int
    nw: int
    ne: int
    ww: int
    nn: int
    nww: int
    nnw: int


def write_plane(alpha: Pixels, low: int, high: int, room: int) -> bytes | None:
    """Code an (H, W) plane of levels from `low` to `high`. Return None if it needs more room."""
    firsts: dict[bytes, int] = {}
    plane = _new_plane(np.require(alpha, requirements=["C", "W"]), low, high)
    plane.sources[:] = [firsts.setdefault(row.tobytes(), y) for y, row in enumerate(alpha)]
    writer = new_writer(room, CONTEXTS)
    _code_plane(writer, plane)
    return written(writer)


def read_plane(stream: bytes, low: int, high: int, shape: tuple[int, int]) -> Pixels | None:
    """Return the plane, or None if the stream is damaged."""
    alpha, reader = np.zeros(shape, np.uint8), new_reader(stream, CONTEXTS)
    return alpha if _code_plane(reader, _new_plane(alpha, low, high)) else None


def _new_plane(alpha: Pixels, low: int, high: int) -> Plane:
    height, width = alpha.shape
    sources, seen = np.zeros(height, np.int64), np.zeros(1 << HASH_BITS, np.int64)
    matcher = np.array([(width, 0)], _MATCHER)[0]
    return Plane(alpha.reshape(-1), width, low, high, sources, seen, matcher)


@kernel("alpha")
def _code_plane(coder: CountingCoder, plane: Plane) -> bool:
    """Write a plane, or read into it. Return False if the stream is damaged.

    Repeated rows are copied as late as possible, so that a damaged stream of them costs nothing.
    """
    state, height = coder.state, len(plane.sources)
    source = filled = 0
    for y in range(height):
        wanted = plane.sources[y]
        if y and code_flag(coder, REPEAT + (source < y - 1), wanted < y):
            if not code_flag(coder, SAME_SOURCE, wanted == source):
                source += code_nonzero(coder, SOURCE, DIGITS, wanted - source)
            if not 0 <= source < y:
                return False
            plane.sources[y] = source
        else:
            if state.reading:
                _copy_repeats(plane, filled, y)
            _code_row(coder, plane, y)
            source, filled = y, y + 1
        if state.reading and state.position > len(coder.data) + WINDOW_BYTES:
            return False  # a few bytes must not cost the time of a whole plane
    if not state.reading:
        finish(coder)
    elif is_at_end(coder):
        _copy_repeats(plane, filled, height)
    else:
        return False
    return True


@helper
def _copy_repeats(plane: Plane, start: int, stop: int) -> None:
    """Fill in a run of rows from those that they repeat."""
    for y in range(start, stop):
        to, source = y * plane.width, plane.sources[y] * plane.width
        for x in range(plane.width):
            plane.samples[np.uint64(to + x)] = plane.samples[np.uint64(source + x)]


@helper
def _code_row(coder: CountingCoder, plane: Plane, y: int) -> None:
    x = 0
    while x < plane.width:
        if y and x % RUN == 0 and x + RUN <= plane.width and _code_run(coder, plane, x, y):
            x += RUN
        else:
            _code_sample(coder, plane, x, y)
            x += 1


@inline
def _code_run(coder: CountingCoder, plane: Plane, x: int, y: int) -> bool:
    """Under RUN samples of one level, code whether the next RUN have that level too."""
    samples, at = plane.samples, y * plane.width + x
    level = samples[at - 1 if x else at - plane.width]
    if not _is_run(samples, at - plane.width, level):
        return False
    distance = plane.matcher.distance
    foreseen = RUN <= distance <= at and _is_run(samples, at - distance, level)
    context = FLAT_RUN + 2 * _trust(plane) + foreseen
    if not code_flag(coder, context, _is_run(samples, at, level)):
        return False
    if coder.state.reading:
        for index in range(at, at + RUN):
            samples[index] = level
    return True


@inline
def _is_run(samples: Pixels, start: int, level: int) -> bool:
    differences = 0
    for index in range(RUN):
        differences |= samples[np.uint64(start + index)] ^ level
    return differences == 0


@inline
def _code_sample(coder: CountingCoder, plane: Plane, x: int, y: int) -> None:
    at, matcher = y * plane.width + x, plane.matcher
    near, value = _neighbours(plane, x, y), integer(plane.samples[at])
    flat = near.w == near.n == near.nw == near.ne
    if not flat:
        slot = _hash(near)
        if matcher.streak == 0 and plane.seen[slot]:
            matcher.distance = at - plane.seen[slot]
        plane.seen[slot] = at
    match = integer(plane.samples[at - matcher.distance]) if at >= matcher.distance else near.n

    kind = _code_kind(coder, plane, near, match, _kind(plane, value))
    if kind == BETWEEN:
        value = _code_level(coder, plane, near, match, value)
    else:
        value = plane.low if kind == LOW else plane.high
    if coder.state.reading:
        plane.samples[at] = value
    matcher.streak = matcher.streak + (not flat) if value == match else 0


@inline
def _neighbours(plane: Plane, x: int, y: int) -> Neighbours:
    """Gather the neighbours. A nearer one takes the place of any that is outside the plane."""
    samples, width = plane.samples, plane.width
    at = y * width + x
    n = integer(samples[at - width]) if y else integer(samples[at - 1]) if x else plane.low
    w = integer(samples[at - 1]) if x else n
    nw = integer(samples[at - width - 1]) if x and y else n
    ne = integer(samples[at - width + 1]) if y and x + 1 < width else n
    ww = integer(samples[at - 2]) if x > 1 else w
    nn = integer(samples[at - 2 * width]) if y > 1 else n
    nww = integer(samples[at - width - 2]) if x > 1 and y else nw
    nnw = integer(samples[at - 2 * width - 1]) if x and y > 1 else nw
    return Neighbours(w, n, nw, ne, ww, nn, nww, nnw)


@inline
def _hash(near: Neighbours) -> int:
    """Mix six neighbours by multiplying modulo 2³², and keep the top bits."""
    key = (near.w << 24 | near.n << 16 | near.nw << 8 | near.ne) + (near.ww << 8 | near.nn) * 40503
    return (key * 0x1E3779B1 & 0xFFFFFFFF) >> (32 - HASH_BITS)


@inline
def _trust(plane: Plane) -> int:
    streak = plane.matcher.streak
    return integer(streak >= STREAKS[0]) + (streak >= STREAKS[1]) + (streak >= STREAKS[2])


@inline
def _kind(plane: Plane, level: int) -> int:
    return LOW if level == plane.low else HIGH if level == plane.high else BETWEEN


@inline
def _code_kind(coder: CountingCoder, plane: Plane, near: Neighbours, match: int, kind: int) -> int:
    """Code a sample's kind, given those of its neighbours and of a match that is holding."""
    west, north, trust = _kind(plane, near.w), _kind(plane, near.n), _trust(plane)
    pattern = ((west * 3 + north) * 3 + _kind(plane, near.nw)) * 3 + _kind(plane, near.ne)
    if trust:
        pattern = 3**6 + (pattern * 3 + _kind(plane, match)) * len(STREAKS) + trust - 1
    else:
        pattern = (pattern * 3 + _kind(plane, near.ww)) * 3 + _kind(plane, near.nn)
    zone = 0
    if west == BETWEEN or north == BETWEEN:
        guess = near.w + near.n - near.nw
        zone = 1 + (guess > plane.low) + (guess > plane.low + NEAR)
        zone += (guess >= plane.high - NEAR) + integer(guess >= plane.high)
    context = KIND + 2 * (zone * PATTERNS + pattern)
    if code_flag(coder, context, kind == west):
        return west
    return (west + (1 if code_flag(coder, context + 1, kind == (west + 1) % 3) else 2)) % 3


@inline
def _code_level(
    coder: CountingCoder, plane: Plane, near: Neighbours, match: int, value: int
) -> int:
    """Code a level that lies between the lowest and the highest."""
    guess = min(max(near.w + near.n - near.nw, plane.low + 1), plane.high - 1)
    (activity, surface), trust = _surface(near), _trust(plane)
    is_worth_asking = trust > 1 or activity > (2 if trust else 4)
    if (
        is_worth_asking
        and match != guess
        and _kind(plane, match) == BETWEEN
        and code_flag(coder, MATCH + trust * ACTIVITIES + activity, value == match)
    ):
        return match
    if code_flag(coder, EXACT + surface * TRUSTS + trust * (match == guess), value == guess):
        return guess
    return (guess + code_nonzero(coder, RESIDUAL + 8 * surface, 8, value - guess)) & 255


@inline
def _surface(near: Neighbours) -> tuple[int, int]:
    """Return how far the neighbours are from lying in a plane, in bits, and a class of shape."""
    along, down = near.n - near.nw, near.w - near.nw
    bend_above = near.ne - near.n - along
    bend_along, bend_down = near.w - near.ww - along, near.n - near.nn - down
    miss_west, miss_north = down - near.ww + near.nww, along - near.nn + near.nnw
    roughness = abs(bend_above) + abs(miss_west) + abs(miss_north)
    roughness += (abs(bend_along) + abs(bend_down)) >> 1
    activity = 0
    while roughness >> activity:
        activity += 1
    if activity >= BUSY:
        return activity, SHAPES + (activity * 3 + _sign(miss_west)) * 3 + _sign(miss_north)
    slopes = _sign(along) * 3 + _sign(down)
    bends = (_sign(bend_above) * 3 + _sign(bend_along)) * 3 + _sign(bend_down)
    return activity, slopes * 27 + bends


@inline
def _sign(value: int) -> int:
    """Return 0, 1 or 2 for a value below, at or above 0."""
    return min(max(value, -1), 1) + 1
