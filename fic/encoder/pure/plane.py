"""Encode one plane, pass by pass, in a closed loop with its attractor."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fic.bitstream.coder import LEARN, MEASURE, new_coder
from fic.bitstream.container import Header
from fic.bitstream.contexts import Model, priors
from fic.bitstream.neighbours import Partition
from fic.bitstream.stream import code_plane, new_syntax, partition_of
from fic.decoder.attractor import MOST_ROUNDS, Iteration
from fic.decoder.base import draw_base
from fic.decoder.domains import new_shrunk, shrink
from fic.decoder.smoothing.filters import STRONGEST
from fic.encoder.pure.brightness import settle_brightness
from fic.encoder.pure.classic import choose_maps
from fic.encoder.pure.partition import partition_tiles
from fic.encoder.pure.plans import Pass, Search
from fic.encoder.pure.rd import Buffers, RateDistortion
from fic.encoder.pure.visibility import Visible, where_visible
from fic.encoder.rectangles import new_table
from fic.encoder.search.grid import search_grid
from fic.encoder.search.workspace import new_workspace
from fic.encoder.smoothing import choose_smoothing
from fic.encoder.stability import stabilised
from fic.kernels.workers import Workers
from fic.model.code import (
    BLOCK,
    CLASSIC_SIDE,
    GRAY_LEVEL,
    STEP_UNIT,
    Blocks,
    Layout,
    Plane,
    PlaneCode,
    Settings,
    Smoothing,
    new_levels,
    new_plane,
    step_size,
)

#: Each pass starts from the last attractor, so these few rounds bring it near the next one.
ROUNDS = 3
SMOOTHING_ROUNDS = 6  # after the last pass, before the smoothing is judged
#: A map from the grid seldom wins unless it saves more error than this many bits are worth.
LEAST_GRID_BITS = 32
#: The smoothing is judged on a strip for so many rows, up to a limit.
ROWS_PER_STRIP, MOST_STRIPS = 256, 4
#: Whatever the step, `classic`'s luma is best smoothed with a threshold of about this.
CLASSIC_THRESHOLD = 17 * GRAY_LEVEL
BRIGHTNESS_RUN = 1 << 16  # blocks between chances for Ctrl-C


class PlaneEncoder:
    """A plane's code so far, and the passes that improve it. `tune` must come first."""

    def __init__(self, source: Plane, layout: Layout, visible: Visible, workers: Workers) -> None:
        self._layout, self._workers = layout, workers
        self._buffers = Buffers(source, new_shrunk(layout), visible, source, source)
        shrink(source, self._buffers.shrunk, workers)
        self._is_classic = layout.tile == layout.smallest
        self._hints = np.zeros(0, BLOCK)
        self._behind = False  # whether the domains have yet to follow the last pass
        self.blocks = _uniform_blocks(layout)
        #: What bits are counted by.
        self.model: Model = priors()

    @property
    def code(self) -> PlaneCode:
        """The code as it stands, without smoothing."""
        layout = self._layout
        return PlaneCode(layout, self._settings, self.blocks, new_levels(layout), Smoothing())

    @property
    def partition(self) -> Partition:
        return self._partition._replace(blocks=self.blocks)

    def tune(
        self,
        header: Header,
        settings: Settings,
        rd: RateDistortion,
        earlier: Sequence[Partition],
        under: Sequence[Plane],
    ) -> None:
        """Set the quantiser, λ, and the blocks and samples of the planes before this one."""
        self._settings, self._rd = settings, rd._replace(planes=len(under))
        self._partition = partition_of(header, self.code, earlier)
        source = self._buffers.source
        luma, chroma = [*under, source, source][:2]
        self._buffers = self._buffers._replace(luma=luma, chroma=chroma)
        self._settle_brightness()

    def run(self, task: Pass) -> None:
        """Make one pass, with domains from the attractor of the code so far."""
        if self._behind:
            self._iterate(ROUNDS)
        if not isinstance(task, Search):
            if self._rd.shrunk:
                self._search_grid()
            return
        rd = self._rd._replace(
            shrunk=self._rd.shrunk and task.shrunk,
            contrast_penalty=task.contrast_penalty,
            coarser=task.coarser,
            finer=task.finer,
            radius=task.radius,
            turns=task.turns,
        )
        if self._is_classic:
            self._choose_maps(rd)
        else:
            self._choose_partition(rd)
        self._behind = True
        if task.learn:
            self.model = priors().copy()
            code_plane(new_coder(LEARN, self.model), new_syntax(), self.partition, self.code.levels)

    def attractor(self, rounds: int = MOST_ROUNDS) -> Plane:
        """Return the plane after some more rounds."""
        return self._iterate(rounds).draw(in_place=True)

    def stable_blocks(self) -> Blocks:
        """Return the blocks, changed as far as it takes to converge."""
        return stabilised(self.blocks, self._layout, self._workers)

    def error(self) -> float:
        """Return the attractor's squared error."""
        attractor, inside = self.attractor(), np.s_[: self._layout.height, : self._layout.width]
        difference = np.subtract(
            attractor[inside], self._wanted(attractor)[inside], dtype=np.float32
        )
        return float(np.square(difference, out=difference).sum(dtype=np.float64))

    def smoothed_code(self) -> PlaneCode:
        """Return the code with the smoothing that suits it best."""
        attractor, code = self.attractor(SMOOTHING_ROUNDS), self.code
        start = (
            _classic_smoothing(self._settings)
            if self._is_classic and not self._partition.plane
            else None
        )
        strips = max(min(self._layout.height // ROWS_PER_STRIP, MOST_STRIPS), 2)
        smoothing = choose_smoothing(
            attractor, self._wanted(attractor), code, self._workers, strips, start
        )
        return replace(code, smoothing=smoothing)

    def _wanted(self, attractor: Plane) -> Plane:
        return where_visible(self._buffers.visible, self._layout, self._buffers.source, attractor)

    def _choose_maps(self, rd: RateDistortion) -> None:
        partition, out = self.partition, np.empty_like(self.blocks)

        def job(start: int, stop: int) -> None:
            work = new_workspace(self.model)
            choose_maps(work, self._buffers, partition, rd, self._hints, out, start, stop)

        self._workers.share(job, len(out), self._layout.pixels)
        self.blocks = out

    def _choose_partition(self, rd: RateDistortion) -> None:
        """Choose the partition and the maps, and then the brightnesses to go with them."""
        layout, partition = self._layout, self.partition

        def job(start: int, stop: int) -> Blocks:
            out = np.empty((stop - start) * layout.blocks_per_tile, BLOCK)
            work, table = new_workspace(self.model), new_table(layout)
            count = partition_tiles(work, self._buffers, partition, rd, table, out, start, stop)
            return out[:count].copy()

        runs = self._workers.share(job, layout.tiles, layout.pixels)
        self.blocks = np.concatenate(runs, dtype=BLOCK)
        if rd.coarser or rd.finer:
            self._settle_brightness()
        else:
            self.blocks["brightness"] = partition.blocks["brightness"]

    def _search_grid(self) -> None:
        # The attractor is rough yet: halfway to the source foretells the final one best.
        halfway = new_shrunk(self._layout)
        shrink(self._buffers.source, halfway, self._workers)
        halfway += self._buffers.shrunk
        halfway /= 2
        source, least = self._buffers.source, LEAST_GRID_BITS * self._rd.lambda_
        self._hints = search_grid(source, halfway, self._layout, self._workers, least)

    def _settle_brightness(self) -> None:
        meter, partition = new_coder(MEASURE, self.model), self.partition
        for start in range(0, len(self.blocks), BRIGHTNESS_RUN):
            stop = min(start + BRIGHTNESS_RUN, len(self.blocks))
            settle_brightness(meter, self._buffers, partition, self._rd.lambda_, start, stop)

    def _iterate(self, rounds: int) -> Iteration:
        """Move the domains towards the code's attractor."""
        self._behind = False
        under = self._buffers.luma, self._buffers.chroma
        base = draw_base(self.code, new_plane(self._layout), under, self._workers)
        return Iteration(self.blocks, base, self._buffers.shrunk, self._workers).run(1 + rounds)


def _classic_smoothing(settings: Settings) -> Smoothing:
    """Return a good guess at the smoothing of `classic`'s luma."""
    octaves = np.log2(CLASSIC_THRESHOLD / (step_size(settings.brightness_step) * STEP_UNIT))
    return Smoothing(ramp=5, shrinkage=int(np.clip(np.rint(10 + 2 * octaves), 6, STRONGEST)))


def _uniform_blocks(layout: Layout) -> Blocks:
    """Cover a plane with flat 8×8 blocks, row by row: the first pass's neighbours."""
    y, x = np.mgrid[: layout.height : CLASSIC_SIDE, : layout.width : CLASSIC_SIDE]
    blocks = np.zeros(x.size, BLOCK)
    blocks["x"], blocks["y"] = x.ravel(), y.ravel()
    blocks["width"] = blocks["height"] = CLASSIC_SIDE
    return blocks
