"""`classic`'s exact search of the 8-pixel grid, in 96 multiplications a pair.

Folding (see `fic.encoder.near`) splits an 8×8 block into four parts of 16 numbers. A transpose
maps the even part and the odd part each onto itself, so each splits again, into 10 numbers that
it keeps and 6 that it negates. It swaps the other two parts. Eight short inner products, of 96
terms in all, then give all eight isometries' as signed sums; plain products would need 512.
"""

from functools import partial

import numpy as np

from fic.bitstream.blocks import GRID, GRID_PHASE
from fic.decoder.domains import locate_domain
from fic.encoder.collage import LEAST_ENERGY
from fic.encoder.near import error_saved, fold
from fic.jit import helper, inline, kernel
from fic.model import BLOCK, CLASSIC_SIDE, MARGIN, Block, Blocks, Floats, Layout
from fic.simd import LANES, Lanes, element, load, splat, store, total, where_greater
from fic.workers import Workers

SIDE = CLASSIC_SIDE
AREA = SIDE * SIDE
MULTIPLY_ADDS = 96
#: Domains along each side of the window, which is 768 pixels. Without one, time is quadratic.
WINDOW = 95
#: Where each part starts among a block's features.
EVEN_KEPT, EVEN_NEGATED, ODD_KEPT, ODD_NEGATED, ODD_X, ODD_Y = 0, 10, 16, 26, 32, 48
ENERGY, INVERSE_ENERGY, FEATURES = AREA, AREA + 1, AREA + 2


def _feature_matrix() -> Floats:
    """Return the (pixel, feature) matrix. It removes the mean, and is orthonormal otherwise."""
    pixels = (np.eye(AREA) - 1 / AREA).reshape(AREA, SIDE, SIDE) / 2
    mirrors = pixels, pixels[:, :, ::-1], pixels[:, ::-1], pixels[:, ::-1, ::-1]
    even, odd_x, odd_y, odd = fold(*(mirror[:, :4, :4] for mirror in mirrors))
    i, j = np.triu_indices(4, 1)
    parts = []
    for part in (even, odd):
        upper, lower = part[:, i, j] / np.sqrt(2), part[:, j, i] / np.sqrt(2)
        parts += [part.diagonal(axis1=1, axis2=2), upper + lower, upper - lower]
    parts += [odd_x.reshape(AREA, -1), odd_y.transpose(0, 2, 1).reshape(AREA, -1)]
    return np.ascontiguousarray(np.hstack(parts), np.float32)


_MATRIX = _feature_matrix()


