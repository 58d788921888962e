"""`classic`'s exact search of the 8-pixel grid, in 96 multiplications a pair.

Folding (see `near.py`) splits an 8×8 block into four parts of 16 numbers. A transpose
maps the even part and the odd part each onto itself, so each splits again, into 10 numbers that
it keeps and 6 that it negates. It swaps the other two parts. Eight short inner products, of 96
terms in all, then give all eight isometries' as signed sums; plain products would need 512.
"""

from functools import partial
from typing import Any

import numpy as np

from fic.bitstream.maps import GRID, GRID_PHASE
from fic.decoder.domains import locate_domain
from fic.encoder.search.collage import LEAST_ENERGY
from fic.encoder.search.near import error_saved, fold
from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    aligned_zeros,
    element,
    lane_numbers,
    load,
    load_run,
    splat,
    store,
    total,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import BLOCK, CLASSIC_SIDE, MARGIN, Block, Blocks, Floats, Layout, Plane

SIDE = CLASSIC_SIDE
AREA = SIDE * SIDE
#: Domains along each side of the window, about 768 pixels. Without one, time is quadratic.
WINDOW = 96
BATCH = 8  # domains whose sums are in registers at once
#: Where each part starts among a block's features.
EVEN_KEPT, EVEN_NEGATED, ODD_KEPT, ODD_NEGATED, ODD_X, ODD_Y = 0, 10, 16, 26, 32, 48
ENERGY, INVERSE_ENERGY, FEATURES = AREA, AREA + 1, AREA + 2
#: The eight inner products: the range's first feature, the domain's, and the length.
PRODUCTS = (
    (EVEN_KEPT, EVEN_KEPT, 10),
    (EVEN_NEGATED, EVEN_NEGATED, 6),
    (ODD_KEPT, ODD_KEPT, 10),
    (ODD_NEGATED, ODD_NEGATED, 6),
    (ODD_X, ODD_X, 16),
    (ODD_Y, ODD_Y, 16),
    (ODD_X, ODD_Y, 16),
    (ODD_Y, ODD_X, 16),
)
MULTIPLY_ADDS = sum(length for _, _, length in PRODUCTS)

SCRATCH = np.dtype(
    [
        ("ranges", np.float32, (AREA, LANES)),  # features, with a lane for each range
        ("products", np.float32, (len(PRODUCTS), BATCH * LANES)),
        ("line", np.float32, (1, FEATURES)),
    ]
)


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


