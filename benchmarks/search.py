"""The grid search against NumPy."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from threadpoolctl import threadpool_info, threadpool_limits

from benchmarks.table import Row, markdown, time_ratio
from benchmarks.timing import best_seconds
from fic.bitstream.maps import GRID
from fic.decoder import domains
from fic.encoder.search import grid
from fic.encoder.search.collage import CONTRAST_STEP, LEAST_ENERGY
from fic.encoder.search.features import AREA, SIDE
from fic.kernels.workers import Workers
from fic.model.code import FLIP_X, FLIP_Y, MARGIN, TOP_QUARTERS, TRANSPOSE, Blocks, Floats, Layout
from fic.model.colour import source_plane
from fic.picture.read import load

THREADS = 2
#: Pictures are cropped to this side, so that both searches see every domain.
LARGEST_SIDE = (grid.WINDOW + 1) * SIDE
CHUNK = 256, 512  # ranges and domains that NumPy takes at once, whose products stay in the cache


class Problem:
    """A gray picture, whose domains come from the picture itself."""

    def __init__(self, path: Path) -> None:
        pixels = load(path, gray=True).pixels[:LARGEST_SIDE, :LARGEST_SIDE]
        self.layout = Layout.of("classic", *pixels.shape[::-1])
        self.source, self.shrunk = (
            source_plane(pixels, 0, self.layout),
            domains.new_shrunk(self.layout),
        )
        domains.shrink(self.source, self.shrunk, Workers(1))

    def ranges(self) -> Floats:
        windows = sliding_window_view(self.source, (SIDE, SIDE))
        return _centred(windows[: self.layout.height : SIDE, : self.layout.width : SIDE])

    def domains(self) -> Floats:
        down, across = (max(side // SIDE - 1, 1) for side in self.layout[1::-1])
        windows = sliding_window_view(self.shrunk[MARGIN:, MARGIN:], (SIDE, SIDE))
        return _centred(windows[::GRID, ::GRID][:down, :across])

    def fic_search(self, workers: Workers) -> Blocks:
        return grid.search_grid(self.source, self.shrunk, self.layout, workers)

    def fic_choices(self) -> Floats:
        """Return the domain that fic chooses for each range, under its isometry."""
        chosen = []
        for block in self.fic_search(Workers(1)).view(np.recarray):
            left, top, _, _ = domains.domain_rectangle(block, self.shrunk, 1)
            domain = self.shrunk[None, top : top + SIDE, left : left + SIDE]
            chosen.append(_turned(domain, block.isometry) * bool(block.contrast))
        return _centred(np.array(chosen))

    def numpy_search(self, workers: Workers) -> Floats:
        """Return the same, by matrix products."""
        ranges = self.ranges().reshape(-1, AREA)
        plain = self.domains()
        pool = np.stack([_turned(plain, isometry).reshape(-1, AREA) for isometry in range(8)])
        energy = np.maximum(np.square(pool[0]).sum(1), LEAST_ENERGY)

        def job(start: int, stop: int) -> np.ndarray:
            chunks = np.array_split(ranges[start:stop], -(-(stop - start) // CHUNK[0]))
            return np.concatenate([_best_domains(chunk, pool, energy) for chunk in chunks])

        turns = pool[:, np.concatenate(workers.share(job, len(ranges), 0))]
        isometries = np.abs(np.einsum("irp,rp->ir", turns, ranges)).argmax(0)
        return turns[isometries, np.arange(len(ranges))].reshape(-1, SIDE, SIDE)

    def error(self, choices: Floats) -> float:
        """Return the squared error that these domains leave, at their quantised contrasts."""
        ranges, choices = self.ranges().astype(float), choices.astype(float)
        energy = np.square(choices).sum((1, 2)) + LEAST_ENERGY
        steps = np.rint((ranges * choices).sum((1, 2)) / energy / CONTRAST_STEP)
        contrasts = steps.clip(-TOP_QUARTERS, TOP_QUARTERS) * CONTRAST_STEP
        return np.square(ranges - contrasts[:, None, None] * choices).sum()


def report(pictures: list[Path]) -> str:
    problems = [Problem(path) for path in pictures]
    blas = ", ".join(
        f"{each['internal_api']} {each['version']} with its {each.get('architecture')} kernel"
        for each in threadpool_info()
        if each["user_api"] == "blas" and "scipy.libs" not in each["filepath"]
    )
    method = (
        f"The pictures in gray, cropped to {LARGEST_SIDE} pixels a side: every 8×8 range against"
        " every domain on the 8-pixel grid, under all 8 isometries. NumPy takes float32 matrix"
        f" products in chunks ({blas or 'an unknown BLAS'}), with its {THREADS} threads either"
        " inside BLAS or across the chunks, whichever is faster."
    )
    return markdown("Search", method, list(_against_numpy(problems)))


def _against_numpy(problems: list[Problem]) -> Iterator[Row]:
    ours = theirs = 0.0
    with Workers(THREADS) as workers:
        for problem in problems:
            problem.fic_search(workers)  # loads the kernels
            ours += best_seconds(problem.fic_search, workers)
        for problem in problems:  # apart, as BLAS's threads spin for a while after their work
            with threadpool_limits(1):
                across_chunks = best_seconds(problem.numpy_search, workers)
            with threadpool_limits(THREADS):
                theirs += min(across_chunks, best_seconds(problem.numpy_search, Workers(1)))
    yield Row("The grid search against NumPy", time_ratio(ours, theirs))
    errors = np.array(
        [[p.error(p.fic_choices()), p.error(p.numpy_search(Workers(1)))] for p in problems]
    )
    gap = (np.abs(errors[:, 0] - errors[:, 1]) / np.maximum(errors[:, 1], 1)).max()
    yield Row("The largest difference in their squared errors", f"{gap:.4%}")


def _centred(blocks: Floats) -> Floats:
    blocks = blocks.reshape(-1, SIDE, SIDE).astype(np.float32, copy=False)
    return blocks - blocks.mean((1, 2), keepdims=True)


def _turned(blocks: Floats, isometry: int) -> Floats:
    blocks = blocks.swapaxes(1, 2) if isometry & TRANSPOSE else blocks
    return blocks[:, :: -1 if isometry & FLIP_Y else 1, :: -1 if isometry & FLIP_X else 1]


def _best_domains(ranges: Floats, pool: Floats, energies: Floats) -> np.ndarray:
    """Return the number of each range's best domain, in a pool of (isometry, domain, pixel)."""
    scores, winners, rows = [], [], np.arange(len(ranges))
    for first in range(0, len(energies), CHUNK[1]):
        chunk, energy = pool[:, first : first + CHUNK[1]], energies[first : first + CHUNK[1]]
        best, products = np.zeros((2, len(ranges), len(energy)), np.float32)
        for turned in chunk:  # a domain's best isometry is the one with the largest product
            np.matmul(ranges, turned.T, out=products)
            np.maximum(best, np.abs(products, out=products), out=best)
        steps = np.multiply(best, 1 / (energy * CONTRAST_STEP), out=products)
        np.minimum(np.rint(steps, out=steps), TOP_QUARTERS, out=steps)
        best -= steps * (energy * (CONTRAST_STEP / 2))
        best *= steps  # in proportion to the error saved
        winner = best.argmax(1)
        scores.append(best[rows, winner])
        winners.append(first + winner)
    return np.array(winners)[np.argmax(scores, 0), rows]
