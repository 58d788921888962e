"""The syntax of a split, a block's flags and a brightness. Each reads, writes or measures."""

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import Coder, Contexts, code_flag, code_signed
from fic.bitstream.neighbours import (
    SAME_SIDES,
    TOP_ACTIVITY,
    Neighbours,
    area_of,
    class_of,
    compare_sides,
    quarters,
    shape_of,
)
from fic.kernels.bits import half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.model.code import MID_GRAY, WHITE, Block, Layout
from fic.model.tree import LEAF, SPLIT_X, SPLIT_Y, can_halve

IS_SPLIT, IS_SPLIT_Y = 0, 1
#: The columns of `block_flag`. HAS_DETAIL has a second after a shrunk map, and HAS_OTHER_DETAIL
#: one for each other kind of domain.
HAS_MAP, ON_GRID, HAS_DETAIL = 0, 1, 2
IS_PALETTE, IS_PLANE, IS_CHROMA, IS_INTRA, IS_COPY, IS_ALL_SIDES, HAS_OTHER_DETAIL = range(4, 11)


@inline
def kind_and_area(neighbours: Neighbours) -> int:
    return neighbours.kind * rows.AREAS + area_of(neighbours)


@inline
def _spread_and_size(neighbours: Neighbours) -> int:
    return 3 * neighbours.spread + area_of(neighbours) // 4


@inline
def _fit(above: Block, left: Block, width: int, height: int) -> int:
    """Say how the sides of two blocks compare with a node's. A blank block's are the same."""
    if above.width == 0:
        return SAME_SIDES
    return 5 * compare_sides(above.width, width) + compare_sides(left.height, height)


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
    contexts = (
        rows.SPLIT_SHAPE + shape_of(neighbours),
        rows.SPLIT_FIT + _fit(neighbours.above, neighbours.left, width, height),
        rows.SPLIT_KIND + kind_and_area(neighbours),
        rows.SPLIT_SPREAD + _spread_and_size(neighbours),
        rows.SPLIT_COLLOCATED + 25 * neighbours.plane + _fit(collocated, collocated, width, height),
        rows.SPLIT_ACTIVITY + rows.AREAS * neighbours.activity + area_of(neighbours),
        rows.SPLIT_EDGES + 16 * (area_of(neighbours) // 4) + 4 * far_x + far_y,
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
    classes = rows.CLASSES * class_of(above) + class_of(left)
    collocated_planes = rows.CLASSES * class_of(neighbours.luma) + class_of(neighbours.chroma)
    activity = min(half_octaves(neighbours.luma.activity), TOP_ACTIVITY)
    return (
        rows.MAP_KIND + kind_and_area(neighbours),
        rows.MAP_NEIGHBOURS + neighbours.kind // 2 * 9 + 3 * _strength(above) + _strength(left),
        rows.MAP_SPREAD + _spread_and_size(neighbours),
        rows.MAP_ACTIVITY + neighbours.activity,
        rows.MAP_CLASSES + rows.CLASSES**2 * (neighbours.kind >> 2) + classes,
        rows.MAP_COLLOCATED + rows.CLASSES**2 * plane + collocated_planes,
        rows.MAP_COLLOCATED_ACTIVITY + 36 * plane + 3 * activity + area_of(neighbours) // 4,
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

    In chroma, the step nearest to neutral is neutral, so that white and black stay untinted.
    """
    brightness = neighbours.brightness + level * neighbours.step
    off_neutral = 2 * (brightness - MID_GRAY)
    if (
        layout.chroma_dead_zone
        and neighbours.plane
        and -neighbours.step < off_neutral <= neighbours.step
    ):
        return MID_GRAY
    return min(max(brightness, 0), WHITE)


@helper
def code_brightness(coder: Coder, neighbours: Neighbours, block: Block, level: int) -> int:
    """Code a `brightness_level`, once the rest of the block is known."""
    busy = min(half_octaves(block.activity) // 2, 5)
    contexts = (
        rows.BRIGHTNESS_KIND + kind_and_area(neighbours),
        rows.BRIGHTNESS_SPREAD + neighbours.spread,
        rows.BRIGHTNESS_BLOCK + 6 * min(quarters(block), 4) + busy,
        rows.BRIGHTNESS_SLOPE + neighbours.slope,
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
