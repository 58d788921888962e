"""Sketches: blocks as bytes, from which the cosine between two of them is quickly estimated.

The eight isometries move a pixel among eight places, its *orbit*. Sums and differences over an
orbit give eight features, which an isometry only negates or swaps. So twelve products an orbit
give the inner products under all eight isometries, where the pixels would need 64.

A sketch is a block's features, less its mean, scaled to the length BYTE_NORM and rounded.
"""

import functools
import math
from functools import partial
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.encoder.search.features import best_flip
from fic.kernels.jit import inline, kernel
from fic.kernels.shorts import Shorts, load_shorts, pair_products
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, element, load, nearest, splat, store, total
from fic.kernels.workers import Workers
from fic.model.code import Floats

ORBIT = 8
#: With this added to one side, to make it unsigned, two products of bytes still fit in 16 bits.
BYTE_NORM = 115
#: Radians that cover the rounding of float32, in the features and in whatever is made of them.
FLOAT_SLOP = 2e-4

MEASURES = np.dtype(
    [
        ("mean", np.float64),
        ("energy", np.float64),  # the sum of squares about the mean, without any rounding
        ("length", np.float32),  # of the sketch, which rounding has moved from BYTE_NORM
        ("angle", np.float32),  # at least that between the block and its sketch, in radians
    ]
)
Measures: TypeAlias = Annotated[Array1D[np.void], MEASURES]
#: Eight sums of products, each for sixteen ranges: see `add_products`.
Products: TypeAlias = tuple[Shorts, ...]


class Sketched(NamedTuple):
    """Some square blocks, a row each."""

    pixels: Floats
    measures: Measures
    features: NDArray[np.int16]  # two orbits at a time: feature 0 of both, then feature 1, ...


def sketch(pixels: Floats, workers: Workers) -> Sketched:
    """Measure and sketch blocks, which are given as (block, pixel)."""
    places, weights = _feature_weights(math.isqrt(pixels.shape[1]))
    count = len(pixels)
    blocks = Sketched(pixels, np.zeros(count, MEASURES), np.zeros((count, len(places)), np.int16))
    workers.share(partial(_sketch, blocks, places, weights), count, pixels.size, light=True)
    return blocks


