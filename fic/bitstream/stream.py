"""The arithmetic-coded stream: the blocks of every plane, one plane after another."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import (
    brightness_of,
    code_brightness,
    code_has_detail,
    code_map,
    code_split,
    stored_level,
)
from fic.bitstream.coder import (
    READ,
    WINDOW_BYTES,
    WRITE,
    Coder,
    Weights,
    finish,
    new_coder,
    take_bits,
)
from fic.bitstream.contexts import priors
from fic.bitstream.detail import BLANK_SCAN, Scan, code_detail
from fic.bitstream.neighbours import Partition, claim, neighbours_of, new_owners
from fic.errors import FicError
from fic.kernels.jit import kernel
from fic.kernels.workers import LARGEST_JOB
from fic.model.code import BLOCK, Levels, PlaneCode
from fic.model.tree import LEAF, after_leaf, first_child, place, split_towards, tile_root
from fic.options import MODES

#: What bits are spent on.
PARTS = ("partition", "maps", "detail", "brightness")
PARTITION, MAPS, DETAIL, BRIGHTNESS = range(len(PARTS))

Spending = NDArray[np.float64]  # bits, by part


class Written(NamedTuple):
    data: bytes
    weights: Weights  # as they stand at the end


def plane_kind(mode: str, index: int) -> int:
    """Number the kinds of plane, which have their own contexts."""
    return 2 * MODES.index(mode) + (index > 0)


def write_planes(mode: str, planes: Sequence[PlaneCode], start: Weights | None = None) -> Written:
    """Code the planes' blocks. Only training starts from other weights than the priors.

    Writing is reading's mirror, so it stores each value back where it found it.
    """
    capacity = sum(plane.layout.pixels for plane in planes) // 2 + 64
    while True:
        coder = new_coder(WRITE, priors() if start is None else start, np.empty(capacity, np.uint8))
        for index, plane in enumerate(planes):
            _code_plane(coder, plane_kind(mode, index), plane, np.zeros(len(PARTS)))
        finish(coder)
        size = int(coder.state["position"])
        if size <= capacity:
            return Written(coder.data[:size].tobytes(), coder.state["weights"])
        capacity = size


def read_planes(
    mode: str, data: bytes, blanks: Sequence[PlaneCode]
) -> tuple[list[PlaneCode], Spending]:
    """Fill in the blocks of planes of which the header gave the rest."""
    coder = new_coder(READ, priors(), np.frombuffer(data, np.uint8).copy())
    spent = np.zeros(len(PARTS))
    planes = []
    for index, blank in enumerate(blanks):
        layout = blank.layout
        blocks = np.zeros(layout.tiles * layout.blocks_per_tile, BLOCK)
        plane = replace(blank, blocks=blocks, levels=np.zeros(layout.padded_shape, np.int16))
        count = _code_plane(coder, plane_kind(mode, index), plane, spent)
        planes.append(replace(plane, blocks=blocks[:count]))
    if coder.state["position"] != len(data) + WINDOW_BYTES - 1:
        raise FicError("the file is damaged: data follows its last block")
    return planes, spent


def _code_plane(coder: Coder, kind: int, plane: PlaneCode, spent: Spending) -> int:
    """Read or write one plane, and return its number of blocks."""
    layout = plane.layout
    partition = Partition(layout, kind, plane.steps, plane.blocks, new_owners(layout))
    scan = BLANK_SCAN.copy()[0]
    count, run = 0, LARGEST_JOB // layout.tile**2
    for start in range(0, layout.tiles, run):
        tiles = start, min(start + run, layout.tiles)
        count = _code_tiles(coder, scan, partition, plane.levels, tiles, count, spent)
        overrun = coder.state["position"] >= len(coder.data) + WINDOW_BYTES
        if overrun and coder.state["action"] == READ:
            raise FicError("the file is damaged: its blocks end too soon")
    return count


@kernel
def _code_tiles(
    coder: Coder,
    scan: Scan,
    partition: Partition,
    levels: Levels,
    tiles: tuple[int, int],
    count: int,
    spent: Spending,
) -> int:
    """Code a run of tiles whose first block is number `count`. Return the number after them."""
    layout = partition.layout
    for tile in range(tiles[0], tiles[1]):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            block = partition.blocks[count]
            neighbours = neighbours_of(partition, node)
            split = code_split(coder, layout, neighbours, split_towards(node, block))
            spent[PARTITION] += take_bits(coder)
            if split != LEAF:
                node = first_child(node, split)
                continue
            place(block, node)
            code_map(coder, neighbours, block)
            spent[MAPS] += take_bits(coder)
            mapped = block.contrast != 0
            if layout.detail and code_has_detail(coder, neighbours, mapped, block.extent > 0):
                code_detail(coder, scan, neighbours, block, levels)
            spent[DETAIL] += take_bits(coder)
            level = code_brightness(coder, neighbours, block, stored_level(neighbours, block))
            block.brightness = brightness_of(neighbours, level)
            spent[BRIGHTNESS] += take_bits(coder)
            claim(partition, count)
            count += 1
            node = after_leaf(layout, node)
    return count
