"""The textbook's exhaustive search: every range against every domain of a pool."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fic.decoder.table import ROW
from fic.errors import FicError
from fic.kernels.simd import LANES
from fic.kernels.workers import Progress, Workers
from fic.lab.matching import (
    CONTRAST_STEP,
    MATCH,
    Pool,
    Ranges,
    Rules,
    improve_matches,
    sorted_pool,
    sorted_ranges,
)
from fic.lab.options import SearchOptions
from fic.lab.sketches import sketch
from fic.model.code import FLIP_X, FLIP_Y, TRANSPOSE, Floats
from fic.picture import Pixels

#: The most work that a search may be, in pixels × the domains that each is compared with.
WORK_LIMIT = 10**12
#: Ranges share a pool in square regions, whose side is the radius but lies between these.
SMALLEST_REGION, LARGEST_REGION = 128, 2048
POOL_PIXELS = 1 << 21  # a larger pool is taken in parts, to bound the memory
#: So much work takes about as long as a pixel does in the jobs that `Workers` was sized for.
WORK_PER_PIXEL = 1 << 14


class Span(NamedTuple):
    """Along one axis, the corners of some ranges and of the domains that any of them may use."""

    ranges: range
    domains: range


def checked_work(shape: tuple[int, ...], options: SearchOptions) -> int:
    """Return the work of searching a picture, or refuse it if that is past WORK_LIMIT."""
    work = 1
    for length in shape[:2]:
        padded = length + -length % options.block
        domains = len(_domain_corners(padded, options))
        if options.radius is not None:
            domains = min(domains, int(2 * min(options.radius, padded)) // options.domain_step + 1)
        work *= padded * domains
    if work > WORK_LIMIT:
        raise FicError(
            f"the search is too large: pixels × domains is {work:.1e}, past the limit of"
            f" {WORK_LIMIT:.0e}. Give a small radius, such as 64, or a larger domain_step"
        )
    return work


def search(pixels: Pixels, options: SearchOptions, progress: Progress) -> NDArray[np.void]:
    """Return a ROW for each range of a gray picture, row by row, with its best map."""
    checked_work(pixels.shape, options)
    side = options.block
    padded = np.pad(pixels, [(0, -length % side) for length in pixels.shape], "edge")
    table = np.zeros((padded.shape[0] // side, padded.shape[1] // side), ROW)
    table["y"], table["x"] = side * np.indices(table.shape)
    table["width"] = table["height"] = side
    regions = list(itertools.product(*(_spans(length, options) for length in padded.shape)))
    work = sum(math.prod(map(len, (*down, *across))) for down, across in regions)
    with Workers(options.threads) as workers:
        searcher = _Searcher(padded, options, workers, progress, work)
        for down, across in regions:
            rows, columns = (
                slice(span.ranges.start // side, span.ranges.stop // side)
                for span in (down, across)
            )
            searcher.fill_region(table[rows, columns], down, across)
    table["domain_width"] = table["domain_height"] = 2 * side * (table["contrast"] != 0)
    progress(1)
    return table.ravel()


def _domain_corners(length: int, options: SearchOptions) -> range:
    return range(0, length - 2 * options.block + 1, min(options.domain_step, length))


def _spans(length: int, options: SearchOptions) -> Iterator[Span]:
    """Cut a side of the padded picture into the spans of its regions."""
    side, domains = options.block, _domain_corners(length, options)
    radius = length if options.radius is None else int(options.radius)
    region = min(max(radius, SMALLEST_REGION), LARGEST_REGION) // side * side
    for start in range(0, length, region):
        ranges = range(start, min(start + region, length), side)
        # A domain with a range's centre starts half a side before the range.
        low, high = ranges[0] - side // 2 - radius, ranges[-1] - side // 2 + radius
        first, last = max(-(-low // domains.step), 0), max(high // domains.step, -1)
        yield Span(ranges, domains[first : last + 1])


class _Searcher:
    """Searches the regions of one padded picture, and tells how far it has got."""

    def __init__(
        self, padded: Pixels, options: SearchOptions, workers: Workers, tell: Progress, work: int
    ) -> None:
        self._padded, self._workers, self._tell = padded, workers, tell
        self._pairs_done, self._pairs = 0.0, work  # of a range and a domain
        sums = padded[::2].astype(np.uint16) + padded[1::2]
        self._shrunk = (sums[:, ::2] + sums[:, 1::2]) * np.float32(0.25)
        self._rules = Rules(
            side=options.block,
            turns=_turns(options.block)[: options.isometries],
            top_contrast=float(options.max_contrast) // CONTRAST_STEP * CONTRAST_STEP,
            radius=math.inf if options.radius is None else float(options.radius),
        )

    def fill_region(self, rows: NDArray[np.void], down: Span, across: Span) -> None:
        """Fill in the brightnesses and maps of a region's (down, across) part of the table."""
        corners = _corners(down.ranges, across.ranges)
        blocks = sketch(self._cut(self._padded, corners), self._workers)
        rows["brightness"] = blocks.measures["mean"].reshape(rows.shape)
        ranges, matches = sorted_ranges(blocks, corners), np.zeros(len(corners), MATCH)
        domains, most = _corners(down.domains, across.domains), POOL_PIXELS // self._rules.side**2
        for first in range(0, len(domains) if self._rules.top_contrast else 0, most):
            part = domains[first : first + most]
            pool = sorted_pool(sketch(self._cut(self._shrunk, part // 2), self._workers), part)
            self._match(ranges, pool, matches)
        for name in "domain_x", "domain_y", "isometry", "contrast":
            rows[name] = matches[name].reshape(rows.shape)

    def _match(self, ranges: Ranges, pool: Pool, matches: NDArray[np.void]) -> None:
        groups = len(ranges.blocks.numbers) // LANES
        pairs, before = len(matches) * len(pool.blocks.corners), self._pairs_done

        def job(start: int, stop: int) -> None:
            improve_matches(ranges, pool, self._rules, matches, start, stop)
            self._pairs_done += pairs * (stop - start) / groups
            self._tell(self._pairs_done / self._pairs)

        self._workers.share(job, groups, pairs * self._rules.side**2 // WORK_PER_PIXEL)
        self._pairs_done = before + pairs

    def _cut(self, plane: Pixels | Floats, corners: NDArray[np.int64]) -> Floats:
        """Return the blocks of a plane that have these corners, as (block, pixel)."""
        windows = sliding_window_view(plane, (self._rules.side,) * 2)
        blocks = np.ascontiguousarray(windows[corners[:, 1], corners[:, 0]], np.float32)
        return blocks.reshape(len(corners), -1)


def _corners(down: range, across: range) -> NDArray[np.int64]:
    """Return the x and y of each place of a grid, row by row."""
    x, y = (np.arange(each.start, each.stop, each.step) for each in (across, down))
    return np.column_stack([np.tile(x, len(y)), y.repeat(len(x))])


def _turns(side: int) -> NDArray[np.int64]:
    """Return `Rules.turns` for all eight isometries."""
    turns = []
    for isometry in range(8):
        places = np.arange(side * side).reshape(side, side)
        places = places[:: -1 if isometry & FLIP_Y else 1, :: -1 if isometry & FLIP_X else 1]
        turns.append((places.T if isometry & TRANSPOSE else places).ravel())
    return np.array(turns)
