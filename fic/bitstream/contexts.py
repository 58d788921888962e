"""The table of weights from which the arithmetic coder takes its probabilities.

A row is a context, and a column one of the binary decisions made in that context. Rows come in
named groups, which `docs/format.md` defines. A group is an array of rows with up to three axes.
Its shape is written here alone, and `row1`, `row2` and `row3` find a row from its indices.
"""

import functools
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import inline

COLUMNS = 16
WEIGHT_BITS = 16  # a weight is a log of odds, with this many bits after the point
PRIOR_BITS = 5  # the same, for the weights that every file starts from

#: Each group's rows, by name.
GROUPS: dict[str, range] = {}


class Group(NamedTuple):
    """A group's first row, and the lengths of its second and third axes."""

    first: int
    second_axis: int
    third_axis: int


def _group(name: str, first_axis: int, second_axis: int = 1, third_axis: int = 1) -> Group:
    first = sum(map(len, GROUPS.values()))
    GROUPS[name] = range(first, first + first_axis * second_axis * third_axis)
    return Group(first, second_axis, third_axis)


@inline
def row1(group: Group, i: int) -> int:
    return group.first + i


@inline
def row2(group: Group, i: int, j: int) -> int:
    return group.first + i * group.second_axis + j


@inline
def row3(group: Group, i: int, j: int, k: int) -> int:
    return group.first + (i * group.second_axis + j) * group.third_axis + k


KINDS = 6  # three modes, each for luma and chroma
PLANES = 3
SIDES = 6  # from 2 to 64 pixels
AREAS, SIZES = 11, 3  # see `area_of` and `size_of` in `fic.bitstream.neighbours`
SPREADS = ACTIVITIES = 12
FITS = 5  # see `compare_sides` there
CLASSES = 7  # see `class_of` there
INTRA_MODES = 18  # see `intra_mode_of` there
HASH_BITS = 13

SPLIT_SHAPE = _group("split shape", SIDES, SIDES)
SPLIT_FIT = _group("split fit", FITS, FITS)
SPLIT_KIND = _group("split kind", KINDS, AREAS)
SPLIT_SPREAD = _group("split spread", SPREADS, SIZES)
SPLIT_COLLOCATED = _group("split collocated", PLANES, FITS, FITS)
SPLIT_ACTIVITY = _group("split activity", ACTIVITIES, AREAS)
SPLIT_EDGES = _group("split edges", SIZES, 4, 4)

MAP_KIND = _group("map kind", KINDS, AREAS)
MAP_NEIGHBOURS = _group("map neighbours", 3, 3, 3)
MAP_SPREAD = _group("map spread", SPREADS, SIZES)
MAP_ACTIVITY = _group("map activity", ACTIVITIES)
MAP_CLASSES = _group("map classes", 2, CLASSES, CLASSES)
MAP_COLLOCATED = _group("map collocated", PLANES, CLASSES, CLASSES)
MAP_COLLOCATED_ACTIVITY = _group("map collocated activity", PLANES, ACTIVITIES, SIZES)
ISOMETRY_SHAPE = _group("isometry shape", SIDES, SIDES)
ISOMETRY_KIND = _group("isometry kind", KINDS, 2)
OFFSET_SIDE = _group("offset side", SIDES, 2)
OFFSET_KIND = _group("offset kind", 4, 3, 2)
OFFSET_OTHER = _group("offset other", 2, 9)
CONTRAST_KIND = _group("contrast kind", KINDS, AREAS)
CONTRAST_MAP = _group("contrast map", 3, 6)
CONTRAST_SPREAD = _group("contrast spread", SPREADS)

