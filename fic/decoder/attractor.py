"""The heart of the decoder: apply the maps to a picture until it stops changing."""

from functools import partial
from typing import Self

import numpy as np

from fic.decoder.domains import locate_domain, shrink
from fic.jit import kernel
from fic.model import CONTRAST_UNIT, Blocks, Floats
from fic.simd import element
from fic.workers import Workers

#: A picture has converged once a round moves no shrunk pixel by this many gray levels.
TOLERANCE = 1 / 32
MOST_ROUNDS = 100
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

    def step(self) -> None:
        """Apply every map once."""
        job = partial(_apply_maps, self._mapped, self.shrunk, self._base, self.plane, self._zoom)
        self._workers.share(job, len(self._mapped), self.plane.size, light=True)
        self.converged = shrink(self.plane, self.shrunk, self._workers, self._zoom) < TOLERANCE
        self.rounds += 1

    def run(self, rounds: int = MOST_ROUNDS) -> Self:
        """Step until convergence, but at most so many times in all."""
        while self.rounds < rounds and not self.converged:
            self.step()
        return self


@kernel
def _apply_maps(
    blocks: Blocks, shrunk: Floats, base: Floats, plane: Floats, zoom: int, start: int, stop: int
) -> None:
    """Set a run of blocks to base + contrast × isometry(shrunk domain − its mean)."""
    for index in range(start, stop):
        block = blocks[index]
        contrast = np.float32(block.contrast * CONTRAST_UNIT)
        mean, first, down, across = locate_domain(block, shrunk, zoom)
        left, top = block.x * zoom, block.y * zoom
        for row in range(block.height * zoom):
            for column in range(block.width * zoom):
                domain = shrunk.flat[np.uint64(first + row * down + column * across)]
                pixel = element(base, top + row, left + column) + contrast * (domain - mean)
                pixel = min(max(pixel, -PIXEL_LIMIT), PIXEL_LIMIT)
                plane[np.uint64(top + row), np.uint64(left + column)] = pixel
