"""The syntax of a split, a map and a brightness. Each function reads, writes or measures."""

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import Coder, Contexts, code_choice, code_flag, code_signed, take_bits
from fic.bitstream.neighbours import Neighbours, bit_length, half_octaves
from fic.kernels.jit import helper, inline, integer
from fic.model.code import TOP_BRIGHTNESS, TOP_CONTRAST, TRANSPOSE, Block, Layout
from fic.model.tree import LEAF, SPLIT_X, SPLIT_Y, can_halve

#: `classic` has short codes for domains on an 8-pixel grid: offsets of 2 more than a multiple of 4.
GRID, GRID_PHASE = 4, 2
LARGEST_OFFSET = 32767
#: The decisions that share a block's contexts.
HAS_MAP, ON_GRID, HAS_DETAIL = 0, 1, 2  # and HAS_DETAIL + 1 after a map
IS_SPLIT, IS_SPLIT_Y = 0, 1
IS_NEGATIVE = TOP_CONTRAST - 1


@inline
def _kind_and_area(neighbours: Neighbours) -> int:
    return neighbours.kind * rows.AREAS + neighbours.columns + neighbours.rows


@inline
def _spread_and_size(neighbours: Neighbours) -> int:
    return 3 * neighbours.spread + (neighbours.columns + neighbours.rows) // 4


@inline
def _block_contexts(neighbours: Neighbours) -> Contexts:
    return (
        rows.MAP_KIND + _kind_and_area(neighbours),
        rows.MAP_NEIGHBOURS + neighbours.kind // 2 * 9 + neighbours.maps,
        rows.MAP_SPREAD + _spread_and_size(neighbours),
        rows.MAP_ACTIVITY + neighbours.activity,
    )


@helper
def code_split(coder: Coder, layout: Layout, neighbours: Neighbours, split: int) -> int:
    """Code what becomes of a node: LEAF, SPLIT_X or SPLIT_Y."""
    width, height = 2 << neighbours.columns, 2 << neighbours.rows
    may_x, may_y = can_halve(layout, width, height), can_halve(layout, height, width)
    contexts = (
        rows.SPLIT_SHAPE + 6 * neighbours.rows + neighbours.columns,
        rows.SPLIT_FIT + neighbours.fit,
        rows.SPLIT_KIND + _kind_and_area(neighbours),
        rows.SPLIT_SPREAD + _spread_and_size(neighbours),
    )
    if not (may_x or may_y) or not code_flag(coder, contexts, IS_SPLIT, split != LEAF):
        return LEAF
    if may_x and may_y:
        may_y = code_flag(coder, contexts, IS_SPLIT_Y, split == SPLIT_Y)
    return SPLIT_Y if may_y else SPLIT_X


@helper
def _code_offset(
    coder: Coder, neighbours: Neighbours, family: int, turn: int, other: int, offset: int
) -> int:
    """Code dx, for which `other` is −1, or dy, for which it is the size of dx."""
    is_dy = integer(other >= 0)
    contexts = (
        rows.OFFSET_SIDE + 2 * (neighbours.rows if is_dy else neighbours.columns) + min(turn, 1),
        rows.OFFSET_KIND + (3 * family + turn) * 2 + is_dy,
        rows.OFFSET_OTHER + 9 * (family == 3) + (1 + min(bit_length(other), 7) if is_dy else 0),
    )
    return code_signed(coder, contexts, offset)


@helper
def code_map(coder: Coder, neighbours: Neighbours, block: Block) -> None:
    """Code whether a block has a map, and then its isometry, domain and contrast."""
    contexts = _block_contexts(neighbours)
    if not code_flag(coder, contexts, HAS_MAP, block.contrast != 0):
        return
    mode, dx, dy = neighbours.kind // 2, integer(block.dx), integer(block.dy)
    on_grid = mode == 0 and code_flag(
        coder, contexts, ON_GRID, dx % GRID == GRID_PHASE and dy % GRID == GRID_PHASE
    )
    shape = rows.ISOMETRY_SHAPE + 6 * neighbours.rows + neighbours.columns
    kind = rows.ISOMETRY_KIND + 2 * neighbours.kind + on_grid
    block.isometry = code_choice(coder, (shape, kind), 8, integer(block.isometry))

    family = 3 if on_grid else mode
    turn = 2 if block.isometry & TRANSPOSE else integer(block.isometry > 0)
    scale, phase = (GRID, GRID_PHASE) if on_grid else (1, 0)
    dx = _code_offset(coder, neighbours, family, turn, -1, (dx - phase) // scale)
    dy = _code_offset(coder, neighbours, family, turn, abs(dx), (dy - phase) // scale)
    block.dx = min(max(dx * scale + phase, -LARGEST_OFFSET), LARGEST_OFFSET)
    block.dy = min(max(dy * scale + phase, -LARGEST_OFFSET), LARGEST_OFFSET)

    of_contrast = (
        rows.CONTRAST_KIND + _kind_and_area(neighbours),
        rows.CONTRAST_MAP + 6 * turn + min(bit_length(abs(dx) + abs(dy)), 5),
        rows.CONTRAST_SPREAD + neighbours.spread,
    )
    size = 1 + code_choice(coder, of_contrast, TOP_CONTRAST, abs(integer(block.contrast)) - 1)
    negative = code_flag(coder, of_contrast, IS_NEGATIVE, block.contrast < 0)
    block.contrast = -size if negative else size


@helper
def code_has_detail(coder: Coder, neighbours: Neighbours, mapped: bool, has_detail: bool) -> bool:
    """Code whether a block has detail."""
    return code_flag(coder, _block_contexts(neighbours), HAS_DETAIL + mapped, has_detail)


@helper
def map_bits(meter: Coder, neighbours: Neighbours, block: Block) -> float:
    """Measure `code_map`."""
    code_map(meter, neighbours, block)
    return take_bits(meter)


@helper
def has_detail_bits(meter: Coder, neighbours: Neighbours, block: Block, has_detail: bool) -> float:
    """Measure `code_has_detail`."""
    code_has_detail(meter, neighbours, block.contrast != 0, has_detail)
    return take_bits(meter)


@inline
def brightness_level(neighbours: Neighbours, brightness: float) -> int:
    """Return the number of steps from the predicted brightness to the one nearest this."""
    return integer(np.floor((brightness - neighbours.brightness) / neighbours.step + 0.5))


@inline
def brightness_of(neighbours: Neighbours, level: int) -> int:
    """Return the brightness some steps from the predicted one."""
    return min(max(neighbours.brightness + level * neighbours.step, 0), TOP_BRIGHTNESS)


@helper
def code_brightness(coder: Coder, neighbours: Neighbours, block: Block, level: int) -> int:
    """Code a `brightness_level`, once the rest of the block is known."""
    busy = min(half_octaves(block.activity) // 2, 5)
    contexts = (
        rows.BRIGHTNESS_KIND + _kind_and_area(neighbours),
        rows.BRIGHTNESS_SPREAD + neighbours.spread,
        rows.BRIGHTNESS_BLOCK + 6 * min(abs(integer(block.contrast)), 4) + busy,
        rows.BRIGHTNESS_SLOPE + neighbours.slope,
    )
    return code_signed(coder, contexts, level)


@inline
def stored_level(neighbours: Neighbours, block: Block) -> int:
    """Undo `brightness_of`. Only a clamped brightness lies between steps, so round outwards."""
    distance = block.brightness - neighbours.brightness
    if block.brightness == 0:
        return min(distance // neighbours.step, 0)
    if block.brightness == TOP_BRIGHTNESS:
        return max(-(-distance // neighbours.step), 0)
    return distance // neighbours.step
