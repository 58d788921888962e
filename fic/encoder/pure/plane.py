"""One plane's code, and the passes that search for its partition and its maps."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.coder import LEARN, MEASURE, new_coder
from fic.bitstream.container import Header
from fic.bitstream.contexts import Model, priors
from fic.bitstream.maps import GRID
from fic.bitstream.neighbours import Partition, claim
from fic.bitstream.stream import code_plane, new_syntax, partition_of
from fic.decoder.attractor import Iteration
from fic.decoder.base import draw_base
from fic.decoder.domains import new_shrunk, shrink
from fic.encoder.pure.brightness import match_brightness, new_beam, quantise_brightness
from fic.encoder.pure.feedback import move_target, squared_errors
from fic.encoder.pure.partition import partition_tiles
from fic.encoder.pure.plans import Grid, Refit, Split
from fic.encoder.pure.rd import Buffers, RateDistortion
from fic.encoder.pure.refit import refit_maps
from fic.encoder.pure.visibility import Visible
from fic.encoder.rectangles import new_table
from fic.encoder.search.grid import search_grid
from fic.encoder.search.workspace import Workspace, new_workspace
from fic.kernels.jit import kernel
from fic.kernels.workers import Workers
from fic.model.code import (
    BLOCK,
    CLASSIC_SIDE,
    GRAY_LEVEL,
    Blocks,
    Floats,
    Layout,
    Plane,
    PlaneCode,
    Settings,
    Smoothing,
    copied,
    new_levels,
    new_plane,
)

#: A pass starts from the last attractor, so these few rounds bring it near the next one.
ROUNDS, ROUNDS_BETWEEN_BATCHES = 3, 1
#: A map from the grid seldom wins unless it saves more error than this many bits are worth.
LEAST_GRID_BITS = 24
BRIGHTNESS_RUN = 1 << 16  # blocks between chances for Ctrl-C


class PlaneEncoder:
    """A plane's code so far, and its attractor, where the search finds domains.

    Call `tune` and `start` first. A pass never changes the old `blocks`, so a caller may keep them.
    """

    def __init__(
        self, source: Plane, layout: Layout, visible: Visible, weights: Floats, workers: Workers
    ) -> None:
        self.source, self.layout, self.workers = source, layout, workers
        self.buffers = Buffers(source, new_shrunk(layout), visible, weights, source, source)
        shrink(source, self.buffers.shrunk, workers)
        self.blocks = _uniform_blocks(layout)
        self.smoothing = Smoothing()
        self.model: Model = priors()  # what bits are counted by
        self.is_quantised = False  # whether the stream can hold the brightnesses
        self._drawn = self.blocks  # the code whose attractor is in `buffers.shrunk`
        self._marked = self._hints = np.zeros(0, BLOCK)
        self._own = threading.local()

    @property
    def code(self) -> PlaneCode:
        levels = new_levels(self.layout)
        return PlaneCode(self.layout, self._settings, self.blocks, levels, self.smoothing)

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
        self._settings, self.rd = settings, rd._replace(planes=len(under))
        self._partition = partition_of(header, self.code, earlier)
        luma, chroma = [*under, self.source, self.source][:2]
        self.buffers = self.buffers._replace(luma=luma, chroma=chroma)

    def start(self) -> None:
        """Give the first flat blocks their brightnesses. The domains stay those of the source."""
        self.quantise()
        self._drawn = self.blocks

    def aim(self, attractor: Plane, residual: Plane, share: float) -> None:
        """Move the target, which starts as the source itself. See `move_target`."""
        if self.buffers.target is self.source:
            self.buffers = self.buffers._replace(target=self.source.copy())
        move_target(self.buffers, self.blocks, attractor, residual, share, self.workers)

    def mark(self) -> None:
        """Remember the code as it is."""
        self._marked = self.blocks

    def rewind(self) -> None:
        """Go back to the code that was marked."""
        self.adopt(self._marked)
        self.is_quantised = False  # the step, or an earlier plane, may have changed

    @contextmanager
    def overshooting(self, attractor: Plane, boldness: float) -> Iterator[None]:
        """Make searches aim so many times as far from an attractor as the target is.

        λ rises as much, so that a small change is worth the same bits as before.
        """
        buffers, rd = self.buffers, self.rd
        farther = np.subtract(buffers.target, attractor, dtype=np.float32)
        farther *= boldness
        farther += attractor
        self.buffers = buffers._replace(target=farther.astype(np.int16))
        self.rd = rd._replace(lambda_=boldness * rd.lambda_)
        del attractor, farther
        yield
        self.buffers, self.rd = buffers, rd

    def adopt(self, blocks: Blocks) -> None:
        """Replace the code with one that was made earlier."""
        self.blocks = blocks
        _claim_all(self.partition)

    def split(self, step: Split) -> None:
        """Choose the partition and its maps. The brightnesses are left exact."""
        self.follow()
        layout, partition = self.layout, self.partition
        rd = self.rd._replace(**step._replace(shrunk=self.rd.shrunk and step.shrunk)._asdict())

        def job(start: int, stop: int) -> Blocks:
            out = np.empty((stop - start) * layout.blocks_per_tile, BLOCK)
            work, table = self._workspace(), new_table(layout)
            count = partition_tiles(work, self.buffers, partition, rd, table, out, start, stop)
            return out[:count].copy()

        runs = self.workers.share(job, layout.tiles, layout.pixels)
        self.blocks = np.concatenate(runs, dtype=BLOCK)
        self.match_brightness()

    def refit(self, step: Refit) -> None:
        """Choose the maps of the present blocks."""
        rd = self.rd._replace(
            radius=step.radius,
            turns=step.turns,
            worth_far=self._in_bits(step.least_error),
            contrast_penalty=step.contrast_penalty,
        )
        iteration = self.follow()
        if step.batches == 1:
            iteration = None  # only later batches use it, and it holds much memory
        for batch in range(step.batches):
            if batch:  # maps from other planes are part of the base, so only those change it
                iteration = self._iterate(ROUNDS_BETWEEN_BATCHES, None if rd.planes else iteration)
            self._refit_blocks(rd, np.arange(batch, len(self.blocks), step.batches))

    def search_grid(self, step: Grid) -> None:
        """Find a far domain for each of `classic`'s blocks, for later passes to try."""
        if not self.rd.shrunk:
            return
        layout, target, lambda_ = self.layout, self.buffers.target, self.rd.lambda_
        wanted = (
            self._block_errors() > max(self._in_bits(step.least_error), LEAST_GRID_BITS) * lambda_
        )
        domains = new_shrunk(layout)
        shrink(self.source, domains, self.workers)
        domains -= self.buffers.shrunk
        domains *= step.source_share
        domains += self.buffers.shrunk
        shift = GRID // 2 * step.staggered
        domains = np.roll(domains, (-shift, -shift), (0, 1))
        least = LEAST_GRID_BITS * lambda_
        self._hints = search_grid(target, domains, layout, self.workers, least, wanted)
        self._hints["dx"] += shift
        self._hints["dy"] += shift

    def match_brightness(self) -> None:
        """Give each block the target's mean, exactly."""
        self.blocks, self.is_quantised = copied(self.blocks), False
        job = partial(match_brightness, self.buffers.target, self.partition)
        self.workers.share(job, len(self.blocks), self.layout.pixels, light=True)

    def quantise(self, paths: int = 1) -> None:
        """Give each block a brightness that the stream can hold."""
        self.blocks, self.is_quantised = copied(self.blocks), True
        meter, partition = new_coder(MEASURE, self.model), self.partition
        for start in range(0, len(self.blocks), BRIGHTNESS_RUN):
            stop = min(start + BRIGHTNESS_RUN, len(self.blocks))
            quantise_brightness(
                meter, self.buffers, partition, self.rd.lambda_, new_beam(paths), start, stop
            )

    def count_bits(self) -> tuple[float, Model]:
        """Return the bits that the stream would take, and the model as it would end."""
        model, syntax = priors().copy(), new_syntax()
        partition = self._partition._replace(blocks=copied(self.blocks))
        code_plane(new_coder(LEARN, model), syntax, partition, self.code.levels)
        return float(syntax.spent.sum()), model

    def follow(self) -> Iteration | None:
        """Bring the domains near the code's attractor, if the code has changed."""
        return self._iterate(ROUNDS) if self._drawn is not self.blocks else None

    def attractor(self, rounds: int) -> Plane:
        """Return the plane after some more rounds."""
        return self._iterate(rounds).draw(in_place=True)

    def _iterate(self, rounds: int, last: Iteration | None = None) -> Iteration:
        """Make some rounds of the present code. The `last` iteration must have the same base."""
        self._drawn, under = self.blocks, (self.buffers.luma, self.buffers.chroma)
        if last:
            return last.restart(self.blocks).run(1 + rounds)
        base = draw_base(self.code, new_plane(self.layout), under, self.workers)
        return Iteration(self.blocks, base, self.buffers.shrunk, self.workers).run(1 + rounds)

    def _workspace(self) -> Workspace:
        """Return this thread's workspace. To make one takes as long as a short job."""
        if getattr(self._own, "model", None) is not self.model:
            self._own.model, self._own.work = self.model, new_workspace(self.model)
        return self._own.work

    def _in_bits(self, error: float) -> float:
        """Return what an 8×8 block's RMS error, in gray levels, is worth."""
        return (CLASSIC_SIDE * error * GRAY_LEVEL) ** 2 / self.rd.lambda_

    def _block_errors(self) -> Floats:
        """Return the squared error that each of `classic`'s blocks leaves, as (rows, columns)."""
        attractor, side = self.attractor(ROUNDS_BETWEEN_BATCHES), CLASSIC_SIDE // 2
        residual = np.subtract(self.buffers.target, attractor, out=attractor)
        errors = squared_errors(residual, self.buffers.weights)
        strips = errors.reshape(-1, side, errors.shape[1]).sum(1)
        return np.sum([strips[:, column::side] for column in range(side)], axis=0)

    def _refit_blocks(self, rd: RateDistortion, indices: NDArray[np.int64]) -> None:
        partition, out = self.partition, copied(self.blocks)

        def job(start: int, stop: int) -> None:
            work = self._workspace()
            refit_maps(work, self.buffers, partition, rd, self._hints, indices[start:stop], out)

        self.workers.share(job, len(indices), self.layout.pixels)
        self.blocks = out


@kernel("encode classic", "encode adaptive")
def _claim_all(partition: Partition) -> None:
    """Fill in a partition's `owners`."""
    for index in range(len(partition.blocks)):
        claim(partition, index)


def _uniform_blocks(layout: Layout) -> Blocks:
    """Cover a plane with flat 8×8 blocks, row by row: the first pass's neighbours."""
    y, x = np.mgrid[: layout.height : CLASSIC_SIDE, : layout.width : CLASSIC_SIDE]
    blocks = np.zeros(x.size, BLOCK)
    blocks["x"], blocks["y"] = x.ravel(), y.ravel()
    blocks["width"] = blocks["height"] = CLASSIC_SIDE
    return blocks
