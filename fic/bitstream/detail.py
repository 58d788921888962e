"""The syntax of a block's detail: trellis-coded DCT coefficients, lowest frequencies first.

Two quantisers take turns. With magnitude m, the first gives 2m detail steps and the second
2m − 1, or 0 for 0. A state machine, driven by the parity of each magnitude, picks the next one.
An encoder that looks ahead gets the fine step's error for close to the coarse step's bits.
"""

import functools
import itertools
from typing import Annotated, Any, TypeAlias

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import (
    Coder,
    Contexts,
    code_bit,
    code_choice,
    code_number,
    code_raw,
    code_signed,
)
from fic.bitstream.contexts import row1, row2, row3
from fic.bitstream.neighbours import (
    NO_INTRA_MODE,
    Neighbours,
    Partition,
    area_of,
    class_of,
    intra_mode_of,
)
from fic.kernels.bits import bit_length, half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import LANES, element, store
from fic.model.code import DST_XY, LARGEST_SIDE, TOP_SCALE, Block, Levels, sides

STATES = 16
UNARY_MAGNITUDES = 7  # column 2n + quantiser says whether a magnitude is above n
IS_LAST = 2 * UNARY_MAGNITUDES  # the column after a magnitude of 1; the next, after a larger one
TOP_MAGNITUDE = 16383
RIM = 2  # zeros around the magnitudes, so that every coefficient has all its neighbours
ONE = 256  # a magnitude of 1, in the running averages
ACTIVITY_AREA = 256  # pixels

#: A coefficient's row and column, and what they add to the rows of its contexts.
_PLACE = np.dtype(
    [(name, np.uint8) for name in ("row", "column", "place", "frequency", "high", "band", "side")]
    + [("spare", np.uint8)]
)
SCAN = np.dtype(
    [
        ("order", _PLACE, 4 * LARGEST_SIDE**2),  # in coding order, shape after shape
        ("magnitudes", np.int16, (RIM + LARGEST_SIDE, RIM + LARGEST_SIDE + LANES)),
        # Running averages of the magnitudes in each row, in each column and along the scan.
        ("in_row", np.int32, LARGEST_SIDE),
        ("in_column", np.int32, LARGEST_SIDE),
        ("recent", np.int64),
        # The block's first row in each group that also depends on the place.
        *((name, np.int64) for name in ("frequency", "around", "transform", "collocated")),
    ],
    align=True,
)
Scan: TypeAlias = Annotated[Any, SCAN]


@inline
def scan_start(width: int, height: int) -> int:
    """Return where a shape's coefficients start in `Scan.order`."""
    return 2 * LARGEST_SIDE * height + width * height - 2 * LARGEST_SIDE


def _offsets(group: rows.Group, *indices: Any) -> Any:
    """Return how far into a group of three axes some arrays of indices lead."""
    return row3(group, *indices) - group.first


