"""The table of `fic.maps(extended=True)`: each block's kind and bits, besides its map."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import code_split
from fic.bitstream.body import read_body, read_settings
from fic.bitstream.coder import READ, Coder, new_coder, take_bits
from fic.bitstream.container import Sections, split
from fic.bitstream.contexts import priors
from fic.bitstream.neighbours import Partition, claim, neighbours_of
from fic.bitstream.stream import Syntax, code_block, new_syntax, partition_of
from fic.decoder.table import ROW, plane_tables
from fic.kernels.jit import kernel
from fic.kernels.signatures import Array1D
from fic.model.code import PALETTE, Blocks, Levels, PlaneCode, new_levels
from fic.model.tree import LEAF, after_leaf, first_child, place, tile_root

#: By a block's `domain`. "border" is intra prediction.
DOMAIN_KINDS = ("shrunk", "copy", "border", "luma", "chroma")
EXTENDED_ROW = np.dtype([*ROW.descr, ("kind", "U7"), ("bits", np.float64)])


def extended_tables(data: bytes) -> list[NDArray[np.void]]:
    """Return each of a file's planes, with an EXTENDED_ROW for each block."""
    sections = split(data)
    codes = list(read_body(sections.header, sections.body))
    plain = plane_tables(sections.header, codes)
    tables = [np.zeros(len(rows), EXTENDED_ROW) for rows in plain]
    for plane, bits in enumerate(_block_bits(sections, codes)):
        tables[plane][list(ROW.names or ())] = plain[plane]
        tables[plane]["kind"], tables[plane]["bits"] = _kinds(codes[plane].blocks), bits
    return tables


def _kinds(blocks: Blocks) -> NDArray[np.str_]:
    kinds = np.where(blocks["contrast"] != 0, np.take(DOMAIN_KINDS, blocks["domain"]), "none")
    return np.where(blocks["transform"] == PALETTE, "palette", kinds)


def _block_bits(sections: Sections, codes: Sequence[PlaneCode]) -> Iterator[NDArray[np.float64]]:
    """Read the planes once more, and yield what each block of each plane takes."""
    header, (_, rest) = sections.header, read_settings(sections.header, sections.body)
    stream = np.frombuffer(bytearray(rest), np.uint8)
    coder, partitions = new_coder(READ, priors(header.version).copy(), stream), list[Partition]()
    for code in codes:
        blank = replace(code, blocks=np.zeros_like(code.blocks))
        partitions.append(partition_of(header, blank, partitions))
        bits = np.zeros(len(code.blocks))
        levels = new_levels(code.layout) if code.layout.detail else None
        _count_bits(coder, new_syntax(), partitions[-1], levels, bits)
        yield bits


@kernel("bits with detail", with_none="bits")
def _count_bits(
    coder: Coder,
    syntax: Syntax,
    partition: Partition,
    levels: Levels | None,
    bits: Array1D[np.float64],
) -> None:
    """Set `bits` for each block. A split counts towards the first block inside it."""
    layout, tile = partition.layout, 0
    node = tile_root(layout, tile)
    for index in range(len(bits)):
        block = partition.blocks[index]
        while True:
            neighbours = neighbours_of(partition, node)
            split = code_split(coder, layout, neighbours, LEAF)
            if split == LEAF:
                break
            node = first_child(node, split)
        place(block, node)
        bits[index] = take_bits(coder)
        syntax.spent[:] = 0
        code_block(coder, syntax, partition, neighbours, block, levels)
        for part in syntax.spent:
            bits[index] += part
        claim(partition, index)
        node = after_leaf(layout, node)
        if node.depth < 0:
            tile += 1
            node = tile_root(layout, tile)
