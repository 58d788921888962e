"""Encode one plane, pass by pass, in a closed loop with its attractor."""

from dataclasses import replace

import numpy as np

from fic.bitstream.coder import MEASURE, Weights, new_coder
from fic.bitstream.contexts import priors
from fic.bitstream.neighbours import Partition, new_owners
from fic.decoder.attractor import MOST_ROUNDS, Iteration
from fic.decoder.base import draw_base
from fic.decoder.domains import new_shrunk, shrink
from fic.encoder.blocks.brightness import settle_brightness
from fic.encoder.blocks.detail import AFRESH, GIVE_UP, REFIT, fit_detail
from fic.encoder.blocks.partition import new_table, partition_tiles
from fic.encoder.padding import pad
from fic.encoder.plans import Pass, Refinement, Search
from fic.encoder.search.grid import search_grid
from fic.encoder.smoothing import choose_smoothing
from fic.encoder.stability import stabilised
from fic.encoder.workspace import Buffers, RateDistortion, new_workspace
from fic.kernels.workers import Workers
from fic.model.code import BLOCK, CLASSIC_SIDE, Blocks, Floats, Layout, PlaneCode, Smoothing, Steps

#: Each pass starts from the last attractor, so these few rounds bring it near the next one.
ROUNDS = 4
MOST_SETTLINGS = 4
#: A pure code is worth mending if more than this share of it was lowered, or if it is this small.
FEW_BLOCKS, FEW_PIXELS = 0.015, 1 << 16
MENDING, CONTRAST_PENALTIES = Search(radius=8, turns=True), (0.0, 0.003, 0.01, 0.03, 0.1)
BRIGHTNESS_RUN = 1 << 16  # blocks between chances for Ctrl-C


