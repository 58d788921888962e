"""Keep only those changes to a code that really pay, by decoding them.

The search's estimate of a change is often wrong by several bits, since it knows only roughly what
the iteration and the smoothing will make of it. But a change does little beyond its own
surroundings. So one decode can judge many changes, if they lie apart.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import brightness_level, code_split
from fic.bitstream.coder import MEASURE, Coder, new_coder
from fic.bitstream.contexts import Model
from fic.bitstream.maps import pure_map_bits
from fic.bitstream.neighbours import Partition, claim, neighbours_of
from fic.encoder.pure.brightness import brightness_bits
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D
from fic.model.code import BLOCK, RAW_BLOCK, Block, Blocks, Floats, Layout
from fic.model.tree import LEAF, Node, after_leaf, first_child, split_towards, tile_root

#: Costs are kept for squares of this side, that of the smallest block.
SQUARE = 2
#: A change is blamed for what happens within so many squares of it.
BLAME = 2
#: The error of rounding a brightness, which the exact ones have yet to bear, is worth these bits.
ROUNDING_BITS = 0.6


class Regions(NamedTuple):
    """The smallest nodes that two partitions have in common, in file order."""

    rectangles: NDArray[np.int32]  # (regions, 4): left, top, right and bottom, in squares
    differ: Array1D[np.bool_]  # whether the two codes differ there
    of_old: Array1D[np.int32]  # each block's region
    of_new: Array1D[np.int32]


def keep_improvements(
    old: Blocks,
    new: Blocks,
    layout: Layout,
    costs: Floats,
    costs_of: Callable[[Blocks], Floats],
    batches: int,
) -> Blocks:
    """Return a code that has the new blocks where they cost less, and the old ones elsewhere.

    `costs_of` decodes a code, and returns error + λ × bits for each square. `costs` is that for
    the old code, and is used up.
    """
    regions = common_regions(old, new, layout)
    changes, taken = np.flatnonzero(regions.differ), np.zeros_like(regions.differ)
    for first in range(min(batches, len(changes))):
        batch = changes[first::batches]  # neighbours in the file go to different batches
        taken[batch] = True
        trial = costs_of(spliced(old, new, regions, taken))
        taken[batch] = _judge(regions.rectangles[batch], costs, trial)
    return spliced(old, new, regions, taken)


def common_regions(old: Blocks, new: Blocks, layout: Layout) -> Regions:
    """Walk down two trees together, and stop wherever they part or end."""
    regions = Regions(
        rectangles=np.empty((len(old), 4), np.int32),
        differ=np.zeros(len(old), np.bool_),
        of_old=np.empty(len(old), np.int32),
        of_new=np.empty(len(new), np.int32),
    )
    _walk_together(old, new, layout, layout.tiles, regions)
    return regions


def spliced(old: Blocks, new: Blocks, regions: Regions, taken: NDArray[np.bool_]) -> Blocks:
    """Return the new blocks of the regions that are taken, and the old ones of the rest."""
    owners = np.concatenate([regions.of_old, regions.of_new])
    wanted = np.flatnonzero(np.concatenate([~taken[regions.of_old], taken[regions.of_new]]))
    blocks = np.concatenate([old.view(RAW_BLOCK), new.view(RAW_BLOCK)])
    return blocks.take(wanted[owners[wanted].argsort(kind="stable")]).view(BLOCK)


def _judge(rectangles: NDArray[np.int32], costs: Floats, trial: Floats) -> NDArray[np.bool_]:
    """Say which changes lowered the cost around them, and bring `costs` up to date for those."""
    wider = rectangles + np.array([-BLAME, -BLAME, BLAME, BLAME], np.int32)
    surroundings = wider.clip(0, np.array(costs.shape[::-1] * 2, np.int32))
    pays = np.empty(len(rectangles), np.bool_)
    _share_blame(surroundings, np.zeros(costs.shape, np.uint8), costs, trial, pays)
    return pays


@kernel("encode adaptive")
def _share_blame(
    areas: NDArray[np.int32],
    claims: NDArray[np.uint8],
    costs: Floats,
    trial: Floats,
    pays: Array1D[np.bool_],
) -> None:
    """Do the work of `_judge`. Where areas overlap, which `claims` counts, they share equally."""
    for index in range(len(areas)):
        for y in range(areas[index, 1], areas[index, 3]):
            for x in range(areas[index, 0], areas[index, 2]):
                claims[y, x] += 1
    for y in range(len(trial)):
        for x in range(trial.shape[1]):
            trial[y, x] = (trial[y, x] - costs[y, x]) / max(claims[y, x], 1)
    for index in range(len(areas)):
        rise = 0.0
        for y in range(areas[index, 1], areas[index, 3]):
            for x in range(areas[index, 0], areas[index, 2]):
                rise += trial[y, x]
        pays[index] = rise < 0
        for y in range(areas[index, 1], areas[index, 3] if pays[index] else 0):
            for x in range(areas[index, 0], areas[index, 2]):
                costs[y, x] += trial[y, x]


@inline
def _same_map(a: Block, b: Block) -> bool:
    same_place = a.domain == b.domain and a.dx == b.dx and a.dy == b.dy
    return same_place and a.isometry == b.isometry and a.contrast == b.contrast


@helper
def _mark(blocks: Blocks, index: int, node: Node, region: int, out: Array1D[np.int32]) -> int:
    """Note the region of the blocks in a node, from `index` on. Return the index after them."""
    while (
        index < len(blocks)
        and node.x <= blocks[index].x < node.x + node.width
        and node.y <= blocks[index].y < node.y + node.height
    ):
        out[index] = region
        index += 1
    return index


@kernel("encode adaptive")
def _walk_together(old: Blocks, new: Blocks, layout: Layout, tiles: int, out: Regions) -> None:
    """Fill in `common_regions`. There are no more regions than blocks in either code."""
    at_old = at_new = region = 0
    for tile in range(tiles):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            split, other = split_towards(node, old[at_old]), split_towards(node, new[at_new])
            if split == other and split != LEAF:
                node = first_child(node, split)
                continue
            out.differ[region] = split != other or not _same_map(old[at_old], new[at_new])
            for side, edge in enumerate(
                (node.x, node.y, node.x + node.width, node.y + node.height)
            ):
                out.rectangles[region, side] = edge // SQUARE
            at_old = _mark(old, at_old, node, region, out.of_old)
            at_new = _mark(new, at_new, node, region, out.of_new)
            node, region = after_leaf(layout, node), region + 1


def bit_costs(partition: Partition, model: Model) -> Floats:
    """Return the bits of each square, and fill in the partition's `owners`."""
    bits = np.zeros([side // SQUARE for side in partition.layout.padded_shape], np.float32)
    _spread_bits(new_coder(MEASURE, model), partition, partition.layout.tiles, bits)
    return bits


@kernel("encode adaptive")
def _spread_bits(meter: Coder, partition: Partition, tiles: int, out: Floats) -> None:
    """Spread each block's bits over its squares, with those of the splits just before it."""
    layout, index = partition.layout, 0
    for tile in range(tiles):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            block, neighbours = partition.blocks[index], neighbours_of(partition, node)
            split = code_split(meter, layout, neighbours, split_towards(node, block))
            if split != LEAF:
                node = first_child(node, split)
                continue
            level = brightness_level(neighbours, np.float64(block.brightness))
            bits = ROUNDING_BITS + pure_map_bits(meter, partition, neighbours, block)
            bits += brightness_bits(meter, neighbours, block, level)
            each = np.float32(bits * SQUARE**2 / (node.width * node.height))
            for y in range(node.y // SQUARE, (node.y + node.height) // SQUARE):
                for x in range(node.x // SQUARE, (node.x + node.width) // SQUARE):
                    out[np.uint64(y), np.uint64(x)] = each
            claim(partition, index)
            node, index = after_leaf(layout, node), index + 1
