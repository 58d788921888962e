"""The table of `fic.maps(extended=True)`: each block's kind and bits, besides its map."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.body import read_body
from fic.bitstream.container import Sections, split
from fic.bitstream.stream import new_syntax
from fic.decoder.table import ROW, plane_tables
from fic.model.code import PALETTE, Blocks, PlaneCode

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
    """Read the planes once more, and yield what each block of each plane takes.

    A split counts towards the first block inside it.
    """
    syntax, before = new_syntax(totals=max(len(code.blocks) for code in codes)), 0.0
    for code in read_body(sections.header, sections.body, syntax):
        totals = syntax.totals[: len(code.blocks)]
        yield np.diff(totals, prepend=before)
        before = totals[-1]