GAIN_KIND = _group("gain kind", 2, 2, AREAS)
GAIN_GUESS = _group("gain guess", 8, 8)
GAIN_OTHER = _group("gain other", 2, 7)
VECTOR_KNOWN = _group("vector known", PLANES, 5)
VECTOR_LENGTH = _group("vector length", 3)
INTRA_MODE_SHAPE = _group("intra mode shape", SIDES, SIDES)
INTRA_MODE_ABOVE = _group("intra mode above", 2, INTRA_MODES)
INTRA_MODE_LEFT = _group("intra mode left", 2, INTRA_MODES)
INTRA_MODE_COLLOCATED = _group("intra mode collocated", 2, INTRA_MODES)
INTRA_MODE_FAR = _group("intra mode far", 2, INTRA_MODES)
TURN_INTRA_MODE = _group("turn intra mode", 16, 3)
TURN_NEIGHBOURS = _group("turn neighbours", 9, 9)
TURN_COLLOCATED = _group("turn collocated", 9)

TRANSFORM_SHAPE = _group("transform shape", 2, SIDES, SIDES)
TRANSFORM_MAP = _group("transform map", INTRA_MODES + CLASSES)
TRANSFORM_NEIGHBOURS = _group("transform neighbours", 5, 5)
SCALE = _group("scale", 2, 7)
SCALE_AREA = _group("scale area", 2, AREAS)

LEVEL_NEAR = _group("level near", 20)
LEVEL_PLACE = _group("level place", 5, 9, 2)
LEVEL_FREQUENCY = _group("level frequency", 2, 16)
LEVEL_RECENT = _group("level recent", 20)
LEVEL_LINES = _group("level lines", 6, 6)
LEVEL_AROUND = _group("level around", ACTIVITIES, 2, 2)
LEVEL_TAIL = _group("level tail", 20)
LEVEL_TRANSFORM = _group("level transform", CLASSES, 4, 4)
#: Luma's rows go by the intra mode, and chroma's by how busy the two collocated blocks are.
COLLOCATED_ACTIVITIES = 6
LEVEL_COLLOCATED = _group("level collocated", INTRA_MODES + COLLOCATED_ACTIVITIES**2, 2, 3)

INDEX_UNIFORM = _group("index uniform", AREAS)
INDEX_PATTERN = _group("index pattern", 2, 128)
INDEX_SLOPES = _group("index slopes", 2, 11, 11)
INDEX_AHEAD = _group("index ahead", 2, 11, 11)

BRIGHTNESS_KIND = _group("brightness kind", KINDS, AREAS)
BRIGHTNESS_SPREAD = _group("brightness spread", SPREADS)
BRIGHTNESS_BLOCK = _group("brightness block", 5, 6)
BRIGHTNESS_SLOPE = _group("brightness slope", 11)

HASHED = _group("hashed", 1 << HASH_BITS).first
ROWS = sum(map(len, GROUPS.values()))


class Model(NamedTuple):
    """What the coder's probabilities come from."""

    weights: NDArray[np.int32]  # (ROWS, COLUMNS)
    rates: NDArray[np.uint16]  # how fast each row learns

    def copy(self) -> "Model":
        return Model(self.weights.copy(), self.rates)


@inline
def mix(key: int, value: int) -> int:
    """Stir a value from 0 up into a 32-bit key."""
    return (key + value + 1) * 0x2F0B4C47 & 0xFFFFFFFF


@inline
def hashed(key: int) -> int:
    """Return the row for a key: a context with no prior, which each picture trains anew."""
    return HASHED + (key >> (32 - HASH_BITS))


def priors_file(version: int) -> Path:
    return Path(__file__).with_name(f"priors-{version}.txt")


@functools.cache
def priors(version: int = 2) -> Model:
    """Return the model that every file starts from, to be copied.

    A group that the version lacks has weights of 0 and a rate of 0, and so no effect.
    """
    weights, rates = np.zeros((ROWS, COLUMNS), np.int32), np.zeros(ROWS, np.uint16)
    for line in priors_file(version).read_text(encoding="ascii").splitlines():
        label, _, numbers = line.partition(":")
        if line.startswith("#"):
            continue
        if label in GROUPS:
            rows = GROUPS[label]
            rates[rows.start : rows.stop] = int(numbers)
        else:
            values = numbers.split()
            weights[rows[int(label)], : len(values)] = values
    return Model(weights << (WEIGHT_BITS - PRIOR_BITS), rates)