def search_grid(source: Plane, shrunk: Floats, layout: Layout, workers: Workers) -> Blocks:
    """Return the plane's 8×8 blocks, row by row, each with its best domain and isometry.

    The best is the one that leaves the least squared error at its quantised contrast. In a plane
    larger than the WINDOW, it is sought in one that sixteen blocks side by side share.
    """
    down, across = (max((side - 2 * SIDE) // SIDE, 0) + 1 for side in (layout.height, layout.width))
    pool = np.zeros((down, (across + BATCH) * FEATURES), np.float32)  # flat domains end each row
    workers.share(partial(_describe_domains, shrunk, _MATRIX, pool), down, layout.pixels)
    blocks = np.zeros((-(-layout.height // SIDE), -(-layout.width // SIDE)), BLOCK)

    def job(start: int, stop: int) -> None:
        scratch = aligned_zeros((1,), SCRATCH)[0]
        _search_groups(source, shrunk, _MATRIX, pool, blocks, scratch, start, stop)

    workers.share(job, len(blocks) * -(-blocks.shape[1] // LANES), layout.pixels)
    return blocks.ravel()


@helper
def _describe(
    plane: Floats | Plane, left: int, top: int, matrix: Floats, out: Floats, row: int, at: int
) -> None:
    """Write the FEATURES of an 8×8 block into a row of `out`, from a column on."""
    a = b = c = d = splat(0)
    for index in range(AREA):
        pixel = element(plane, top + index // SIDE, left + index % SIDE) - element(plane, top, left)
        a, b = a + pixel * load(matrix, index, 0), b + pixel * load(matrix, index, LANES)
        c, d = (
            c + pixel * load(matrix, index, 2 * LANES),
            d + pixel * load(matrix, index, 3 * LANES),
        )
    for index, features in enumerate((a, b, c, d)):
        store(out, row, at + index * LANES, features)
    out[row, at + ENERGY] = max(total(a * a + b * b + c * c + d * d), LEAST_ENERGY)
    out[row, at + INVERSE_ENERGY] = 1 / out[row, at + ENERGY]


@kernel
def _describe_domains(shrunk: Floats, matrix: Floats, pool: Floats, start: int, stop: int) -> None:
    """Fill a run of the pool's rows, each with the features of one row of domains in turn."""
    for y in range(start, stop):
        for x in range(pool.shape[1] // FEATURES - BATCH):
            _describe(shrunk, MARGIN + x * GRID, MARGIN + y * GRID, matrix, pool, y, x * FEATURES)


@inline
def _multiply(scratch: Any, pool: Floats, y: int, x: int, product: int) -> None:
    """Work out one of PRODUCTS for sixteen ranges and a batch of domains."""
    first, other, length = PRODUCTS[product]
    a = b = c = d = e = f = g = h = splat(0)
    for index in range(length):
        ranges, at = load(scratch.ranges, first + index, 0), x * FEATURES + other + index
        a += ranges * element(pool, y, at)
        b += ranges * element(pool, y, at + FEATURES)
        c += ranges * element(pool, y, at + 2 * FEATURES)
        d += ranges * element(pool, y, at + 3 * FEATURES)
        e += ranges * element(pool, y, at + 4 * FEATURES)
        f += ranges * element(pool, y, at + 5 * FEATURES)
        g += ranges * element(pool, y, at + 6 * FEATURES)
        h += ranges * element(pool, y, at + 7 * FEATURES)
    for index, sums in enumerate((a, b, c, d, e, f, g, h)):
        store(scratch.products, product, index * LANES, sums)


@inline
def _best_flip(even: Lanes, odd: Lanes, odd_x: Lanes, odd_y: Lanes) -> Lanes:
    """Return the largest size of an inner product over four flips."""
    return max(abs(even + odd) + abs(odd_x + odd_y), abs(even - odd) + abs(odd_x - odd_y))


@inline
def _best_product(products: Floats, at: int) -> Lanes:
    """Return the largest size of an inner product over all eight isometries."""
    even_kept, even_negated = load(products, 0, at), load(products, 1, at)
    odd_kept, odd_negated = load(products, 2, at), load(products, 3, at)
    xx, yy = load(products, 4, at), load(products, 5, at)
    xy, yx = load(products, 6, at), load(products, 7, at)
    plain = _best_flip(even_kept + even_negated, odd_kept + odd_negated, xx, yy)
    transposed = _best_flip(even_kept - even_negated, odd_kept - odd_negated, xy, yx)
    return max(plain, transposed)


@inline
def _window(centre: int, count: int) -> tuple[int, int]:
    """Return the first and the end of the domains in view along one axis."""
    first = max(min(centre - WINDOW // 2, count - WINDOW), 0)
    return first, min(first + WINDOW, count)


@helper
def _choose_isometry(source: Plane, shrunk: Floats, block: Block) -> None:
    """Give a block the isometry under which its domain has the largest inner product with it."""
    largest, winner = -1.0, 0
    for isometry in range(8):
        block.isometry = isometry
        mean, first, down, across = locate_domain(block, shrunk, 1)
        products = splat(0)
        for row in range(SIDE):
            pixels = where_greater(SIDE, lane_numbers(), load(source, block.y + row, block.x), 0)
            products += pixels * (load_run(shrunk, first + row * down, across, SIDE) - mean)
        product = total(products)
        if abs(product) > largest:
            largest, winner = abs(product), isometry
    block.isometry = winner


@helper
def _search_window(
    scratch: Any, pool: Floats, columns: tuple[int, int], rows: tuple[int, int]
) -> Lanes:
    """Return each range's best domain, numbered row by row from the window's corner."""
    best, winners = splat(-1), splat(0)
    for y in range(rows[0], rows[1]):
        for x in range(columns[0], columns[1], BATCH):
            for product in range(len(PRODUCTS)):
                _multiply(scratch, pool, y, x, product)
            numbers = splat((y - rows[0]) * WINDOW + x - columns[0])
            for index in range(BATCH):
                energy = splat(element(pool, y, (x + index) * FEATURES + ENERGY))
                inverse = splat(element(pool, y, (x + index) * FEATURES + INVERSE_ENERGY))
                saved = error_saved(_best_product(scratch.products, index * LANES), energy, inverse)
                winners = where_greater(saved, best, numbers + index, winners)
                best = max(saved, best)
    return winners


@kernel
def _search_groups(
    source: Plane,
    shrunk: Floats,
    matrix: Floats,
    pool: Floats,
    blocks: Blocks,
    scratch: Any,
    start: int,
    stop: int,
) -> None:
    """Search for a run of groups, each of sixteen of the (rows, columns) blocks side by side."""
    groups_across = (blocks.shape[1] + LANES - 1) // LANES
    for group in range(start, stop):
        row, first = group // groups_across, group % groups_across * LANES
        count = min(LANES, blocks.shape[1] - first)
        for lane in range(count):
            _describe(source, (first + lane) * SIDE, row * SIDE, matrix, scratch.line, 0, 0)
            for feature in range(AREA):
                scratch.ranges[feature, lane] = scratch.line[0, feature]

        columns = _window(first + LANES // 2, pool.shape[1] // FEATURES - BATCH)
        rows = _window(row, len(pool))
        store(scratch.line, 0, 0, _search_window(scratch, pool, columns, rows))
        for lane in range(count):
            block, winner = blocks[row, first + lane], integer(scratch.line[0, lane])
            block.x, block.y = (first + lane) * SIDE, row * SIDE
            block.width, block.height = SIDE, SIDE
            block.dx = (columns[0] + winner % WINDOW - first - lane) * GRID + GRID_PHASE
            block.dy = (rows[0] + winner // WINDOW - row) * GRID + GRID_PHASE
            _choose_isometry(source, shrunk, block)
