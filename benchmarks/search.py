"""`fic.search` and `classic`'s grid search against NumPy."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from threadpoolctl import threadpool_info, threadpool_limits

import fic
from benchmarks.table import Row, markdown, time_ratio
from benchmarks.timing import best_seconds
from fic.bitstream.maps import GRID
from fic.decoder import domains
from fic.encoder.search import grid
from fic.encoder.search.collage import CONTRAST_STEP, LEAST_ENERGY
from fic.encoder.search.features import SIDE
from fic.kernels.workers import Workers
from fic.lab.options import BLOCK_SIDES
from fic.model.code import FLIP_X, FLIP_Y, MARGIN, TOP_QUARTERS, TRANSPOSE, Blocks, Floats, Layout
from fic.model.colour import source_plane
from fic.picture import Pixels
from fic.picture.read import load

THREADS = 2
#: Pictures are cropped to this side, so that both searches see every domain.
LARGEST_SIDE = (grid.WINDOW + 1) * SIDE
TEXTBOOK_SIDE = 512  # and to this for `fic.search`
TEXTBOOK_STEP, TEXTBOOK_QUARTERS = 8, 4  # its default domain step and largest contrast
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
        return _numpy_choices(self.ranges(), self.domains(), TOP_QUARTERS, workers)


class TextbookProblem:
    """A gray picture for `fic.search`, at its defaults but for the block size."""

    def __init__(self, path: Path, block: int) -> None:
        pixels = load(path, gray=True).pixels[:TEXTBOOK_SIDE, :TEXTBOOK_SIDE]
        self.pixels: Pixels = np.pad(pixels, [(0, -side % block) for side in pixels.shape], "edge")
        self.block = block

    def ranges(self) -> Floats:
        windows = sliding_window_view(self.pixels, (self.block,) * 2)
        return _centred(windows[:: self.block, :: self.block])

    def domains(self) -> Floats:
        """Return the shrunk domain at every even pixel, as (y ÷ 2, x ÷ 2, row, column)."""
        rows = self.pixels[::2].astype(np.float32) + self.pixels[1::2]
        return sliding_window_view((rows[:, ::2] + rows[:, 1::2]) / 4, (self.block,) * 2)

    def fic_search(self, threads: int = THREADS) -> np.ndarray:
        return fic.search(self.pixels, block=self.block, threads=threads)

    def fic_choices(self) -> Floats:
        table = self.fic_search()
        chosen = self.domains()[table["domain_y"] // 2, table["domain_x"] // 2]
        turns = np.stack([_turned(chosen, isometry) for isometry in range(8)])
        return _centred(turns[table["isometry"], np.arange(len(table))])

    def numpy_search(self, workers: Workers) -> Floats:
        pool = _centred(self.domains()[:: TEXTBOOK_STEP // 2, :: TEXTBOOK_STEP // 2])
        return _numpy_choices(self.ranges(), pool, TEXTBOOK_QUARTERS, workers)


def report(pictures: list[Path]) -> str:
    blas = ", ".join(
        f"{each['internal_api']} {each['version']} with its {each.get('architecture')} kernel"
        for each in threadpool_info()
        if each["user_api"] == "blas" and "scipy.libs" not in each["filepath"]
    )
    method = (
        f"The pictures in gray, cropped to {LARGEST_SIDE} pixels a side for `classic`'s grid search"
        f" and to {TEXTBOOK_SIDE} for `fic.search`: every range against every domain on the 8-pixel"
        " grid, under all 8 isometries. NumPy takes float32 matrix"
        f" products in chunks ({blas or 'an unknown BLAS'}), with its {THREADS} threads either"
        " inside BLAS or across the chunks, whichever is faster."
    )
    return markdown("Search", method, list(_rows(pictures)))


def _rows(pictures: list[Path]) -> Iterator[Row]:
    problems = [Problem(path) for path in pictures]
    with Workers(THREADS) as workers:
        ours = _total_seconds([partial(each.fic_search, workers) for each in problems])
    yield Row("The grid search against NumPy", time_ratio(ours, _numpy_seconds(problems)))
    gaps = [_error_gap(each, TOP_QUARTERS) for each in problems]
    for block in BLOCK_SIDES:
        textbook = [TextbookProblem(path, block) for path in pictures]
        ours = _total_seconds([each.fic_search for each in textbook])
        name = f"`fic.search` with {block}×{block} blocks against NumPy"
        yield Row(name, time_ratio(ours, _numpy_seconds(textbook)))
        gaps += [_error_gap(each, TEXTBOOK_QUARTERS) for each in textbook]
    yield Row("The largest difference in their squared errors", f"{max(gaps):.4%}")


def _total_seconds(searches: list[Callable[[], object]]) -> float:
    searches[0]()  # loads the kernels
    return sum(map(best_seconds, searches))


def _numpy_seconds(problems: Sequence[Problem | TextbookProblem]) -> float:
    """Time NumPy apart from fic, as BLAS's threads spin for a while after their work."""
    total = 0.0
    with Workers(THREADS) as workers:
        for problem in problems:
            with threadpool_limits(1):
                across_chunks = best_seconds(problem.numpy_search, workers)
            with threadpool_limits(THREADS):
                total += min(across_chunks, best_seconds(problem.numpy_search, Workers(1)))
    return total


