"""The arithmetic-coded stream: the blocks of every plane, one plane after another."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fic.bitstream.blocks import (
    IS_PALETTE,
    block_contexts,
    brightness_of,
    code_brightness,
    code_has_detail,
    code_split,
    stored_level,
)
from fic.bitstream.coder import (
    AUDIT,
    READ,
    WINDOW_BYTES,
    WRITE,
    Coder,
    code_flag,
    finish,
    new_coder,
    take_bits,
)
from fic.bitstream.container import Header
from fic.bitstream.contexts import Model, priors
from fic.bitstream.detail import Scan, code_detail, code_quantiser, new_scan, predicted_scale
from fic.bitstream.indices import code_indices, new_grid
from fic.bitstream.maps import code_map, code_pure_map
from fic.bitstream.neighbours import (
    NO_COLLOCATED,
    Collocated,
    Neighbours,
    Partition,
    claim,
    claim_sparsely,
    neighbours_of,
    new_owners,
)
from fic.errors import FicError
from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.signatures import Array1D
from fic.kernels.workers import LARGEST_JOB
from fic.model.code import (
    BLOCK,
    COPY,
    FROM_CORNER,
    INTRA,
    LARGEST_SIDE,
    LUMA,
    PALETTE,
    Block,
    Levels,
    PlaneCode,
    copied,
    has_domain,
    new_levels,
)
from fic.model.tree import LEAF, after_leaf, first_child, place, split_towards, tile_root

#: What bits are spent on.
PARTS = ("partition", "maps", "detail", "brightness")
PARTITION, MAPS, DETAIL, BRIGHTNESS = range(len(PARTS))


class Syntax(NamedTuple):
    """What the block syntax works in."""

    scan: Scan
    grid: Levels
    spent: Array1D[np.float64]  # bits so far, by part
    totals: Array1D[np.float64]  # bits so far, after each of the last plane's first few blocks


def new_syntax(totals: int = 0) -> Syntax:
    """Return a syntax that keeps the totals of so many blocks."""
    return Syntax(new_scan(), new_grid(), np.zeros(len(PARTS)), np.zeros(totals))


def partition_of(header: Header, code: PlaneCode, earlier: Sequence[Partition]) -> Partition:
    """Return the partition of the plane that follows some others, with no owners as yet."""
    plane, collocated = len(earlier), [NO_COLLOCATED, NO_COLLOCATED]
    for index, other in enumerate(earlier):
        reduction = header.reduction(plane) // header.reduction(index)
        collocated[index] = Collocated(other.blocks, other.owners, other.tile_owners, reduction)
    return Partition(
        layout=code.layout,
        plane=plane,
        settings=code.settings,
        blocks=code.blocks,
        owners=new_owners(code.layout),
        tile_owners=new_owners(code.layout, LARGEST_SIDE),
        luma=collocated[0],
        chroma=collocated[1],
    )


def write_planes(header: Header, planes: Sequence[PlaneCode], model: Model | None = None) -> bytes:
    """Code the planes' blocks. Only training passes a `model`, whose weights are then updated."""
    start = model or priors(header.version)
    capacity = sum(plane.layout.pixels for plane in planes) // 2 + 64
    while True:
        coder = new_coder(WRITE, start.copy(), np.empty(capacity, np.uint8))
        syntax, partitions = new_syntax(), list[Partition]()
        for plane in planes:
            # The syntax stores each value that it has coded, so it works on copies.
            own = replace(plane, blocks=copied(plane.blocks))
            partitions.append(partition_of(header, own, partitions))
            code_plane(coder, syntax, partitions[-1], plane.levels.copy())
        finish(coder)
        size = int(coder.state["position"])
        if size <= capacity:
            if model:
                model.weights[:] = coder.weights
            return coder.data[:size].tobytes()
        capacity = size


def read_planes(
    header: Header,
    data: bytes,
    blanks: Sequence[PlaneCode],
    syntax: Syntax | None = None,
    on_luma: Callable[[PlaneCode], None] | None = None,
) -> Iterator[PlaneCode]:
    """Fill in the blocks of planes of which the settings gave the rest.

    A `syntax` counts the bits. `on_luma` is called after each row of luma's tiles, with the plane
    as far as it has been read.
    """
    action, syntax = (AUDIT, syntax) if syntax else (READ, new_syntax())
    coder = new_coder(action, priors(header.version).copy(), np.frombuffer(data, np.uint8).copy())
    partitions: list[Partition] = []
    for blank in blanks:
        blocks = np.zeros(blank.layout.tiles * blank.layout.blocks_per_tile, BLOCK)
        plane = replace(blank, blocks=blocks, levels=new_levels(blank.layout))
        partitions.append(partition_of(header, plane, partitions))
        watcher = on_luma if blank is blanks[0] else None
        run = blank.layout.tile_shape[1] if watcher else LARGEST_JOB // blank.layout.tile**2
        for count in _code_runs(coder, syntax, partitions[-1], plane.levels, run):
            if watcher:
                watcher(replace(plane, blocks=blocks[:count]))
        if blank is blanks[-1] and coder.state["position"] != len(data) + WINDOW_BYTES - 1:
            raise FicError("the file is damaged: data follows its last block")
        yield replace(plane, blocks=blocks[:count])


