"""The partition of a tile: a binary tree of rectangles, walked depth first."""

from typing import NamedTuple

from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, integer
from fic.model.code import Block, Layout, sides

LARGEST_ASPECT = 4
#: What becomes of a node. SPLIT_X halves its width and SPLIT_Y its height.
LEAF, SPLIT_X, SPLIT_Y = 0, 1, 2


class Node(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    depth: int  # negative once the walk has left the tile
    path: int  # bit n is set if the ancestor at depth n was split by SPLIT_Y


@inline
def tile_root(layout: Layout, tile: int) -> Node:
    """Return the root of a tile. Tiles are numbered row by row."""
    across = (layout.width + layout.tile - 1) // layout.tile
    side = layout.tile
    return Node(tile % across * side, tile // across * side, side, side, 0, 0)


@inline
def can_halve(layout: Layout, side: int, other_side: int) -> bool:
    """Say whether a node may be split across one of its sides."""
    return side > layout.smallest and 2 * other_side <= LARGEST_ASPECT * side


@inline
def first_child(node: Node, split: int) -> Node:
    """Return the left or upper half of a node."""
    x, y, width, height, depth, path = node
    if split == SPLIT_X:
        return Node(x, y, width // 2, height, depth + 1, path)
    return Node(x, y, width, height // 2, depth + 1, path | 1 << depth)


@helper
def after_leaf(layout: Layout, node: Node) -> Node:
    """Return the next node of the walk that is not wholly outside the plane."""
    x, y, width, height, depth, path = node
    while depth > 0:
        parent_bit = 1 << (depth - 1)
        if path & parent_bit:
            if not y & height and y + height < layout.height:
                return Node(x, y + height, width, height, depth, path)
            y, height = y & ~height, 2 * height
        else:
            if not x & width and x + width < layout.width:
                return Node(x + width, y, width, height, depth, path)
            x, width = x & ~width, 2 * width
        depth, path = depth - 1, path & ~parent_bit
    return Node(x, y, width, height, -1, path)


@inline
def second_child(node: Node, split: int) -> Node:
    """Return the right or lower half of a node."""
    x, y, width, height, depth, path = first_child(node, split)
    if split == SPLIT_X:
        return Node(x + width, y, width, height, depth, path)
    return Node(x, y + height, width, height, depth, path)


@helper
def drawn_beyond(layout: Layout, block: Block) -> tuple[int, int]:
    """Return how far earlier blocks reach past a block: rightwards above it, and down its left."""
    width, height = sides(block)
    right = down = 0
    right_is_open = down_is_open = True
    depth = bit_length(layout.tile * layout.tile) - bit_length(width * height)
    for ancestor in range(depth - 1, -1, -1):
        if block.path >> ancestor & 1:
            second = block.y & height != 0
            down += height if down_is_open and not second else 0
            right_is_open, height = right_is_open and not second, 2 * height
        else:
            second = block.x & width != 0
            right += width if right_is_open and not second else 0
            down_is_open, width = down_is_open and not second, 2 * width
    return right + (layout.tile if right_is_open else 0), down


@inline
def split_towards(node: Node, block: Block) -> int:
    """Return what becomes of a node, given the first block inside it."""
    if block.width == node.width and block.height == node.height:
        return LEAF
    return SPLIT_Y if block.path >> node.depth & 1 else SPLIT_X


@inline
def node_of(block: Block) -> Node:
    """Return a block's rectangle, as a root."""
    width, height = sides(block)
    return Node(integer(block.x), integer(block.y), width, height, 0, 0)


@inline
def place(block: Block, node: Node) -> None:
    """Give a block the place of a node."""
    block.x, block.y = node.x, node.y
    block.width, block.height = node.width, node.height
    block.path = node.path
