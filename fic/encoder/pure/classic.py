"""A pass of `classic`, whose partition is fixed: choose the map of each 8×8 block."""

from fic.bitstream.maps import pure_map_bits
from fic.bitstream.neighbours import Partition, neighbours_of
from fic.encoder.pure.decision import drop_map, try_shrunk_maps
from fic.encoder.pure.rd import Buffers, RateDistortion, lambda_at
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.search.collage import load_range
from fic.encoder.search.maps import copy_map
from fic.encoder.search.workspace import Workspace
from fic.kernels.jit import kernel
from fic.model.code import Blocks
from fic.model.tree import node_of


@kernel("encode classic")
def choose_maps(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    hints: Blocks,
    out: Blocks,
    start: int,
    stop: int,
) -> None:
    """Copy a run of the partition's blocks into `out`, with their maps chosen anew.

    `hints` is empty, or has one more map to try for each block.
    """
    for index in range(start, stop):
        out[index] = partition.blocks[index]
        block, count = out[index], 0
        if block.contrast:
            copy_map(block, work.candidates[count])
            count += 1
        if len(hints) and hints[index].contrast:
            copy_map(hints[index], work.candidates[count])
            count += 1
        drop_map(block)
        if is_hidden(buffers.visible, partition.layout, block):
            continue
        neighbours = neighbours_of(partition, node_of(block))
        lambda_, own = (
            lambda_at(rd, partition.layout, block)[0],
            load_range(work, buffers.source, block),
        )
        flat = own.energy + lambda_ * pure_map_bits(work.meter, partition, neighbours, block)
        try_shrunk_maps(work, buffers, partition, neighbours, rd, lambda_, own, block, count, flat)
