"""A plane's code as a table, in pixels and gray levels: what `fic.maps` returns."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.body import read_body
from fic.bitstream.container import Header, split
from fic.decoder.base import copy_origin
from fic.decoder.domains import domain_rectangle, new_shrunk
from fic.decoder.planes import Rounds, draw_planes
from fic.errors import FicError
from fic.kernels.jit import kernel
from fic.kernels.workers import Workers
from fic.model.code import (
    CONTRAST_UNIT,
    COPY,
    FROM_ALL_SIDES,
    FROM_CORNER,
    FROM_LEFT,
    GRAY_LEVEL,
    INTRA,
    LUMA,
    MARGIN,
    PALETTE,
    PLACE,
    SHRUNK,
    Blocks,
    Floats,
    Plane,
    PlaneCode,
    has_domain,
    new_plane,
    sides,
)

DOMAIN_PLACE = tuple(f"domain_{name}" for name in PLACE)
ROW = np.dtype(
    [(name, np.int64) for name in (*PLACE, *DOMAIN_PLACE, "domain_plane", "isometry")]
    + [("contrast", np.float64), ("brightness", np.float64), ("detail", np.int64)]
)
#: One pixel towards the reference samples: below left, left, above left, above or above right.
_STEPS = ((-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


def map_table(data: bytes, plane: int) -> NDArray[np.void]:
    """Return a ROW for each block of one of a file's planes, in file order."""
    sections = split(data)
    check_plane(sections.header, plane)
    codes = list(read_body(sections.header, sections.body))
    return plane_tables(sections.header, codes[: plane + 1])[plane]


def check_plane(header: Header, plane: int) -> None:
    """Refuse the number of a plane that a file does not have."""
    if isinstance(plane, bool) or not isinstance(plane, Integral) or not 0 <= plane < header.planes:
        choices = "0, 1 or 2" if header.colour else "0 in a gray picture"
        raise FicError(f"plane must be {choices}, not {plane!r}")


def plane_tables(header: Header, codes: Sequence[PlaneCode]) -> list[NDArray[np.void]]:
    """Return the tables of a file's first planes."""
    tables = [_stored_table(code, plane) for plane, code in enumerate(codes)]
    if codes[0].layout.predicted:  # where no brightness is stored
        with Workers() as workers:
            planes = draw_planes(codes, header.half_chroma, Rounds(), workers)
            for table, drawn in zip(tables, planes, strict=True):
                table["brightness"] = _means(drawn.code, drawn.plane) / GRAY_LEVEL
    return tables


def _stored_table(code: PlaneCode, plane: int) -> NDArray[np.void]:
    blocks = code.blocks
    table = np.zeros(len(blocks), ROW)
    for name in (*PLACE, "isometry"):
        table[name] = blocks[name]
    for name, column in zip(DOMAIN_PLACE, domain_places(code).T, strict=True):
        table[name] = column
    elsewhere = (blocks["contrast"] != 0) & (blocks["domain"] >= LUMA)
    table["domain_plane"] = np.where(elsewhere, blocks["domain"].astype(int) - LUMA, plane)
    table["contrast"] = blocks["contrast"] * CONTRAST_UNIT
    table["brightness"] = blocks["brightness"] / GRAY_LEVEL
    if code.layout.detail:
        coefficients = _sums(code, code.levels != 0)
        table["detail"] = np.where(blocks["transform"] == PALETTE, blocks["extent"], coefficients)
    return table


def domain_places(code: PlaneCode) -> NDArray[np.int64]:
    """Return each domain's x, y, width and height in pixels of its block's plane, or four zeros."""
    places = np.zeros((len(code.blocks), len(PLACE)), np.int64)
    _locate(code.blocks, new_plane(code.layout), new_shrunk(code.layout), places)
    return places


@kernel("table")
def _locate(blocks: Blocks, plane: Plane, shrunk: Floats, places: NDArray[np.int64]) -> None:
    """Fill in `domain_places`. Only the shapes of the two planes matter."""
    for index in range(len(blocks)):
        block, place = blocks[index], places[index]
        (width, height), x, y = sides(block), block.x, block.y
        if has_domain(block, SHRUNK):
            x, y, width, height = domain_rectangle(block, shrunk, 1)
            x, y, width, height = 2 * (x - MARGIN), 2 * (y - MARGIN), 2 * width, 2 * height
        elif has_domain(block, COPY):
            x, y = copy_origin(plane, block)
        elif has_domain(block, INTRA):
            direction = FROM_CORNER if block.direction == FROM_ALL_SIDES else block.direction
            dx, dy = _STEPS[(direction + FROM_LEFT // 2) // FROM_LEFT]
            x, y = x + dx, y + dy
        if block.contrast:
            place[0], place[1], place[2], place[3] = x, y, width, height


def _means(code: PlaneCode, plane: Plane) -> NDArray[np.float64]:
    """Return the mean of each block's samples, of those inside the plane."""
    inside = np.zeros(plane.shape, np.bool_)
    inside[: code.layout.height, : code.layout.width] = True
    return _sums(code, plane * inside) / _sums(code, inside)


def _sums(code: PlaneCode, values: NDArray[Any]) -> NDArray[np.int64]:
    """Sum an array in the shape of `new_plane` over each block."""
    side = code.layout.smallest
    cells = values.reshape(len(values) // side, side, -1, side).sum((1, 3), np.int64)
    before = np.pad(cells, (1, 0)).cumsum(0).cumsum(1)  # all that is above and to the left
    x, y, width, height = (code.blocks[name] // side for name in PLACE)
    right, bottom = x + width, y + height
    return before[bottom, right] - before[bottom, x] - before[y, right] + before[y, x]
