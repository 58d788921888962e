"""Which blocks lie wholly under alpha 0, where their colour counts for nothing."""

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.neighbours import cell_shift
from fic.kernels.jit import inline
from fic.model.code import Block, Layout, Plane
from fic.picture import Pixels

#: For each square of a plane's smallest side, whether any of it shows. Empty if all do.
Visible = NDArray[np.bool_]
ALL_VISIBLE: Visible = np.zeros((0, 0), np.bool_)
#: Pixels from which half chroma, once enlarged, still has a say in a visible one.
HALF_CHROMA_REACH = 2


def visible_cells(alpha: Pixels | None, layout: Layout, reduction: int) -> Visible:
    """Return what shows of a plane that is `reduction` times coarser than the picture."""
    if alpha is None or alpha.all():
        return ALL_VISIBLE
    cells, side = alpha > 0, layout.smallest * reduction
    for _ in range(2):  # down the columns, and then along the rows
        for _ in range(HALF_CHROMA_REACH if reduction > 1 else 0):
            cells[1:] |= cells[:-1]
            cells[:-1] |= cells[1:]
        cells = np.logical_or.reduceat(cells, np.arange(0, len(cells), side)).T
    visible = np.zeros([side // layout.smallest for side in layout.padded_shape], np.bool_)
    visible[: cells.shape[0], : cells.shape[1]] = cells
    return visible


@inline
def is_hidden(visible: Visible, layout: Layout, block: Block) -> bool:
    """Say whether nothing of a block shows."""
    if not len(visible):
        return False
    shift = cell_shift(layout)
    for row in range(block.y >> shift, (block.y + block.height) >> shift):
        for column in range(block.x >> shift, (block.x + block.width) >> shift):
            if visible[np.uint64(row), np.uint64(column)]:
                return False
    return True


def where_visible(visible: Visible, layout: Layout, source: Plane, drawn: Plane) -> Plane:
    """Return the plane to aim at: the source where it shows, and elsewhere what was drawn."""
    if not len(visible):
        return source
    shown = visible.repeat(layout.smallest, 0).repeat(layout.smallest, 1)
    wanted, inside = drawn.copy(), np.s_[:, : shown.shape[1]]
    np.copyto(wanted[inside], source[inside], where=shown)
    return wanted