def _places(width: int, height: int) -> Any:
    """Return a shape's coefficients in coding order."""
    row, column = np.divmod(np.arange(width * height), width)
    diagonal = np.searchsorted([1, 2, 3, 4, 6, 8, 12, 16], row + column, "right")
    size = ((width * height).bit_length() - 5) // 2
    places = np.zeros(width * height, _PLACE)
    places["row"], places["column"] = row, column
    on_edge, side = (row == 0) | (column == 0), 1 + np.sign(row * width - column * height)
    places["place"] = _offsets(rows.LEVEL_PLACE, size, diagonal, on_edge)
    places["frequency"] = np.minimum((64 * row // height + 64 * column // width) // 6, 15)
    places["high"] = diagonal > 3
    places["band"] = np.searchsorted([1, 3, 6], diagonal, "right")
    places["side"] = _offsets(rows.LEVEL_COLLOCATED, 0, diagonal > 3, side)
    return places[np.argsort(row * width + column * height, kind="stable")]


@functools.cache
def _blank_scan() -> Any:
    scan = np.zeros(1, SCAN)
    for width, height in itertools.product((4, 8, 16, 32, 64), repeat=2):
        start = scan_start(width, height)
        scan["order"][0, start : start + width * height] = _places(width, height)
    return scan.view(np.uint8)  # which is copied much faster


def new_scan() -> Scan:
    """Return the coding order, and scratch memory for one job."""
    return _blank_scan().copy().view(SCAN)[0]


@inline
def next_state(state: int, magnitude: int) -> int:
    """Step Ungerboeck's sixteen-state code. Odd states use the second quantiser."""
    return (state >> 1) ^ (9 * (state & 1)) ^ (2 * (magnitude & 1))


@inline
def place_at(scan: Scan, index: int) -> tuple[int, int]:
    """Return the row and column of an entry of `Scan.order`."""
    place = scan.order[np.uint64(index)]
    return integer(place.row), integer(place.column)


@helper
def begin_block(scan: Scan, neighbours: Neighbours, block: Block) -> None:
    """Forget the block before, and note the contexts that hold for all of this one."""
    width, height = sides(block)
    for row in range(height):
        scan.in_row[row] = 0
        for column in range(0, width + 1, LANES):
            store(scan.magnitudes, RIM + row, RIM + column, 0)
    for column in range(width):
        scan.in_column[column] = 0
    scan.recent = 0

    collocated = intra_mode_of(block)
    if neighbours.plane:
        count = rows.COLLOCATED_ACTIVITIES
        luma = min(half_octaves(neighbours.luma.activity) // 2, count - 1)
        chroma = min(bit_length(neighbours.chroma.activity), count - 1)
        collocated = rows.INTRA_MODES + count * luma + chroma
    scan.frequency = row2(rows.LEVEL_FREQUENCY, integer(neighbours.plane > 0), 0)
    scan.around = row3(rows.LEVEL_AROUND, neighbours.activity, integer(block.contrast != 0), 0)
    scan.transform = row3(rows.LEVEL_TRANSFORM, class_of(block), integer(block.transform), 0)
    scan.collocated = row3(rows.LEVEL_COLLOCATED, collocated, 0, 0)


@inline
def remember(scan: Scan, row: int, column: int, magnitude: int) -> None:
    """Make a coefficient part of the later ones' contexts."""
    weight, y, x = ONE * min(magnitude, 4), np.uint64(row), np.uint64(column)
    scan.magnitudes[np.uint64(RIM + row), np.uint64(RIM + column)] = min(magnitude, 63)
    scan.in_row[y] += (weight - scan.in_row[y]) >> 2
    scan.in_column[x] += (weight - scan.in_column[x]) >> 2
    scan.recent += (16 * weight - scan.recent) >> 4


@inline
def level_contexts(scan: Scan, index: int) -> Contexts:
    """Return the contexts of an entry of `Scan.order`. The first is of its nearest neighbours."""
    place, (row, column) = scan.order[np.uint64(index)], place_at(scan, index)
    known, y, x = scan.magnitudes, RIM + row, RIM + column
    near = 2 * (element(known, y, x - 1) + element(known, y - 1, x))
    near += element(known, y - 1, x - 1) + element(known, y - 1, x + 1)
    near += element(known, y, x - 2) + element(known, y - 2, x)
    near = near if near < 8 else min(half_octaves(near) + 2, 19)
    in_row = min(bit_length(scan.in_row[np.uint64(row)] >> 4), 5)
    in_column = min(bit_length(scan.in_column[np.uint64(column)] >> 4), 5)
    return (
        row1(rows.LEVEL_NEAR, near),
        rows.LEVEL_PLACE.first + integer(place.place),
        scan.frequency + integer(place.frequency),
        row1(rows.LEVEL_RECENT, min(half_octaves(scan.recent >> 5), 19)),
        row2(rows.LEVEL_LINES, in_row, in_column),
        scan.around + integer(place.high),
        scan.transform + integer(place.band),
        scan.collocated + integer(place.side),
    )


@inline
def predicted_scale(neighbours: Neighbours) -> int:
    """Return the scale of a block without detail, against which any other is coded."""
    if neighbours.plane:
        return integer(neighbours.luma.scale)
    return (neighbours.far_above.scale + neighbours.far_left.scale) >> 1


@helper
def code_quantiser(
    coder: Coder, partition: Partition, neighbours: Neighbours, block: Block
) -> None:
    """Code the transform and the scale of a block that has detail."""
    chroma, intra_mode = integer(neighbours.plane > 0), intra_mode_of(block)
    above, left = neighbours.above, neighbours.left
    kind = intra_mode if intra_mode < NO_INTRA_MODE else rows.INTRA_MODES + class_of(block)
    contexts = (
        row3(rows.TRANSFORM_SHAPE, chroma, neighbours.rows, neighbours.columns),
        row1(rows.TRANSFORM_MAP, kind),
        row2(rows.TRANSFORM_NEIGHBOURS, integer(above.transform), integer(left.transform)),
    )
    block.transform = code_choice(coder, contexts, DST_XY + 1, integer(block.transform))
    if partition.settings.scaled:
        guess = predicted_scale(neighbours)
        apart = min(abs(neighbours.far_above.scale - neighbours.far_left.scale), 6)
        of_scale = (
            row2(rows.SCALE, chroma, apart),
            row2(rows.SCALE_AREA, chroma, area_of(neighbours)),
        )
        scale = guess + code_signed(coder, of_scale, block.scale - guess)
        block.scale = min(max(scale, -TOP_SCALE), TOP_SCALE)


@inline
def activity_of(nonzero: int, width: int, height: int) -> int:
    """Return a block's activity: its coefficients other than 0, per ACTIVITY_AREA, rounded up."""
    return (ACTIVITY_AREA * nonzero + width * height - 1) // (width * height)


@helper
def code_detail(
    coder: Coder, scan: Scan, neighbours: Neighbours, block: Block, levels: Levels, count: int
) -> None:
    """Code the coefficients of a block that has some, but for the first `count` in the scan.

    `levels` is the whole plane's.
    """
    width, height = sides(block)
    start = scan_start(width, height)
    begin_block(scan, neighbours, block)
    state = nonzero = 0
    while count < width * height:
        row, column = place_at(scan, start + count)
        level = integer(element(levels, block.y + row, block.x + column))
        contexts = level_contexts(scan, start + count)
        count += 1
        wanted, magnitude, quantiser = (abs(level) + 1) >> 1, 0, state & 1
        while magnitude < UNARY_MAGNITUDES and code_bit(
            coder, contexts, 2 * magnitude + quantiser, integer(wanted > magnitude)
        ):
            magnitude += 1
        if magnitude == UNARY_MAGNITUDES:
            tail = row1(rows.LEVEL_TAIL, contexts[0] - rows.LEVEL_NEAR.first)
            magnitude += code_number(coder, (tail,), wanted - magnitude)
            magnitude = min(magnitude, TOP_MAGNITUDE)
        remember(scan, row, column, magnitude)
        state = next_state(state, magnitude)
        if magnitude:
            nonzero += 1
            sign = 1 - 2 * code_raw(coder, 1, integer(level < 0))
            y, x = np.uint64(block.y + row), np.uint64(block.x + column)
            levels[y, x] = sign * (2 * magnitude - quantiser)
            if code_bit(coder, contexts, IS_LAST + (magnitude > 1), integer(count == block.extent)):
                break
    block.extent = count
    block.activity = activity_of(nonzero, width, height)
