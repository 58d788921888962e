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
from fic.bitstream.neighbours import (
    NO_INTRA_MODE,
    Neighbours,
    Partition,
    area_of,
    class_of,
    intra_mode_of,
    shape_of,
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


def _places(width: int, height: int) -> Any:
    """Return a shape's coefficients in coding order."""
    row, column = np.divmod(np.arange(width * height), width)
    diagonal = np.searchsorted([1, 2, 3, 4, 6, 8, 12, 16], row + column, "right")
    size = ((width * height).bit_length() - 5) // 2
    places = np.zeros(width * height, _PLACE)
    places["row"], places["column"] = row, column
    places["place"] = 18 * size + 2 * diagonal + ((row == 0) | (column == 0))
    places["frequency"] = np.minimum((64 * row // height + 64 * column // width) // 6, 15)
    places["high"] = diagonal > 3
    places["band"] = np.searchsorted([1, 3, 6], diagonal, "right")
    places["side"] = 3 * places["high"] + 1 + np.sign(row * width - column * height)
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
        luma, chroma = neighbours.luma.activity, neighbours.chroma.activity
        collocated = (
            rows.INTRA_MODES + 6 * min(half_octaves(luma) // 2, 5) + min(bit_length(chroma), 5)
        )
    scan.frequency = rows.LEVEL_FREQUENCY + 16 * (neighbours.plane > 0)
    scan.around = rows.LEVEL_AROUND + 4 * neighbours.activity + 2 * (block.contrast != 0)
    scan.transform = rows.LEVEL_TRANSFORM + 4 * (4 * class_of(block) + block.transform)
    scan.collocated = rows.LEVEL_COLLOCATED + 6 * collocated


@inline
def remember(scan: Scan, row: int, column: int, magnitude: int) -> None:
    """Make a coefficient part of the later ones' contexts."""
    scan.magnitudes[RIM + row, RIM + column] = min(magnitude, 63)
    weight = ONE * min(magnitude, 4)
    scan.in_row[row] += (weight - scan.in_row[row]) >> 2
    scan.in_column[column] += (weight - scan.in_column[column]) >> 2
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
    lines = 6 * min(bit_length(scan.in_row[row] >> 4), 5)
    lines += min(bit_length(scan.in_column[column] >> 4), 5)
    return (
        rows.LEVEL_NEAR + near,
        rows.LEVEL_PLACE + integer(place.place),
        scan.frequency + integer(place.frequency),
        rows.LEVEL_RECENT + min(half_octaves(scan.recent >> 5), 19),
        rows.LEVEL_LINES + lines,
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
    kind = intra_mode if intra_mode < NO_INTRA_MODE else rows.INTRA_MODES + class_of(block)
    contexts = (
        rows.TRANSFORM_SHAPE + rows.SHAPES * chroma + shape_of(neighbours),
        rows.TRANSFORM_MAP + kind,
        rows.TRANSFORM_NEIGHBOURS + 5 * neighbours.above.transform + neighbours.left.transform,
    )
    block.transform = code_choice(coder, contexts, DST_XY + 1, integer(block.transform))
    if partition.settings.scaled:
        guess = predicted_scale(neighbours)
        apart = min(abs(neighbours.far_above.scale - neighbours.far_left.scale), 6)
        of_scale = (
            rows.SCALE + 7 * chroma + apart,
            rows.SCALE_AREA + rows.AREAS * chroma + area_of(neighbours),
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
            tail = contexts[0] - rows.LEVEL_NEAR + rows.LEVEL_TAIL
            magnitude += code_number(coder, (tail,), wanted - magnitude)
            magnitude = min(magnitude, TOP_MAGNITUDE)
        remember(scan, row, column, magnitude)
        state = next_state(state, magnitude)
        if magnitude:
            nonzero += 1
            sign = 1 - 2 * code_raw(coder, 1, integer(level < 0))
            levels[block.y + row, block.x + column] = sign * (2 * magnitude - quantiser)
            if code_bit(coder, contexts, IS_LAST + (magnitude > 1), integer(count == block.extent)):
                break
    block.extent = count
    block.activity = activity_of(nonzero, width, height)
