"""`classic`'s exact search of the 8-pixel grid, for sixteen ranges at a time.

Two bounds spare most of the work, and never lose the best domain. Ranges and domains are sorted
by their norms, so whole runs of domains are too faint or too strong for any contrast. The rest are
multiplied in bytes, and only those that might win, rounding errors and all, again in floats.
"""

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.maps import GRID, GRID_PHASE
from fic.encoder.search.collage import CONTRAST_STEP
from fic.encoder.search.features import (
    AREA,
    BYTE_NORM,
    ENERGY,
    INVERSE_ENERGY,
    NORM,
    PRODUCTS,
    SIDE,
    SLACK,
    Features,
    best_product,
    features_of,
    isometry_products,
)
from fic.encoder.search.near import error_saved
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.shorts import Shorts, as_lanes, load_shorts, pair_products
from fic.kernels.signatures import Array1D
from fic.kernels.simd import (
    LANES,
    Lanes,
    aligned_zeros,
    element,
    largest,
    load,
    splat,
    store,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import BLOCK, MARGIN, QUARTER, TOP_QUARTERS, Blocks, Floats, Layout, Plane

#: Domains along each side of the window, about 768 pixels. Without one, time is quadratic.
WINDOW = 96
#: Past a screen's worth of pixels, where time tells most, it is a little smaller.
MANY_PIXELS, SMALL_WINDOW = 1 << 21, 72
RUN = 32  # domains that are passed over together

#: Sixteen ranges, a lane each.
GROUP = np.dtype(
    [
        ("exact", np.float32, (AREA, LANES)),
        ("sizes", np.float32, (4, LANES)),
        ("pairs", np.int16, (AREA // 2, LANES)),  # of the rounded features, as signed bytes
        ("starts", np.int16, (len(PRODUCTS), LANES)),  # undo what the domains' bytes had added
    ]
)


class Pool(NamedTuple):
    """A window's domains, from the strongest to the faintest."""

    numbers: Array1D[np.int64]  # row by row in the window
    sizes: Floats
    pairs: NDArray[np.uint32]  # of the rounded features plus BYTE_NORM, for `pair_products`
    exact: Floats  # by number


class Span(NamedTuple):
    """Along one axis, some ranges and the domains in their view, in steps of 8 pixels."""

    ranges: range
    domains: range


def regions_of(layout: Layout) -> list[tuple[Span, Span]]:
    """Cut a plane into the regions that share a window: each is a span down and one across."""
    window = WINDOW if layout.pixels <= MANY_PIXELS else SMALL_WINDOW
    return list(itertools.product(_spans(layout.height, window), _spans(layout.width, window)))


def _spans(length: int, window: int) -> Iterator[Span]:
    """Cut a side that the window does not cover into spans of up to half a window."""
    ranges, domains = -(-length // SIDE), max(length // SIDE - 1, 1)
    count = 1 if domains <= window else -(-2 * ranges // window)
    for start, stop in itertools.pairwise(ranges * index // count for index in range(count + 1)):
        first = max(min((start + stop - window) // 2, domains - window), 0)
        yield Span(range(start, stop), range(first, min(first + window, domains)))


def search_grid(
    source: Plane,
    shrunk: Floats,
    layout: Layout,
    workers: Workers,
    least_saving: float = 0.0,
    wanted: NDArray[np.bool_] | None = None,
) -> Blocks:
    """Return the plane's 8×8 blocks, row by row, each with its best map.

    The best is the one that leaves the least squared error at its quantised contrast, among the
    domains in view: see `regions_of`. A block has none unless that saves more than `least_saving`,
    and it is `wanted`, which goes by row and column.
    """
    blocks = np.zeros((-(-layout.height // SIDE), -(-layout.width // SIDE)), BLOCK)
    blocks["y"], blocks["x"] = SIDE * np.indices(blocks.shape, np.int32)
    blocks["width"] = blocks["height"] = SIDE
    searched = np.ones(blocks.shape, np.bool_) if wanted is None else wanted
    regions = regions_of(layout)
    inner = workers if len(regions) == 1 else Workers(1)

    def job(start: int, stop: int) -> None:
        for down, across in regions[start:stop]:
            _search_region(source, shrunk, down, across, least_saving, searched, blocks, inner)

    workers.share(job, len(regions), layout.pixels)
    return blocks.ravel()


def _search_region(
    source: Plane,
    shrunk: Floats,
    down: Span,
    across: Span,
    least_saving: float,
    wanted: NDArray[np.bool_],
    blocks: Blocks,
    workers: Workers,
) -> None:
    """Give their maps to one region of the (rows, columns) blocks."""
    rows, columns = _places(down.ranges, across.ranges)
    is_wanted = wanted[rows, columns]
    rows, columns = rows[is_wanted], columns[is_wanted]
    domain_rows, domain_columns = _places(down.domains, across.domains)
    top, left = SIDE * down.ranges.start, SIDE * across.ranges.start
    pixels = source[top : SIDE * down.ranges.stop, left : SIDE * across.ranges.stop]

    def sorted_ranges() -> tuple[Features, NDArray[np.int64], NDArray[np.void]]:
        ranges = features_of(pixels.astype(np.float32), SIDE * columns - left, SIDE * rows - top)
        order = _strongest_first(ranges)[: np.sum(ranges.sizes[:, ENERGY] > least_saving)]
        return ranges, order, _groups(ranges, order)

    corners = MARGIN + GRID * domain_columns, MARGIN + GRID * domain_rows
    (ranges, order, groups), pool = workers.each(sorted_ranges, partial(_pool, shrunk, *corners))
    winners = np.empty((len(groups), LANES), np.float32)
    job = partial(_search_groups, groups, pool, float(least_saving), winners)
    workers.share(job, len(groups), pixels.size)

    places = winners.ravel()[: len(order)].astype(np.int64)
    order, places = order[places >= 0], places[places >= 0]
    numbers, at = pool.numbers[places], (rows[order], columns[order])
    products = isometry_products(ranges.exact[order], pool.exact[numbers])
    isometries = np.abs(products).argmax(0)
    contrasts = products[isometries, np.arange(len(order))] * pool.sizes[places, INVERSE_ENERGY]
    quarters = np.rint(contrasts / CONTRAST_STEP).clip(-TOP_QUARTERS, TOP_QUARTERS)
    blocks["isometry"][at], blocks["contrast"][at] = isometries, QUARTER * quarters
    blocks["dx"][at] = (domain_columns[numbers] - at[1]) * GRID + GRID_PHASE
    blocks["dy"][at] = (domain_rows[numbers] - at[0]) * GRID + GRID_PHASE


def _places(rows: range, columns: range) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the row and the column of each place in a rectangle, row by row."""
    down, across = (np.arange(each.start, each.stop) for each in (rows, columns))
    return down.repeat(len(across)), np.tile(across, len(down))


def _strongest_first(features: Features) -> NDArray[np.int64]:
    # Floats above 0 sort as their bits do. With the numbers below those no two keys tie.
    bits = features.sizes.view(np.int32)[:, NORM].astype(np.int64)
    return np.sort(np.arange(len(bits)) - (bits << 32)) & 0xFFFFFFFF


def _pool(shrunk: Floats, lefts: NDArray[np.int64], tops: NDArray[np.int64]) -> Pool:
    domains = features_of(shrunk, lefts, tops)
    order = _strongest_first(domains)
    unsigned = domains.rounded.astype(np.uint8).take(order, 0) + np.uint8(BYTE_NORM)
    pairs = unsigned.view(np.uint16) * np.uint32(0x10001)
    return Pool(order, domains.sizes.take(order, 0), pairs, domains.exact)


def _groups(ranges: Features, order: NDArray[np.int64]) -> NDArray[np.void]:
    """Lay some ranges side by side, in order. The last one fills any spare lanes."""
    lanes = order[np.minimum(np.arange(len(order) + -len(order) % LANES), len(order) - 1)]
    lanes = lanes.reshape(-1, LANES)
    groups, rounded = aligned_zeros((len(lanes),), GROUP), ranges.rounded[lanes]
    groups["exact"] = ranges.exact[lanes].swapaxes(1, 2)
    groups["sizes"] = ranges.sizes[lanes].swapaxes(1, 2)
    groups["pairs"] = rounded.astype(np.int8).view(np.int16).swapaxes(1, 2)
    for index, (first, _, length) in enumerate(PRODUCTS):
        sums = np.einsum("ijk->ij", rounded[..., first : first + length])
        groups["starts"][:, index] = -BYTE_NORM * sums  # wraps around, as the kernel's sums do
    return groups


@inline
def _rough(group: Any, pairs: NDArray[np.uint32], place: int, product: int) -> Shorts:
    """Work out one of PRODUCTS for sixteen ranges and a domain, from their bytes."""
    first, other, length = PRODUCTS[product]
    sums = load_shorts(group.starts, product, 0)
    for index in range(length // 2):
        own = load_shorts(group.pairs, first // 2 + index, 0)
        sums = sums + pair_products(own, element(pairs, place, other // 2 + index))
    return sums


@inline
def _exact(group: Any, features: Floats, number: int, product: int) -> Lanes:
    """The same in floats."""
    first, other, length = PRODUCTS[product]
    sums = splat(0)
    for index in range(length):
        sums += load(group.exact, first + index, 0) * element(features, number, other + index)
    return sums


@inline
def _product_bound(group: Any, pool: Pool, place: int) -> Lanes:
    """Return a little more than the largest inner product of each range with a domain."""
    pairs = pool.pairs
    even = _rough(group, pairs, place, 0), _rough(group, pairs, place, 1)
    odd = _rough(group, pairs, place, 2), _rough(group, pairs, place, 3)
    straight = _rough(group, pairs, place, 4), _rough(group, pairs, place, 5)
    crossed = _rough(group, pairs, place, 6), _rough(group, pairs, place, 7)
    cosine = as_lanes(best_product(even + odd + straight + crossed)) * (1 / BYTE_NORM**2)
    cosine += load(group.sizes, SLACK, 0)
    cosine += element(pool.sizes, place, SLACK)
    return cosine * load(group.sizes, NORM, 0) * element(pool.sizes, place, NORM)


@helper
def _product(group: Any, exact: Floats, number: int) -> Lanes:
    """Return the largest inner product of each range with a domain."""
    even = _exact(group, exact, number, 0), _exact(group, exact, number, 1)
    odd = _exact(group, exact, number, 2), _exact(group, exact, number, 3)
    straight = _exact(group, exact, number, 4), _exact(group, exact, number, 5)
    crossed = _exact(group, exact, number, 6), _exact(group, exact, number, 7)
    return best_product(even + odd + straight + crossed)


@inline
def _most_saved(norms: Lanes, strongest: float, faintest: float) -> Lanes:
    """Return what ranges could save with perfect domains whose norms lie between two."""
    drawn = min(max(norms, faintest * CONTRAST_STEP), strongest * (TOP_QUARTERS * CONTRAST_STEP))
    return drawn * (2 * norms - drawn)


@kernel("encode classic")
def _search_groups(
    groups: Annotated[Array1D[np.void], GROUP],
    pool: Pool,
    least: float,
    winners: Floats,
    start: int,
    stop: int,
) -> None:
    """For a run of groups, set `winners` to each range's best place in the pool, or to −1."""
    sizes = pool.sizes
    for index in range(start, stop):
        group, best, places = groups[index], splat(least), splat(-1)
        norms = load(group.sizes, NORM, 0)
        for first in range(0, len(sizes), RUN):
            end = min(first + RUN, len(sizes))
            if largest(_most_saved(norms, sizes[first, NORM], sizes[end - 1, NORM]) - best) <= 0:
                continue
            for place in range(first, end):
                energy = splat(element(sizes, place, ENERGY))
                inverse = splat(element(sizes, place, INVERSE_ENERGY))
                bound = error_saved(_product_bound(group, pool, place), energy, inverse)
                if largest(bound - best) > 0:
                    product = _product(group, pool.exact, pool.numbers[place])
                    saved = error_saved(product, energy, inverse)
                    places, best = where_greater(saved, best, place, places), max(saved, best)
        store(winners, index, 0, places)