def _error_gap(problem: Problem | TextbookProblem, top_quarters: int) -> float:
    """Return how far apart the squared errors are that the two searches leave, as a share."""
    ranges, errors = problem.ranges().astype(float), []
    for choices in problem.fic_choices(), problem.numpy_search(Workers(1)):
        energy = np.square(choices, dtype=float).sum((1, 2)) + LEAST_ENERGY
        steps = np.rint((ranges * choices).sum((1, 2)) / energy / CONTRAST_STEP)
        contrasts = steps.clip(-top_quarters, top_quarters) * CONTRAST_STEP
        errors.append(np.square(ranges - contrasts[:, None, None] * choices).sum())
    return abs(errors[0] - errors[1]) / max(errors[1], 1)


def _numpy_choices(blocks: Floats, domains: Floats, top_quarters: int, workers: Workers) -> Floats:
    """Return the best domain for each range, under its isometry. Both come without their means."""
    ranges = blocks.reshape(len(blocks), -1)
    pool = np.stack([_turned(domains, each).reshape(len(domains), -1) for each in range(8)])
    energy = np.maximum(np.square(pool[0]).sum(1), LEAST_ENERGY)

    def job(start: int, stop: int) -> np.ndarray:
        chunks = np.array_split(ranges[start:stop], -(-(stop - start) // CHUNK[0]))
        return np.concatenate([_best_domains(each, pool, energy, top_quarters) for each in chunks])

    turns = pool[:, np.concatenate(workers.share(job, len(ranges), 0))]
    isometries = np.abs(np.einsum("irp,rp->ir", turns, ranges)).argmax(0)
    return turns[isometries, np.arange(len(ranges))].reshape(blocks.shape)


def _centred(blocks: Floats) -> Floats:
    blocks = blocks.reshape(-1, *blocks.shape[-2:]).astype(np.float32, copy=False)
    return blocks - blocks.mean((1, 2), keepdims=True)


def _turned(blocks: Floats, isometry: int) -> Floats:
    blocks = blocks.swapaxes(1, 2) if isometry & TRANSPOSE else blocks
    return blocks[:, :: -1 if isometry & FLIP_Y else 1, :: -1 if isometry & FLIP_X else 1]


def _best_domains(ranges: Floats, pool: Floats, energies: Floats, top_quarters: int) -> np.ndarray:
    """Return the number of each range's best domain, in a pool of (isometry, domain, pixel)."""
    scores, winners, rows = [], [], np.arange(len(ranges))
    for first in range(0, len(energies), CHUNK[1]):
        chunk, energy = pool[:, first : first + CHUNK[1]], energies[first : first + CHUNK[1]]
        best, products = np.zeros((2, len(ranges), len(energy)), np.float32)
        for turned in chunk:  # a domain's best isometry is the one with the largest product
            np.matmul(ranges, turned.T, out=products)
            np.maximum(best, np.abs(products, out=products), out=best)
        steps = np.multiply(best, 1 / (energy * CONTRAST_STEP), out=products)
        np.minimum(np.rint(steps, out=steps), top_quarters, out=steps)
        best -= steps * (energy * (CONTRAST_STEP / 2))
        best *= steps  # in proportion to the error saved
        winner = best.argmax(1)
        scores.append(best[rows, winner])
        winners.append(first + winner)
    return np.array(winners)[np.argmax(scores, 0), rows]
