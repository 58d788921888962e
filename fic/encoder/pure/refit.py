"""Choose the blocks' maps anew, and keep the partition. That is all that `classic` ever does."""

import numpy as np

from fic.bitstream.neighbours import Partition, neighbours_of
from fic.encoder.pure.decision import choose_map, drop_map
from fic.encoder.pure.rd import Buffers, RateDistortion, lambda_at
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.search.collage import load_range
from fic.encoder.search.maps import copy_map
from fic.encoder.search.workspace import Workspace
from fic.kernels.jit import kernel
from fic.kernels.signatures import Array1D
from fic.model.code import SHRUNK, Blocks, has_domain
from fic.model.tree import node_of


@kernel("encode classic", "encode adaptive")
def refit_maps(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    hints: Blocks,
    indices: Array1D[np.int64],
    out: Blocks,
) -> None:
    """Give the blocks with some indices their best maps in `out`, a copy of the partition's.

    `hints` is empty, or has one more map to try for each block.
    """
    for index in indices:
        block, count = out[index], 0
        if has_domain(block, SHRUNK):
            copy_map(block, work.candidates[count])
            count += 1
        if len(hints) and hints[index].contrast:
            copy_map(hints[index], work.candidates[count])
            count += 1
        drop_map(block)
        if not is_hidden(buffers.visible, partition.layout, block):
            neighbours = neighbours_of(partition, node_of(block))
            lambda_ = lambda_at(rd, buffers.weights, partition.layout, block)[0]
            own = load_range(work, buffers.target, block)
            choose_map(work, buffers, partition, neighbours, rd, lambda_, own, block, count)