def code_plane(coder: Coder, syntax: Syntax, partition: Partition, levels: Levels) -> int:
    """Write or learn one plane, and return its number of blocks."""
    run = LARGEST_JOB // partition.layout.tile**2
    return max(_code_runs(coder, syntax, partition, levels, run))


def _code_runs(
    coder: Coder, syntax: Syntax, partition: Partition, levels: Levels, run: int
) -> Iterator[int]:
    """Code a plane so many tiles at a time, and yield the number of blocks so far."""
    layout, count = partition.layout, 0
    detail = levels if layout.detail else None  # with None, numba leaves out the detail's syntax
    for start in range(0, layout.tiles, run):
        stop = min(start + run, layout.tiles)
        count = code_tiles(coder, syntax, partition, detail, start, stop, count)
        overrun = coder.state["position"] >= len(coder.data) + WINDOW_BYTES
        if overrun and coder.state["action"] <= AUDIT:
            raise FicError("the file is damaged: its blocks end too soon")
        yield count


@kernel("detail", with_none="no detail")
def code_tiles(
    coder: Coder,
    syntax: Syntax,
    partition: Partition,
    levels: Levels | None,
    start: int,
    stop: int,
    count: int,
) -> int:
    """Code a run of tiles whose first block is number `count`. Return the number after them."""
    layout = partition.layout
    for tile in range(start, stop):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            block = partition.blocks[count]
            neighbours = neighbours_of(partition, node)
            split = code_split(coder, layout, neighbours, split_towards(node, block))
            syntax.spent[PARTITION] += take_bits(coder)
            if split != LEAF:
                node = first_child(node, split)
                continue
            place(block, node)
            code_block(coder, syntax, partition, neighbours, block, levels)
            if coder.state.action <= AUDIT:
                claim_sparsely(partition, count)
            else:
                claim(partition, count)
            if count < len(syntax.totals):
                spent = syntax.spent
                syntax.totals[count] = (
                    spent[PARTITION] + spent[MAPS] + spent[DETAIL] + spent[BRIGHTNESS]
                )
            count += 1
            node = after_leaf(layout, node)
    return count


@helper
def code_is_palette(coder: Coder, partition: Partition, neighbours: Neighbours, flag: bool) -> bool:
    """Code whether a block is a PALETTE block, if the plane has a palette."""
    if not partition.settings.colours:
        return False
    return code_flag(coder, block_contexts(neighbours), IS_PALETTE, flag)


@inline
def code_block(
    coder: Coder,
    syntax: Syntax,
    partition: Partition,
    neighbours: Neighbours,
    block: Block,
    levels: Levels | None,
) -> None:
    layout, spent = partition.layout, syntax.spent
    if levels is None:
        code_pure_map(coder, partition, neighbours, block)
        spent[MAPS] += take_bits(coder)
    elif code_is_palette(coder, partition, neighbours, block.transform == PALETTE):
        block.transform, block.background = PALETTE, neighbours.left.background
        code_indices(coder, partition, neighbours, block, levels, syntax.grid)
    else:
        code_map(coder, partition, neighbours, block)
        spent[MAPS] += take_bits(coder)
        if code_has_detail(coder, neighbours, block, block.extent > 0):
            if layout.predicted:
                code_quantiser(coder, partition, neighbours, block)
            skipped = integer(not layout.predicted)  # a coded brightness replaces the first level
            code_detail(coder, syntax.scan, neighbours, block, levels, skipped)
    spent[DETAIL] += take_bits(coder)
    if levels is not None and layout.predicted:
        inherit(neighbours, block)
    else:
        level = code_brightness(coder, neighbours, block, stored_level(neighbours, block))
        block.brightness = brightness_of(layout, neighbours, level)
        spent[BRIGHTNESS] += take_bits(coder)


@helper
def inherit(neighbours: Neighbours, block: Block) -> None:
    """Fill in what a block takes from its neighbours: background, scale and sharpness."""
    from_above = has_domain(block, INTRA) and block.direction > FROM_CORNER
    source = neighbours.above if from_above else neighbours.left
    if block.transform != PALETTE:
        block.background = source.background
    if block.transform == PALETTE or not block.extent:
        block.scale = predicted_scale(neighbours)
    if block.extent:
        block.sharp = block.transform == PALETTE
    elif block.contrast and block.domain >= LUMA:
        block.sharp = neighbours.luma.sharp
    else:
        block.sharp = source.sharp or has_domain(block, COPY)