class PlaneEncoder:
    """A plane's code so far, and the passes that improve it. `tune` must come first."""

    def __init__(self, pixels: Floats, layout: Layout, kind: int, workers: Workers) -> None:
        self._layout, self._kind, self._workers = layout, kind, workers
        self._buffers = Buffers(
            pad(pixels, layout), new_shrunk(layout), np.zeros(layout.padded_shape, np.int16)
        )
        shrink(self._buffers.source, self._buffers.shrunk, workers)
        self._blocks, self._owners = _uniform_blocks(layout), new_owners(layout)
        self._hints = np.zeros(0, BLOCK)
        self._steps, self._rd = Steps(0, 0), RateDistortion(1.0)
        self._behind = False  # whether the domains have yet to follow the last pass
        #: What bits are counted by.
        self.weights: Weights = priors()

    @property
    def code(self) -> PlaneCode:
        """The code as it stands. Later passes change its levels."""
        return PlaneCode(self._layout, self._steps, self._blocks, self._buffers.levels, Smoothing())

    def tune(self, steps: Steps, rd: RateDistortion) -> None:
        """Set the quantisers and the lambda_ of a bit."""
        self._steps, self._rd = steps, rd
        self._settle_brightness()

    def run(self, task: Pass) -> None:
        """Make one pass, with domains from the attractor of the code so far."""
        if self._behind:
            self._attract()
        if isinstance(task, Search):
            self._search(task)
        elif task is Refinement.GRID:
            self._search_grid()
        elif task is Refinement.REFIT:
            self._fit_detail(REFIT)
        else:
            for _ in range(MOST_SETTLINGS):
                before = self._blocks
                self._fit_detail(GIVE_UP)
                if np.array_equal(before["contrast"], self._blocks["contrast"]):
                    break

    def finish(self) -> PlaneCode:
        """Make sure that the code converges, and choose its smoothing."""
        # Neither keeps many threads busy, and a few lowered contrasts do not change the smoothing.
        stable, smoothing = self._workers.each(self._stabilised, self._best_smoothing)
        lowered = np.mean(stable["contrast"] != self._blocks["contrast"])
        self._blocks = stable
        always = self._layout.detail or self._layout.pixels <= FEW_PIXELS
        if lowered > (0 if always else FEW_BLOCKS):
            mend = self._mend_detail if self._layout.detail else self._mend_maps
            mend()
            smoothing = self._best_smoothing()
        return replace(self.code, smoothing=smoothing)

    def _stabilised(self) -> Blocks:
        return stabilised(self._blocks, self._layout, self._workers)

    def _mend_detail(self) -> None:
        """Fit the detail to lowered contrasts. That may take maps away, so check again."""
        while True:
            self._attract(MOST_ROUNDS)
            self.run(Refinement.REFIT)
            self.run(Refinement.SETTLE)
            fitted, self._blocks = self._blocks, self._stabilised()
            if np.array_equal(fitted["contrast"], self._blocks["contrast"]):
                return

    def _mend_maps(self) -> None:
        """Replace maps that only kept each other going: search again, ever more warily."""
        rd, tries = self._rd, [(self._error(), self._blocks)]
        for contrast_penalty in CONTRAST_PENALTIES:
            self._rd = rd._replace(contrast_penalty=contrast_penalty)
            self._search(MENDING)
            self._blocks = self._stabilised()
            tries.append((self._error(), self._blocks))
        self._rd, self._blocks = rd, min(tries, key=lambda each: each[0])[1]

    def _error(self) -> float:
        inside = np.s_[: self._layout.height, : self._layout.width]
        difference = self._attract(MOST_ROUNDS)[inside] - self._buffers.source[inside]
        return float(np.square(difference, out=difference).sum(dtype=np.float64))

    @property
    def _partition(self) -> Partition:
        return Partition(self._layout, self._kind, self._steps, self._blocks, self._owners)

    def _search(self, search: Search) -> None:
        """Choose the partition and the maps, and then the brightness and detail to go with them."""
        layout, partition = self._layout, self._partition
        rd = self._rd._replace(
            maps=self._rd.maps and search.maps,
            reach=search.reach,
            radius=search.radius,
            turns=search.turns,
            exact=search.exact,
        )

        def job(start: int, stop: int) -> Blocks:
            out = np.empty((stop - start) * layout.blocks_per_tile, BLOCK)
            work, table = new_workspace(self.weights), new_table(layout)
            count = partition_tiles(
                work, self._buffers, partition, rd, self._hints, table, out, start, stop
            )
            return out[:count].copy()

        runs = self._workers.share(job, layout.tiles, layout.pixels)
        self._blocks = np.concatenate(runs, dtype=BLOCK)
        if search.reach:
            self._settle_brightness()
        else:
            self._blocks["brightness"] = partition.blocks["brightness"]
        if layout.detail:
            self._fit_detail(AFRESH)
        else:
            self._behind = True

    def _search_grid(self) -> None:
        # The attractor is rough yet: halfway to the source foretells the final one best.
        halfway = new_shrunk(self._layout)
        shrink(self._buffers.source, halfway, self._workers)
        halfway += self._buffers.shrunk
        halfway /= 2
        self._hints = search_grid(self._buffers.source, halfway, self._layout, self._workers)

    def _settle_brightness(self) -> None:
        meter, partition = new_coder(MEASURE, self.weights), self._partition
        for start in range(0, len(self._blocks), BRIGHTNESS_RUN):
            stop = min(start + BRIGHTNESS_RUN, len(self._blocks))
            settle_brightness(meter, self._buffers.source, partition, self._rd.lambda_, start, stop)

    def _fit_detail(self, freedom: int) -> None:
        partition, out = self._partition, self._blocks.copy()

        def job(start: int, stop: int) -> None:
            work = new_workspace(self.weights)
            fit_detail(work, self._buffers, partition, self._rd, freedom, out, start, stop)

        self._workers.share(job, len(out), self._layout.pixels)
        self._blocks = out
        self._attract()

    def _attract(self, rounds: int = ROUNDS) -> Floats:
        """Move the domains towards the code's attractor, and return the plane that they give."""
        self._behind = False
        base = draw_base(self.code, self._workers)
        return Iteration(self._blocks, base, self._buffers.shrunk, self._workers).run(rounds).plane

    def _best_smoothing(self) -> Smoothing:
        return choose_smoothing(
            self._attract(2 * ROUNDS), self._buffers.source, self.code, self._workers
        )


def _uniform_blocks(layout: Layout) -> Blocks:
    """Cover a plane with flat 8×8 blocks, row by row: the first pass's neighbours."""
    y, x = np.mgrid[: layout.height : CLASSIC_SIDE, : layout.width : CLASSIC_SIDE]
    blocks = np.zeros(x.size, BLOCK)
    blocks["x"], blocks["y"] = x.ravel(), y.ravel()
    blocks["width"] = blocks["height"] = CLASSIC_SIDE
    return blocks
