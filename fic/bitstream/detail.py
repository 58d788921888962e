"""The syntax of a block's detail: trellis-coded DCT coefficients, lowest frequencies first.

Two quantisers take turns. With magnitude m, the first gives 2m detail steps and the second
2m − 1, or 0 for 0. A state machine, driven by the parity of each magnitude, picks the next one.
An encoder that looks ahead gets the fine step's error for close to the coarse step's bits.
"""

from typing import Any, TypeAlias

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import Coder, Contexts, code_bit, code_flag, code_number, code_raw
from fic.bitstream.neighbours import Neighbours, bit_length, half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import element
from fic.model.code import LARGEST_SIDE, Block, Levels, sides

STATES = 16
UNARY_MAGNITUDES = 7  # column 2n + quantiser says whether a magnitude is above n
IS_LAST = 2 * UNARY_MAGNITUDES  # the column after a magnitude of 1; the next, after a larger one
TOP_MAGNITUDE = 16383
BORDER = 2  # zeros around the magnitudes, so that every coefficient has all its neighbours
ONE = 256  # a magnitude of 1, in the running averages
ACTIVITY_AREA = 256  # pixels

SCAN = np.dtype(
    [
        # The (row, column) of each coefficient in coding order, shape after shape.
        ("order", np.uint8, (4 * LARGEST_SIDE**2, 2)),
        ("magnitudes", np.int16, (LARGEST_SIDE + 2 * BORDER, LARGEST_SIDE + 2 * BORDER)),
        # Running averages of the magnitudes in each row, in each column and along the scan.
        ("in_row", np.int32, LARGEST_SIDE),
        ("in_column", np.int32, LARGEST_SIDE),
        ("recent", np.int64),
    ],
    align=True,
)
Scan: TypeAlias = Any  # one record of SCAN


@inline
def scan_start(width: int, height: int) -> int:
    """Return where a shape's coefficients start in `Scan.order`. The first is the mean."""
    return 2 * LARGEST_SIDE * height + width * height - 2 * LARGEST_SIDE


def _make_scan() -> Any:
    scan = np.zeros(1, SCAN)
    sides = [4 << n for n in range(LARGEST_SIDE.bit_length() - 2)]
    for height in sides:
        for width in sides:
            row, column = np.divmod(np.arange(width * height), width)
            order = np.argsort(row * width + column * height, kind="stable")
            start = scan_start(width, height)
            scan["order"][0, start : start + len(order)] = np.c_[row, column][order]
    return scan


#: Every job works in its own copy.
BLANK_SCAN = _make_scan()


@inline
def next_state(state: int, magnitude: int) -> int:
    """Step Ungerboeck's sixteen-state code. Odd states use the second quantiser."""
    return (state >> 1) ^ (9 * (state & 1)) ^ (2 * (magnitude & 1))


@inline
def coefficient_at(scan: Scan, index: int) -> tuple[int, int]:
    """Return the row and column of an entry of `Scan.order`."""
    return integer(scan.order[np.uint64(index), 0]), integer(scan.order[np.uint64(index), 1])


@helper
def begin_block(scan: Scan, width: int, height: int) -> None:
    """Forget the block before."""
    for row in range(height):
        scan.in_row[row] = 0
        for column in range(width + 1):
            scan.magnitudes[BORDER + row, BORDER + column] = 0
    for column in range(width):
        scan.in_column[column] = 0
    scan.recent = 0


@inline
def remember(scan: Scan, row: int, column: int, magnitude: int) -> None:
    """Make a coefficient part of the later ones' contexts."""
    scan.magnitudes[BORDER + row, BORDER + column] = min(magnitude, 63)
    weight = ONE * min(magnitude, 4)
    scan.in_row[row] += (weight - scan.in_row[row]) >> 2
    scan.in_column[column] += (weight - scan.in_column[column]) >> 2
    scan.recent += (16 * weight - scan.recent) >> 4


@inline
def level_contexts(
    scan: Scan, neighbours: Neighbours, mapped: bool, row: int, column: int
) -> Contexts:
    """Return a coefficient's contexts. The first depends on its nearest neighbours alone."""
    known, y, x = scan.magnitudes, BORDER + row, BORDER + column
    near = 2 * (element(known, y, x - 1) + element(known, y - 1, x))
    near += element(known, y - 1, x - 1) + element(known, y - 1, x + 1)
    near += element(known, y, x - 2) + element(known, y - 2, x)
    near = near if near < 8 else min(half_octaves(near) + 2, 19)
    diagonal = min(half_octaves(row + column), 8) - 1
    on_axis = row == 0 or column == 0
    frequency = (row << 5 >> neighbours.rows) + (column << 5 >> neighbours.columns)
    size = (neighbours.columns + neighbours.rows - 2) // 2
    lines = 6 * min(bit_length(scan.in_row[row] >> 4), 5)
    lines += min(bit_length(scan.in_column[column] >> 4), 5)
    return (
        rows.LEVEL_NEAR + near,
        rows.LEVEL_PLACE + 16 * size + 2 * diagonal + on_axis,
        rows.LEVEL_FREQUENCY + 16 * (neighbours.kind & 1) + min(frequency // 6, 15),
        rows.LEVEL_RECENT + min(half_octaves(scan.recent >> 5), 19),
        rows.LEVEL_LINES + lines,
        rows.LEVEL_AROUND + 4 * neighbours.activity + 2 * mapped + (diagonal > 2),
    )


@inline
def activity_of(nonzero: int, width: int, height: int) -> int:
    """Return a block's activity: its coefficients other than 0, per ACTIVITY_AREA, rounded up."""
    return (ACTIVITY_AREA * nonzero + width * height - 1) // (width * height)


@helper
def code_detail(
    coder: Coder, scan: Scan, neighbours: Neighbours, block: Block, levels: Levels
) -> None:
    """Code the coefficients of a block that has some. `levels` is the whole plane's."""
    width, height = sides(block)
    start = scan_start(width, height)
    begin_block(scan, width, height)
    state = nonzero = count = 0
    while count < width * height - 1:
        count += 1
        row, column = coefficient_at(scan, start + count)
        level = integer(element(levels, block.y + row, block.x + column))
        contexts = level_contexts(scan, neighbours, block.contrast != 0, row, column)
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
            if code_flag(coder, contexts, IS_LAST + (magnitude > 1), count == block.extent):
                break
    block.extent = count
    block.activity = activity_of(nonzero, width, height)
