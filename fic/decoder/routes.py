"""Draw maps at half their size, straight from one shrunk plane into the next.

A map is linear, so to shrink its result is to apply it to a domain that is shrunk once more. Most
maps then draw only a few pixels, and finding those would take longer than drawing them. So each
map's route is worked out once, and followed in every round.
"""

from typing import Annotated, Any, TypeAlias

import numpy as np

from fic.decoder.convergence import CELLS, Changes, find_cells, has_moved, touch
from fic.decoder.domains import domain_rectangle, walk
from fic.kernels.jit import inline, integer, kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import flat_element
from fic.model.code import CONTRAST_UNIT, Blocks, Floats

#: Pixel (row, column) of a halved block is at `pending.flat[target + row·stride + column]`.
#: It comes from the 2×2 pixels at `shrunk.flat[source + row·down + column·across]`.
ROUTE = np.dtype(
    [
        ("target", np.int64),
        ("source", np.int64),
        ("down", np.int32),
        ("across", np.int32),
        ("width", np.uint16),
        ("height", np.uint16),
        ("gain", np.float32),  # on the sum of those four pixels
        ("cells", CELLS),
    ],
    align=True,
)
Routes: TypeAlias = Annotated[Array1D[np.void], ROUTE]
Order: TypeAlias = Array1D[np.int32]  # indices into some blocks


@kernel("iterate")
def find_routes(
    blocks: Blocks, order: Order, shrunk: Floats, changes: Changes, zoom: int, out: Routes
) -> None:
    """Fill in a route for each of some blocks, which have shrunk maps."""
    stride = shrunk.shape[1]
    for index in range(len(order)):
        block, route = blocks[order[index]], out[index]
        x, y = block.x * zoom >> 1, block.y * zoom >> 1
        width, height = block.width * zoom >> 1, block.height * zoom >> 1
        domain = domain_rectangle(block, shrunk, zoom)
        first, down, across = walk(block, stride, width, height)
        route.target = y * changes.pending.shape[1] + x
        route.source = domain[1] * stride + domain[0] + 2 * first
        route.down, route.across = 2 * down, 2 * across
        route.width, route.height = width, height
        route.gain = block.contrast * CONTRAST_UNIT / 4
        find_cells(changes, domain, (x, y, width, height), zoom, route.cells)


@inline
def _draw(route: Any, width: int, shrunk: Floats, scratch: Floats, pending: Floats) -> None:
    """Follow a route of some width. At these sizes, plain loops beat vectors."""
    height, stride, whole = integer(route.height), shrunk.shape[1], np.float32(0)
    source, down, across = route.source, route.down, route.across
    for row in range(height):
        line = np.float32(0)
        for column in range(width):
            at = source + row * down + column * across
            left = flat_element(shrunk, at) + flat_element(shrunk, at + stride)
            right = flat_element(shrunk, at + 1) + flat_element(shrunk, at + 1 + stride)
            scratch.flat[np.uint64(row * width + column)] = left + right
            line += left + right
        whole += line
    mean, gain, target = whole * np.float32(1 / (width * height)), route.gain, route.target
    for row in range(height):
        for column in range(width):
            pixel = gain * (flat_element(scratch, row * width + column) - mean)
            pending.flat[np.uint64(target + row * pending.shape[1] + column)] = pixel


@kernel("iterate")
def follow_routes(routes: Routes, shrunk: Floats, changes: Changes, scratch: Floats) -> None:
    """Draw maps into `changes.pending`, if their domains have moved. `scratch` holds any one."""
    for index in range(len(routes)):
        route = routes[index]
        if not has_moved(changes, route.cells):
            continue
        if route.width == 1:  # given a constant, the compiler does away with the inner loops
            _draw(route, 1, shrunk, scratch, changes.pending)
        elif route.width == 2:
            _draw(route, 2, shrunk, scratch, changes.pending)
        elif route.width == 4:
            _draw(route, 4, shrunk, scratch, changes.pending)
        else:
            _draw(route, integer(route.width), shrunk, scratch, changes.pending)
        touch(changes, route.cells)