@functools.cache
def _feature_weights(side: int) -> tuple[Array1D[np.int64], Floats]:
    """Return the pixels of the orbits, sixteen at a time, and what each adds to sixteen features.

    The features are orthonormal. An orbit of zeros makes their number even.
    """
    upper, lower = np.triu_indices(side // 2)
    count = len(upper) + len(upper) % 2
    grid = np.arange(side * side).reshape(side, side)
    flips = grid, grid[:, ::-1], grid[::-1], grid[::-1, ::-1]
    places = np.zeros((count, ORBIT), np.int64)
    places[: len(upper)] = np.transpose([f[upper, lower] for f in flips + flips])
    places[: len(upper), 4:] = np.transpose([f[lower, upper] for f in flips])
    # Signs for the four flips: of a pattern that both keep, both negate, or only one negates.
    even, odd, odd_x, odd_y = np.array(
        [[1, 1, 1, 1], [1, -1, -1, 1], [1, -1, 1, -1], [1, 1, -1, -1]]
    )
    none = 0 * even
    kept_or_negated = [(even, even), (even, -even), (odd, odd), (odd, -odd)]  # by a transpose
    swapped = [(odd_x, none), (none, odd_x), (none, odd_y), (odd_y, none)]
    signs = np.reshape(kept_or_negated + swapped, (ORBIT, ORBIT)).T
    weights = np.zeros((count, ORBIT, ORBIT, 2), np.float32)
    for orbit, is_diagonal in enumerate(upper == lower):  # where each pixel is listed twice
        weights[orbit, ..., orbit % 2] = signs / np.sqrt(abs(signs).sum(0) * (1 + is_diagonal))
    return places.ravel(), weights.reshape(-1, LANES)


@kernel("search")
def _sketch(
    blocks: Sketched, places: Array1D[np.int64], weights: Floats, start: int, stop: int
) -> None:
    """Fill in the measures and features of a run of blocks. A flat one gets only its mean."""
    pixels, area = blocks.pixels, blocks.pixels.shape[1]
    for index in range(start, stop):
        measures, sums, squares = blocks.measures[index], 0.0, 0.0
        for at in range(area):
            pixel = np.float64(element(pixels, index, at))
            sums, squares = sums + pixel, squares + pixel * pixel
        measures.mean, measures.energy = sums / area, squares - sums * sums / area
        if measures.energy == 0:
            continue
        mean, norm = np.float32(measures.mean), np.sqrt(measures.energy)
        lengths = errors = splat(0)
        for first in range(0, len(places), LANES):
            features = splat(0)
            for at in range(first, first + LANES):
                features += (element(pixels, index, places[at]) - mean) * load(weights, at, 0)
            features *= BYTE_NORM / norm
            rounded = nearest(features)
            store(blocks.features, index, first, rounded)
            lengths += rounded * rounded
            errors += (features - rounded) * (features - rounded)
        measures.length = np.sqrt(total(lengths))
        measures.angle = np.arcsin(np.sqrt(total(errors)) / BYTE_NORM) + FLOAT_SLOP


def as_lanes_of_pairs(features: NDArray[np.int16]) -> NDArray[np.int16]:
    """Lay ranges side by side, sixteen to a group: (group × pair, lane), two signed bytes each."""
    pairs = features.astype(np.int8).view(np.int16)
    return pairs.reshape(-1, LANES, pairs.shape[1]).swapaxes(1, 2).copy().reshape(-1, LANES)


def as_words(features: NDArray[np.int16]) -> NDArray[np.uint32]:
    """Return domains as `pair_products` takes them: (domain, pair), with BYTE_NORM added."""
    return (features + BYTE_NORM).astype(np.uint8).view(np.uint16) * np.uint32(0x10001)


@inline
def add_products(
    sums: Products, pairs: NDArray[np.int16], words: NDArray[np.uint32], row: int
) -> Products:
    """Add the products of one group's sketches with that of the domain in a row of `words`."""
    even_kept, even_negated, odd_kept, odd_negated, xx, yy, xy, yx = sums
    for at in range(0, len(pairs), ORBIT):
        even_kept = even_kept + _product(pairs, at, words, row, at)
        even_negated = even_negated + _product(pairs, at + 1, words, row, at + 1)
        odd_kept = odd_kept + _product(pairs, at + 2, words, row, at + 2)
        odd_negated = odd_negated + _product(pairs, at + 3, words, row, at + 3)
        for x in range(at + 4, at + 6):
            xx = xx + _product(pairs, x, words, row, x)
            yy = yy + _product(pairs, x + 2, words, row, x + 2)
            xy = xy + _product(pairs, x, words, row, x + 2)
            yx = yx + _product(pairs, x + 2, words, row, x)
    return even_kept, even_negated, odd_kept, odd_negated, xx, yy, xy, yx


@inline
def _product(
    pairs: NDArray[np.int16], own: int, words: NDArray[np.uint32], row: int, other: int
) -> Shorts:
    return pair_products(load_shorts(pairs, own, 0), element(words, row, other))


@inline
def starting_sums(pairs: NDArray[np.int16], words: NDArray[np.uint32], flat: int) -> Products:
    """Return the sums that cancel what BYTE_NORM adds, given the row of a flat domain."""
    zero = load_shorts(pairs, 0, 0) - load_shorts(pairs, 0, 0)
    zeros = zero, zero, zero, zero, zero, zero, zero, zero
    a, b, c, d, e, f, g, h = add_products(zeros, pairs, words, flat)
    return zero - a, zero - b, zero - c, zero - d, zero - e, zero - f, zero - g, zero - h


@inline
def largest_product(sums: Products, isometries: int) -> Shorts:
    """Return the largest size of an inner product of sketches, under 1, 4 or 8 isometries."""
    even_kept, even_negated, odd_kept, odd_negated, xx, yy, xy, yx = sums
    even, odd = even_kept + even_negated, odd_kept + odd_negated
    if isometries == 1:
        return abs(even + odd + xx + yy)
    flipped = best_flip(even, odd, xx, yy)
    if isometries == 4:
        return flipped
    return max(flipped, best_flip(even_kept - even_negated, odd_kept - odd_negated, xy, yx))
