"""The syntax of a split, a block's flags and a brightness. Each reads, writes or measures."""

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import Coder, Contexts, code_flag, code_signed
from fic.bitstream.contexts import row1, row2, row3
from fic.bitstream.neighbours import (
    SAME_SIDE,
    TOP_ACTIVITY,
    Neighbours,
    area_of,
    class_of,
    compare_sides,
    mode_of,
    quarters,
    size_of,
)
from fic.kernels.bits import half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.model.code import HYBRID, MID_GRAY, WHITE, Block, Layout
from fic.model.tree import LEAF, SPLIT_X, SPLIT_Y, can_halve

IS_SPLIT, IS_SPLIT_Y = 0, 1
#: The columns of `block_contexts`. Whether a block has detail takes a column for each way of
#: predicting it: two from HAS_DETAIL (no map, a shrunk map), and the rest from HAS_OTHER_DETAIL.
HAS_MAP, ON_GRID, HAS_DETAIL = 0, 1, 2
IS_PALETTE, IS_PLANE, IS_CHROMA, IS_INTRA, IS_COPY, IS_ALL_SIDES, HAS_OTHER_DETAIL = range(4, 11)


@inline
def _fit(above: Block, left: Block, width: int, height: int) -> tuple[int, int]:
    """Compare two blocks' sides with a node's. Where there is no block, they count as equal."""
    if above.width == 0:
        return SAME_SIDE, SAME_SIDE
    return compare_sides(above.width, width), compare_sides(left.height, height)


@helper
def code_split(coder: Coder, layout: Layout, neighbours: Neighbours, split: int) -> int:
    """Code what becomes of a node: LEAF, SPLIT_X or SPLIT_Y."""
    width, height = 2 << neighbours.columns, 2 << neighbours.rows
    may_x, may_y = can_halve(layout, width, height), can_halve(layout, height, width)
    if not (may_x or may_y):
        return LEAF
    collocated = neighbours.chroma if neighbours.plane == 2 else neighbours.luma
    far_x = min(compare_sides(neighbours.far_above.width, width), 3)
    far_y = min(compare_sides(neighbours.far_left.height, height), 3)
    fit_x, fit_y = _fit(neighbours.above, neighbours.left, width, height)
    under_x, under_y = _fit(collocated, collocated, width, height)
    contexts = (
        row2(rows.SPLIT_SHAPE, neighbours.rows, neighbours.columns),
        row2(rows.SPLIT_FIT, fit_x, fit_y),
        row2(rows.SPLIT_KIND, neighbours.kind, area_of(neighbours)),
        row2(rows.SPLIT_SPREAD, neighbours.spread, size_of(neighbours)),
        row3(rows.SPLIT_COLLOCATED, neighbours.plane, under_x, under_y),
        row2(rows.SPLIT_ACTIVITY, neighbours.activity, area_of(neighbours)),
        row3(rows.SPLIT_EDGES, size_of(neighbours), far_x, far_y),
    )
    if not code_flag(coder, contexts, IS_SPLIT, split != LEAF):
        return LEAF
    if may_x and may_y:
        may_y = code_flag(coder, contexts, IS_SPLIT_Y, split == SPLIT_Y)
    return SPLIT_Y if may_y else SPLIT_X


@inline
def _strength(block: Block) -> int:
    return min((quarters(block) + 1) >> 1, 2)


@helper
def block_contexts(neighbours: Neighbours) -> Contexts:
    """Return the contexts that a block's flags share."""
    above, left, plane = neighbours.above, neighbours.left, neighbours.plane
    mode, luma = mode_of(neighbours), neighbours.luma
    activity = min(half_octaves(luma.activity), TOP_ACTIVITY)
    return (
        row2(rows.MAP_KIND, neighbours.kind, area_of(neighbours)),
        row3(rows.MAP_NEIGHBOURS, mode, _strength(above), _strength(left)),
        row2(rows.MAP_SPREAD, neighbours.spread, size_of(neighbours)),
        row1(rows.MAP_ACTIVITY, neighbours.activity),
        row3(rows.MAP_CLASSES, integer(mode == HYBRID), class_of(above), class_of(left)),
        row3(rows.MAP_COLLOCATED, plane, class_of(luma), class_of(neighbours.chroma)),
        row3(rows.MAP_COLLOCATED_ACTIVITY, plane, activity, size_of(neighbours)),
    )


@helper
def code_has_detail(coder: Coder, neighbours: Neighbours, block: Block, has_detail: bool) -> bool:
    """Code whether a block, whose map is known, has detail."""
    kind = 1 + block.domain if block.contrast else 0
    column = HAS_DETAIL + kind if kind < 2 else HAS_OTHER_DETAIL + kind - 2
    return code_flag(coder, block_contexts(neighbours), column, has_detail)


@inline
def brightness_level(neighbours: Neighbours, brightness: float) -> int:
    """Return the number of steps from the predicted brightness to the one nearest this."""
    return integer(np.floor((brightness - neighbours.brightness) / neighbours.step + 0.5))


@inline
def brightness_of(layout: Layout, neighbours: Neighbours, level: int) -> int:
    """Return the brightness some steps from the predicted one.

    Chroma has a dead zone: within half a step of neutral it is neutral, so that gray stays gray.
    """
    brightness = neighbours.brightness + level * neighbours.step
    off_neutral = 2 * (brightness - MID_GRAY)
    in_dead_zone = -neighbours.step < off_neutral <= neighbours.step
    if layout.chroma_dead_zone and neighbours.plane and in_dead_zone:
        return MID_GRAY
    return min(max(brightness, 0), WHITE)


@helper
def code_brightness(coder: Coder, neighbours: Neighbours, block: Block, level: int) -> int:
    """Code a `brightness_level`, once the rest of the block is known."""
    busy = min(half_octaves(block.activity) // 2, 5)
    contexts = (
        row2(rows.BRIGHTNESS_KIND, neighbours.kind, area_of(neighbours)),
        row1(rows.BRIGHTNESS_SPREAD, neighbours.spread),
        row2(rows.BRIGHTNESS_BLOCK, min(quarters(block), 4), busy),
        row1(rows.BRIGHTNESS_SLOPE, neighbours.slope),
    )
    return code_signed(coder, contexts, level)


@inline
def stored_level(neighbours: Neighbours, block: Block) -> int:
    """Undo `brightness_of`. A clamped brightness lies between steps, and rounds outwards."""
    distance = block.brightness - neighbours.brightness
    if block.brightness == 0:
        return min(distance // neighbours.step, 0)
    if block.brightness == WHITE:
        return max(-(-distance // neighbours.step), 0)
    return (2 * distance + neighbours.step) // (2 * neighbours.step)
