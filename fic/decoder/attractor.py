"""The heart of the decoder: apply the maps to a picture until it stops changing."""

from functools import partial
from typing import Self

import numpy as np

from fic.decoder.convergence import SAMPLE_LIMIT, commit, mark_seed, new_changes
from fic.decoder.domains import locate_domain
from fic.decoder.routes import ROUTE, Order, find_routes, follow_routes
from fic.kernels.jit import kernel
from fic.kernels.simd import (
    LANES,
    lane_numbers,
    largest,
    load,
    load_run,
    splat,
    store_first,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import (
    CONTRAST_UNIT,
    LARGEST_SIDE,
    MARGIN,
    Blocks,
    Floats,
    Plane,
    with_shrunk_domains,
)

MOST_ROUNDS = 100
#: A domain lies over about so many cells, any of which makes its map draw again.
NEIGHBOURHOOD = 2
BAND = 128  # rows whose maps are drawn together, while their domains are in the cache


class Iteration:
    """A plane on its way to the attractor, on a grid `zoom` times as fine as the code's.

    `base` holds what the blocks add to their shrunk domains, in the layout's padded shape times
    the zoom. `shrunk` starts as the shrunk seed, and is then changed in place. The maps read
    nothing else, so each round but the last shrinks its blocks as it draws them.
    """

    def __init__(
        self, blocks: Blocks, base: Plane, shrunk: Floats, workers: Workers, zoom: int = 1
    ) -> None:
        self._base, self._zoom, self._workers = base, zoom, workers
        self.shrunk, self._changes = shrunk, new_changes(shrunk, base, zoom, workers)
        self._start(blocks)

    def restart(self, blocks: Blocks) -> Self:
        """Go on with other shrunk maps on the same base, with the plane so far as their seed."""
        self._changes.pending.fill(0)
        self._start(blocks)
        return self

    def _start(self, blocks: Blocks) -> None:
        self._blocks, self._order = blocks, _drawing_order(blocks)
        self._routes = routes = np.empty(len(self._order), ROUTE)
        find_routes(blocks, self._order, self.shrunk, self._changes, self._zoom, routes)
        mark_seed(self._changes, self.shrunk)
        self._area = 4 * int(np.einsum("i,i", routes["height"], routes["width"], dtype=np.int64))
        self._moving = 1.0  # the share of the plane that moved in the last round
        self.rounds = 1  # counting the one that `draw` makes
        self.settled = False  # whether more rounds would change nothing
        self._clamped = False

    @property
    def converged(self) -> bool:
        """Whether the plane that was last drawn has settled, with no sample held at the limit."""
        return self.settled and not self._clamped

    def run(self, rounds: int = MOST_ROUNDS) -> Self:
        """Make rounds until the plane settles, but at most so many in all."""
        while self.rounds < rounds and not self.settled:
            work = int(self._area * min(NEIGHBOURHOOD * self._moving, 1))
            self._workers.share(self._follow, len(self._routes), work, light=True)
            moved_cells = commit(self._changes, self.shrunk, MARGIN * self._zoom)
            self.settled, self._moving = not moved_cells, moved_cells / self._changes.drawn.size
            self.rounds += 1
        return self

    def draw(self, *, in_place: bool = False) -> Plane:
        """Return the plane after `rounds` rounds.

        In place, it overwrites the base, and so ends the iteration.
        """
        if in_place:
            del self._routes, self._changes  # their memory is free for the plane
        plane = self._base if in_place else self._base.copy()
        job = partial(_apply_maps, self._blocks, self._order, self.shrunk, plane, self._zoom)
        self._clamped = any(self._workers.share(job, len(self._order), self._area, light=True))
        return plane

    def _follow(self, start: int, stop: int) -> None:
        side = LARGEST_SIDE // 2 * self._zoom
        scratch = np.empty((side, side), np.float32)
        follow_routes(self._routes[start:stop], self.shrunk, self._changes, scratch)


def _drawing_order(blocks: Blocks) -> Order:
    """Return the blocks that have a shrunk map, by shape and isometry within each band of rows.

    The order changes no result. It is faster, as the processor can predict the loops' lengths.
    """
    chosen = np.flatnonzero(with_shrunk_domains(blocks)).astype(np.int32)
    bands = (blocks["y"] // BAND).astype(np.uint16)  # which NumPy sorts fastest; it may wrap around
    shapes = blocks["width"].astype(np.uint16) * LARGEST_SIDE + blocks["height"]
    return chosen[np.lexsort([key[chosen] for key in (8 * shapes + blocks["isometry"], bands)])]


@kernel("iterate")
def _apply_maps(
    blocks: Blocks, order: Order, shrunk: Floats, plane: Plane, zoom: int, start: int, stop: int
) -> bool:
    """Draw a run of maps into a plane that holds their base. Say whether any was clamped."""
    peak = splat(0)
    for index in range(start, stop):
        block = blocks[order[index]]
        mean, first, down, across = locate_domain(block, shrunk, zoom)
        contrast, width = np.float32(block.contrast * CONTRAST_UNIT), block.width * zoom
        for column in range(0, width, LANES):
            count = width - column
            for row in range(block.height * zoom):
                y, x = block.y * zoom + row, block.x * zoom + column
                domain = load_run(shrunk, first + row * down + column * across, across, count)
                pixels = load(plane, y, x) + contrast * (domain - mean)
                store_first(plane, y, x, pixels, count)
                peak = max(peak, where_greater(count, lane_numbers(), abs(pixels), 0))
    return largest(peak) >= SAMPLE_LIMIT
