"""Encode one plane, pass by pass, in a closed loop with its attractor."""

from functools import partial

import numpy as np

from fic.bitstream.coder import MEASURE, Weights, new_coder
from fic.bitstream.neighbours import Mosaic, new_owners
from fic.decoder.attractor import Iteration
from fic.decoder.base import draw_base
from fic.decoder.domains import new_shrunk, shrink
from fic.encoder.grid import search_grid
from fic.encoder.partition import new_table, partition_tiles
from fic.encoder.brightness import settle_brightness
from fic.encoder.detail import fit_detail
from fic.encoder.strengths import choose_smoothing
from fic.encoder.workspace import Aim, Scene, new_workspace
from fic.model import BLOCK, CLASSIC_SIDE, Blocks, Floats, Layout, PlaneCode, Smoothing, Steps
from fic.simd import LANES
from fic.workers import Workers

ROUNDS = 4
SETTLE_RUN = 1 << 16  # blocks between chances for Ctrl-C


class PlaneEncoder:
    """A plane's code so far, and the passes that improve it."""

    def __init__(self, pixels: Floats, layout: Layout, kind: int, workers: Workers) -> None:
        rows, columns = layout.padded_shape
        padding = (0, rows - layout.height), (0, columns + LANES - layout.width)
        source = np.pad(pixels, padding, mode="edge")
        self.scene = Scene(source, new_shrunk(layout), np.zeros((rows, columns), np.int16))
        shrink(source, self.scene.shrunk, workers)
        self.layout, self._kind, self._workers = layout, kind, workers
        self._owners = new_owners(layout)
        self.blocks = _uniform_blocks(layout)
        self._hints = np.zeros(0, BLOCK)
        self.steps = Steps(0, 0)

    @property
    def code(self) -> PlaneCode:
        return PlaneCode(self.layout, self.steps, self.blocks, self.scene.levels, Smoothing())

    @property
    def _mosaic(self) -> Mosaic:
        return Mosaic(self.layout, self._kind, self.steps, self.blocks, self._owners)

    def partition(self, aim: Aim, weights: Weights) -> None:
        """Choose the partition and the maps. `settle` and `refine` must follow."""
        layout, mosaic = self.layout, self._mosaic

        def job(start: int, stop: int) -> Blocks:
            out = np.empty((stop - start) * layout.blocks_per_tile, BLOCK)
            work, table = new_workspace(weights), new_table(layout)
            return out[: partition_tiles(work, self.scene, mosaic, aim, self._hints, table, out, start, stop)]

        self.blocks = np.concatenate(self._workers.share(job, layout.tiles, layout.pixels), dtype=BLOCK)

    def settle(self, price: float, weights: Weights) -> None:
        """Quantise the brightnesses."""
        run = partial(settle_brightness, new_coder(MEASURE, weights), self.scene.source, self._mosaic, price)
        for start in range(0, len(self.blocks), SETTLE_RUN):
            run(start, min(start + SETTLE_RUN, len(self.blocks)))

    def fit_detail(self, aim: Aim, weights: Weights, afresh: bool) -> None:
        """Quantise the detail: `afresh` after a partition, and else only where it pays."""
        mosaic, out = self._mosaic, self.blocks.copy()

        def job(start: int, stop: int) -> None:
            fit_detail(new_workspace(weights), self.scene, mosaic, aim, afresh, out, start, stop)

        self._workers.share(job, len(out), self.layout.pixels)
        self.blocks = out

    def search_grid(self) -> None:
        """Find each 8×8 block's best domain on the grid, for `partition` to try from now on.

        The attractor is still rough, and will gain detail. Halfway to the original foretells it best.
        """
        halfway = new_shrunk(self.layout)
        shrink(self.scene.source, halfway, self._workers)
        halfway += self.scene.shrunk
        halfway /= 2
        self._hints = search_grid(self.scene.source, halfway, self.layout, self._workers)

    def attract(self, rounds: int) -> Floats:
        """Move the domains towards the code's attractor, and return the plane that they give."""
        base = draw_base(self.code, self._workers)
        iteration = Iteration(self.blocks, base, self.scene.shrunk, self._workers)
        iteration.run(rounds)
        return iteration.plane

    def best_smoothing(self) -> Smoothing:
        """Choose the strengths with which the decoder is to smooth the code as it stands."""
        return choose_smoothing(self.attract(ROUNDS), self.scene.source, self.code, self._workers)


def _uniform_blocks(layout: Layout) -> Blocks:
    """Cover a plane with flat 8×8 blocks, row by row."""
    y, x = np.mgrid[: layout.height : CLASSIC_SIDE, : layout.width : CLASSIC_SIDE]
    blocks = np.zeros(x.size, BLOCK)
    blocks["x"], blocks["y"] = x.ravel(), y.ravel()
    blocks["width"] = blocks["height"] = CLASSIC_SIDE
    return blocks
