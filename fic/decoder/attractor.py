"""The heart of the decoder: apply the maps to a picture until it stops changing."""

from functools import partial
from typing import Self

import numpy as np

from fic.decoder.convergence import Changes, commit, has_moved, new_changes, touch
from fic.decoder.domains import domain_rectangle, halved, locate_domain
from fic.kernels.jit import inline, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    lane_numbers,
    largest,
    load,
    load_run,
    splat,
    store_first,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import CONTRAST_UNIT, MARGIN, Block, Blocks, Floats, Plane, with_shrunk_domains

MOST_ROUNDS = 100
#: Samples stay within this, whatever a file says. No real picture comes near it.
SAMPLE_LIMIT = 32767


class Iteration:
    """A plane on its way to the attractor, on a grid `zoom` times as fine as the code's.

    `base` holds what the blocks add to their shrunk domains, in the layout's padded shape times
    the zoom. `shrunk` starts as the shrunk seed, and is then changed in place. The maps read
    nothing else, so each round but the last shrinks its blocks as it draws them.
    """

    def __init__(
        self, blocks: Blocks, base: Plane, shrunk: Floats, workers: Workers, zoom: int = 1
    ) -> None:
        self._mapped = blocks[with_shrunk_domains(blocks)]
        self._base, self._zoom, self._workers = base, zoom, workers
        self._changes = new_changes(shrunk, base, zoom, workers)
        self._area = int(self._mapped["width"].astype(int) @ self._mapped["height"]) * zoom**2
        self.shrunk = shrunk
        self.rounds = 1  # counting the one that `draw` makes
        self.settled = False  # whether more rounds would change nothing
        self._clamped = False

    @property
    def converged(self) -> bool:
        """Whether the plane that was last drawn has settled, other than against the limit."""
        return self.settled and not self._clamped

    def run(self, rounds: int = MOST_ROUNDS) -> Self:
        """Make rounds until the plane settles, but at most so many in all."""
        job = partial(
            _shrink_maps, self._mapped, self.shrunk, self._base, self._changes, self._zoom
        )
        while self.rounds < rounds and not self.settled:
            self._workers.share(job, len(self._mapped), self._area, light=True)
            self.settled = not commit(self._changes, self.shrunk, MARGIN * self._zoom)
            self.rounds += 1
        return self

    def draw(self, in_place: bool = False) -> Plane:
        """Return the plane after `rounds` rounds. In place, that uses up the base."""
        plane = self._base if in_place else self._base.copy()
        job = partial(_apply_maps, self._mapped, self.shrunk, plane, self._zoom)
        self._clamped = any(self._workers.share(job, len(self._mapped), self._area, light=True))
        return plane


@inline
def _mapped_pixels(
    block: Block,
    shrunk: Floats,
    base: Plane,
    walk: tuple[np.float32, int, int, int],
    zoom: int,
    row: int,
    column: int,
) -> Lanes:
    """Return base + contrast × isometry(shrunk domain − its mean), for sixteen pixels."""
    mean, first, down, across = walk
    count = block.width * zoom - column
    domain = load_run(shrunk, first + row * down + column * across, across, count)
    pixels = load(base, block.y * zoom + row, block.x * zoom + column)
    pixels += np.float32(block.contrast * CONTRAST_UNIT) * (domain - mean)
    return min(max(pixels, -SAMPLE_LIMIT), SAMPLE_LIMIT)


@kernel
def _apply_maps(
    blocks: Blocks, shrunk: Floats, plane: Plane, zoom: int, start: int, stop: int
) -> bool:
    """Draw a run of blocks into a plane that holds their base. Say whether any was clamped."""
    peak = splat(0)
    for index in range(start, stop):
        block = blocks[index]
        walk, width = locate_domain(block, shrunk, zoom), block.width * zoom
        for column in range(0, width, LANES):
            for row in range(block.height * zoom):
                pixels = _mapped_pixels(block, shrunk, plane, walk, zoom, row, column)
                y, x = block.y * zoom + row, block.x * zoom + column
                store_first(plane, y, x, pixels, width - column)
                peak = max(peak, where_greater(width - column, lane_numbers(), abs(pixels), 0))
    return largest(peak) >= SAMPLE_LIMIT


@kernel
def _shrink_maps(
    blocks: Blocks, shrunk: Floats, base: Plane, changes: Changes, zoom: int, start: int, stop: int
) -> None:
    """Draw a run of blocks at half their size into `changes.pending`, if their domains moved."""
    for index in range(start, stop):
        block = blocks[index]
        if not has_moved(changes, *domain_rectangle(block, shrunk, zoom), MARGIN * zoom):
            continue
        walk = locate_domain(block, shrunk, zoom)
        left, top = block.x * zoom >> 1, block.y * zoom >> 1
        width, height = block.width * zoom >> 1, block.height * zoom >> 1
        touch(changes, left, top, width, height)
        for column in range(0, width, LANES // 2):
            for row in range(height):
                upper = _mapped_pixels(block, shrunk, base, walk, zoom, 2 * row, 2 * column)
                lower = _mapped_pixels(block, shrunk, base, walk, zoom, 2 * row + 1, 2 * column)
                count = min(width - column, LANES // 2)
                store_first(changes.pending, top + row, left + column, halved(upper, lower), count)