def search_grid(source: Floats, shrunk: Floats, layout: Layout, workers: Workers) -> Blocks:
    """Return the plane's 8×8 blocks, row by row, each with its best domain and isometry.

    The best is the one that leaves the least squared error at its quantised contrast. Contrasts
    come back as 1, only to mark that there is a map.
    """
    down, across = (max((side - 2 * SIDE) // SIDE, 0) + 1 for side in (layout.height, layout.width))
    pool = np.empty((down * across, FEATURES), np.float32)
    describe = partial(_describe_domains, shrunk, _MATRIX, pool, across)
    workers.share(describe, len(pool), layout.pixels, light=True)

    blocks = np.zeros((-(-layout.height // SIDE), -(-layout.width // SIDE)), BLOCK)

    def job(start: int, stop: int) -> None:
        ranges = np.zeros((AREA, LANES), np.float32)
        one = np.zeros((1, FEATURES), np.float32)
        _search_groups(source, shrunk, _MATRIX, pool, across, blocks, ranges, one, start, stop)

    workers.share(job, len(blocks) * -(-blocks.shape[1] // LANES), layout.pixels)
    return blocks.ravel()


@helper
def _describe(plane: Floats, left: int, top: int, matrix: Floats, out: Floats, row: int) -> None:
    """Set a row of `out` to the FEATURES of an 8×8 block."""
    squares = splat(0)
    for first in range(0, AREA, LANES):
        features = splat(0)
        for index in range(AREA):
            pixel = element(plane, top + index // SIDE, left + index % SIDE)
            features += (pixel - element(plane, top, left)) * load(matrix, index, first)
        store(out, row, first, features)
        squares += features * features
    out[row, ENERGY] = max(total(squares), LEAST_ENERGY)
    out[row, INVERSE_ENERGY] = 1 / out[row, ENERGY]


@kernel
def _describe_domains(
    shrunk: Floats, matrix: Floats, pool: Floats, across: int, start: int, stop: int
) -> None:
    """Fill a run of the (domain, FEATURES) pool, whose domains go row by row."""
    for index in range(start, stop):
        left, top = MARGIN + index % across * GRID, MARGIN + index // across * GRID
        _describe(shrunk, left, top, matrix, pool, index)


@inline
def _product(ranges: Floats, first: int, pool: Floats, domain: int, other: int, count: int) -> Lanes:
    """Multiply `count` features of sixteen ranges, from `first`, by a domain's, from `other`."""
    sums = load(ranges, first, 0) * element(pool, domain, other)
    for index in range(1, count):
        sums += load(ranges, first + index, 0) * element(pool, domain, other + index)
    return sums


@inline
def _best_flip(even: Lanes, odd: Lanes, odd_x: Lanes, odd_y: Lanes) -> Lanes:
    """Return the largest size of an inner product over four flips."""
    return max(abs(even + odd) + abs(odd_x + odd_y), abs(even - odd) + abs(odd_x - odd_y))


@inline
def _best_product(ranges: Floats, pool: Floats, domain: int) -> Lanes:
    """Return the largest size of an inner product over all eight isometries."""
    even_kept = _product(ranges, EVEN_KEPT, pool, domain, EVEN_KEPT, 10)
    even_negated = _product(ranges, EVEN_NEGATED, pool, domain, EVEN_NEGATED, 6)
    odd_kept = _product(ranges, ODD_KEPT, pool, domain, ODD_KEPT, 10)
    odd_negated = _product(ranges, ODD_NEGATED, pool, domain, ODD_NEGATED, 6)
    plain = _best_flip(
        even_kept + even_negated,
        odd_kept + odd_negated,
        _product(ranges, ODD_X, pool, domain, ODD_X, 16),
        _product(ranges, ODD_Y, pool, domain, ODD_Y, 16),
    )
    transposed = _best_flip(
        even_kept - even_negated,
        odd_kept - odd_negated,
        _product(ranges, ODD_X, pool, domain, ODD_Y, 16),
        _product(ranges, ODD_Y, pool, domain, ODD_X, 16),
    )
    return max(plain, transposed)


@inline
def _window(centre: int, count: int) -> tuple[int, int]:
    """Return the first and the end of the domains in view along one axis."""
    first = max(min(centre - WINDOW // 2, count - WINDOW), 0)
    return first, min(first + WINDOW, count)


@helper
def _choose_isometry(source: Floats, shrunk: Floats, block: Block) -> None:
    """Give a block the isometry under which its domain has the largest inner product with it."""
    largest, winner = -1.0, 0
    for isometry in range(8):
        block.isometry = isometry
        mean, first, down, across = locate_domain(block, shrunk, 1)
        product = 0.0
        for row in range(SIDE):
            for column in range(SIDE):
                domain = shrunk.flat[np.uint64(first + row * down + column * across)] - mean
                product += np.float64(domain) * element(source, block.y + row, block.x + column)
        if abs(product) > largest:
            largest, winner = abs(product), isometry
    block.isometry = winner


@kernel
def _search_groups(
    source: Floats,
    shrunk: Floats,
    matrix: Floats,
    pool: Floats,
    across: int,
    blocks: Blocks,
    ranges: Floats,
    one: Floats,
    start: int,
    stop: int,
) -> None:
    """Search for a run of groups, each of sixteen blocks side by side with a lane apiece.

    `blocks` is (rows, columns). `ranges`, (AREA, LANES), and `one`, (1, FEATURES), are scratch.
    """
    groups_across = (blocks.shape[1] + LANES - 1) // LANES
    for group in range(start, stop):
        row, first = group // groups_across, group % groups_across * LANES
        count = min(LANES, blocks.shape[1] - first)
        for lane in range(count):
            _describe(source, (first + lane) * SIDE, row * SIDE, matrix, one, 0)
            for feature in range(AREA):
                ranges[feature, lane] = one[0, feature]

        left, right = _window(first + LANES // 2, across)
        top, bottom = _window(row, len(pool) // across)
        best, winners = splat(-1), splat(0)
        for y in range(top, bottom):
            for x in range(left, right):
                domain = y * across + x
                energy, inverse = element(pool, domain, ENERGY), element(pool, domain, INVERSE_ENERGY)
                saved = error_saved(_best_product(ranges, pool, domain), splat(energy), splat(inverse))
                winners = where_greater(saved, best, (y - top) * WINDOW + x - left, winners)
                best = max(saved, best)

        store(one, 0, 0, winners)
        for lane in range(count):
            block, winner = blocks[row, first + lane], np.int64(one[0, lane])
            block.x, block.y = (first + lane) * SIDE, row * SIDE
            block.width, block.height, block.contrast = SIDE, SIDE, 1
            block.dx = (left + winner % WINDOW - first - lane) * GRID + GRID_PHASE
            block.dy = (top + winner // WINDOW - row) * GRID + GRID_PHASE
            _choose_isometry(source, shrunk, block)
