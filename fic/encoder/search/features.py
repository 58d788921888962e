"""8×8 blocks in a basis in which all eight isometries cost 96 multiplications a pair.

Folding (see `near.py`) splits a block into four parts of 16 numbers. A transpose maps the even
part and the odd part each onto itself, so each splits again, into 10 numbers that it keeps and
6 that it negates. It swaps the other two parts. Eight short inner products, of 96 terms in all,
then give all eight isometries' as signed sums; plain products would need 512.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.encoder.search.collage import LEAST_ENERGY
from fic.encoder.search.near import fold
from fic.kernels.jit import inline, kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, element, load, nearest, splat, store, total
from fic.model.code import CLASSIC_SIDE, Floats

SIDE = CLASSIC_SIDE
AREA = SIDE * SIDE
#: Where each part starts among a block's features.
EVEN_KEPT, EVEN_NEGATED, ODD_KEPT, ODD_NEGATED, ODD_X, ODD_Y = 0, 10, 16, 26, 32, 48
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
#: The length to which features are scaled before they are rounded to bytes. At most this,
#: two terms of an inner product fit in 16 bits even if one side has had it added.
BYTE_NORM = 115
#: The columns of `Features.sizes`. The rounding errors of two blocks' bytes change the cosine
#: between them by less than the sum of their slacks.
ENERGY, INVERSE_ENERGY, NORM, SLACK = range(4)

Eight: TypeAlias = Any  # the results of PRODUCTS, as vectors or arrays


class Features(NamedTuple):
    """Some blocks, less their means, a row each."""

    exact: Floats
    rounded: NDArray[np.int16]  # at the length BYTE_NORM
    sizes: Floats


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


def features_of(plane: Floats, lefts: NDArray[np.int64], tops: NDArray[np.int64]) -> Features:
    """Describe the blocks that have these corners."""
    shape = len(lefts), AREA
    sizes = np.empty((len(lefts), 4), np.float32)
    features = Features(np.empty(shape, np.float32), np.empty(shape, np.int16), sizes)
    _describe(plane, lefts, tops, _MATRIX, features)
    return features


@kernel("encode classic")
def _describe(
    plane: Floats, lefts: Array1D[np.int64], tops: Array1D[np.int64], matrix: Floats, out: Features
) -> None:
    for index in range(len(lefts)):
        left, top = lefts[index], tops[index]
        a = b = c = d = squares = splat(0)
        for at in range(AREA):
            pixel = element(plane, top + at // SIDE, left + at % SIDE) - element(plane, top, left)
            a += pixel * load(matrix, at, 0)
            b += pixel * load(matrix, at, LANES)
            c += pixel * load(matrix, at, 2 * LANES)
            d += pixel * load(matrix, at, 3 * LANES)
        energy = max(total(a * a + b * b + c * c + d * d), LEAST_ENERGY)
        norm = np.sqrt(energy)
        for part, exact in enumerate((a, b, c, d)):
            scaled = exact * (BYTE_NORM / norm)
            error = scaled - nearest(scaled)
            squares += error * error
            store(out.exact, index, part * LANES, exact)
            store(out.rounded, index, part * LANES, nearest(scaled))
        # The product of the two errors is below 4% of their sum.
        slack = 1.04 * np.sqrt(total(squares)) / BYTE_NORM + 1e-4
        for column, size in enumerate((energy, 1 / energy, norm, slack)):
            out.sizes[index, column] = size


@inline
def best_flip(even: Any, odd: Any, odd_x: Any, odd_y: Any) -> Any:
    """Return the largest size of an inner product over four flips."""
    return max(abs(even + odd) + abs(odd_x + odd_y), abs(even - odd) + abs(odd_x - odd_y))


@inline
def best_product(products: Eight) -> Any:
    """Return the largest size of an inner product over all eight isometries."""
    even_kept, even_negated, odd_kept, odd_negated, xx, yy, xy, yx = products
    plain = best_flip(even_kept + even_negated, odd_kept + odd_negated, xx, yy)
    return max(plain, best_flip(even_kept - even_negated, odd_kept - odd_negated, xy, yx))


def isometry_products(ranges: Floats, domains: Floats) -> Floats:
    """Return the inner products of pairs of blocks' exact features, as (isometry, pair)."""
    even_kept, even_negated, odd_kept, odd_negated, xx, yy, xy, yx = (
        np.einsum("ij,ij->i", ranges[:, first : first + length], domains[:, other : other + length])
        for first, other, length in PRODUCTS
    )
    plain = fold(even_kept + even_negated, xx, yy, odd_kept + odd_negated)
    return np.array([*plain, *fold(even_kept - even_negated, xy, yx, odd_kept - odd_negated)])
