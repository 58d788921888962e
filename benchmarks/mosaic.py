"""Large pictures, made of small ones."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from fic.picture import Pixels


def mosaic(pictures: Sequence[Pixels], width: int, height: int) -> Pixels:
    """Fill a picture with the given ones, in turn, in rows as high as the lowest of them."""
    row_height = min(len(picture) for picture in pictures)
    canvas = np.empty((height, width, *pictures[0].shape[2:]), np.uint8)
    supply = _in_turn(pictures)
    for top in range(0, height, row_height):
        left = 0
        while left < width:
            piece = next(supply)[: min(row_height, height - top), : width - left]
            canvas[top : top + row_height, left : left + piece.shape[1]] = piece
            left += piece.shape[1]
    return canvas


def _in_turn(pictures: Sequence[Pixels]) -> Iterator[Pixels]:
    """Flip or negate the pictures in each round, since plain repeats would be too easy to code."""
    for negated, down, across in itertools.cycle(itertools.product((0, 255), (1, -1), (1, -1))):
        for picture in pictures:
            yield picture[::down, ::across] ^ negated
