"""The heart of the decoder: apply the maps to a picture until it stops changing."""

from functools import partial
from typing import Self

import numpy as np

from fic.decoder.convergence import Changes, has_moved, new_changes, watch
from fic.decoder.domains import domain_rectangle, locate_domain, shrink, shrink_rows
from fic.kernels.jit import kernel
from fic.kernels.simd import LANES, load_run, store_first
from fic.kernels.workers import Workers
from fic.model.code import CONTRAST_UNIT, MARGIN, Blocks, Floats

MOST_ROUNDS = 100
#: Up to this many pixels, a round is over before other threads have woken up.
SMALL_PLANE = 1 << 19
#: Pixels stay within this, whatever a file says. No real picture comes near it.
PIXEL_LIMIT = np.float32(4096)


class Iteration:
    """A plane on its way to the attractor, on a grid `zoom` times as fine as the code's.

    `base` holds what the blocks add to their maps: brightness and detail. It has the layout's
    padded shape times the zoom. `shrunk` starts as the shrunk seed, and follows `plane` in place.
    """

    def __init__(
        self,
        blocks: Blocks,
        base: Floats,
        shrunk: Floats,
        workers: Workers,
        zoom: int = 1,
    ) -> None:
        self.plane = base.copy()
        self.shrunk = shrunk
        self.rounds = 0
        self.converged = False
        self._base, self._zoom, self._workers = base, zoom, workers
        self._mapped = blocks[blocks["contrast"] != 0]
        self._changes = new_changes(shrunk)

    def step(self) -> None:
        """Apply every map once."""
        job = partial(
            _apply_maps,
            self._mapped,
            self.shrunk,
            self._changes,
            self._base,
            self.plane,
            self._zoom,
        )
        self._workers.share(job, len(self._mapped), self.plane.size, light=True)
        shrink(self.plane, self.shrunk, self._workers, self._zoom)
        self.converged = not watch(self.shrunk, self._changes)
        self.rounds += 1

    def run(self, rounds: int = MOST_ROUNDS) -> Self:
        """Step until convergence, but at most so many times in all."""
        while self.rounds < rounds and not self.converged:
            if self.plane.size > SMALL_PLANE:
                self.step()
                continue
            arrays = self._mapped, self.shrunk, self._changes, self._base, self.plane
            most = min(int(rounds) - self.rounds, MOST_ROUNDS)
            made, self.converged = _make_rounds(*arrays, self._zoom, most)
            self.rounds += made
        return self


@kernel
def _make_rounds(
    blocks: Blocks,
    shrunk: Floats,
    changes: Changes,
    base: Floats,
    plane: Floats,
    zoom: int,
    most: int,
) -> tuple[int, bool]:
    """Make up to `most` steps on one thread. Return their number, and whether they converged."""
    for made in range(1, most + 1):
        _apply_maps(blocks, shrunk, changes, base, plane, zoom, 0, len(blocks))
        shrink_rows(plane, shrunk, MARGIN * zoom, 0, len(shrunk) - 2 * MARGIN * zoom)
        if not watch(shrunk, changes):
            return made, True
    return most, False


@kernel
def _apply_maps(
    blocks: Blocks,
    shrunk: Floats,
    changes: Changes,
    base: Floats,
    plane: Floats,
    zoom: int,
    start: int,
    stop: int,
) -> None:
    """Set a run of blocks to base + contrast × isometry(shrunk domain − its mean)."""
    for index in range(start, stop):
        block = blocks[index]
        if not has_moved(changes, *domain_rectangle(block, shrunk, zoom)):
            continue
        contrast = np.float32(block.contrast * CONTRAST_UNIT)
        mean, first, down, across = locate_domain(block, shrunk, zoom)
        left, top = block.x * zoom, block.y * zoom
        width, height = block.width * zoom, block.height * zoom
        for column in range(0, width, LANES):
            count = width - column
            for row in range(height):
                domain = load_run(shrunk, first + row * down + column * across, across, count)
                pixels = load_run(base, (top + row) * base.shape[1] + left + column, 1, count)
                pixels = min(max(pixels + contrast * (domain - mean), -PIXEL_LIMIT), PIXEL_LIMIT)
                store_first(plane, top + row, left + column, pixels, count)
