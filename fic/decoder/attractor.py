"""The heart of the decoder: apply the maps to a picture until it stops changing."""

from functools import partial
from typing import Self

import numpy as np

from fic.decoder.convergence import (
    SAMPLE_LIMIT,
    Cells,
    Changes,
    commit,
    find_cells,
    has_moved,
    new_changes,
    touch,
)
from fic.decoder.domains import halve_domain, locate_domain
from fic.kernels.jit import kernel
from fic.kernels.simd import (
    LANES,
    element,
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
        self._maps, self._base = _shrunk_maps(blocks), base
        self._zoom, self._workers = zoom, workers
        self._changes = new_changes(shrunk, base, zoom, workers)
        self._cells = np.zeros((len(self._maps), 4), np.int32)
        find_cells(self._maps, shrunk, self._changes, zoom, self._cells)
        areas = np.multiply(self._maps["width"], self._maps["height"], dtype=np.uint16)
        self._area = int(areas.sum()) * zoom**2
        self._moving = 1.0  # the share of the plane that moved in the last round
        self.shrunk = shrunk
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
            self._workers.share(self._shrink_maps, len(self._maps), work, light=True)
            moved_cells = commit(self._changes, self.shrunk, MARGIN * self._zoom)
            self.settled, self._moving = not moved_cells, moved_cells / self._changes.drawn.size
            self.rounds += 1
        return self

    def draw(self, *, in_place: bool = False) -> Plane:
        """Return the plane after `rounds` rounds. In place, it overwrites the base."""
        plane = self._base if in_place else self._base.copy()
        job = partial(_apply_maps, self._maps, self.shrunk, plane, self._zoom)
        self._clamped = any(self._workers.share(job, len(self._maps), self._area, light=True))
        return plane

    def _shrink_maps(self, start: int, stop: int) -> None:
        side = LARGEST_SIDE // 2 * self._zoom
        blocks, cells = self._maps[start:stop], self._cells[start:stop]
        scratch = np.empty((side, side), np.float32)
        _shrink_maps(blocks, cells, self.shrunk, self._changes, self._zoom, scratch)


def _shrunk_maps(blocks: Blocks) -> Blocks:
    """Return the blocks that have a shrunk map, sorted by shape within each band of rows.

    The order changes no result. It is faster, as the processor can predict the loops' lengths.
    """
    chosen = np.flatnonzero(with_shrunk_domains(blocks))
    bands = (blocks["y"] // BAND).astype(np.uint16)  # which NumPy sorts fastest; it may wrap around
    order = np.lexsort([key[chosen] for key in (blocks["height"], blocks["width"], bands)])
    return blocks.take(chosen[order])


@kernel("iterate")
def _apply_maps(
    blocks: Blocks, shrunk: Floats, plane: Plane, zoom: int, start: int, stop: int
) -> bool:
    """Draw a run of maps into a plane that holds their base. Say whether any was clamped."""
    peak = splat(0)
    for index in range(start, stop):
        block = blocks[index]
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


@kernel("iterate")
def _shrink_maps(
    blocks: Blocks, cells: Cells, shrunk: Floats, changes: Changes, zoom: int, scratch: Floats
) -> None:
    """Draw maps at half their size into `changes.pending`, if their domains have moved.

    A map is linear, so to shrink its result is to apply it to a domain that is shrunk once more.
    """
    for index in range(len(blocks)):
        if not has_moved(changes, cells, index):
            continue
        block = blocks[index]
        left, top = block.x * zoom >> 1, block.y * zoom >> 1
        width, height = block.width * zoom >> 1, block.height * zoom >> 1
        mean = halve_domain(block, shrunk, zoom, scratch)
        contrast = np.float32(block.contrast * CONTRAST_UNIT)
        for row in range(height):
            for column in range(width):
                y, x = np.uint64(top + row), np.uint64(left + column)
                changes.pending[y, x] = contrast * (element(scratch, row, column) - mean)
        touch(changes, left, top, width, height)
