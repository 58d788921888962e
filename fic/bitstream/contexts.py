"""The table of weights from which the arithmetic coder takes its probabilities.

A row is a context, and a column one of the binary decisions made in that context. Rows come in
named groups, which `docs/format.md` defines. The constants below are each group's first row.
"""

import functools
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

COLUMNS = 16
WEIGHT_BITS = 16  # a weight is a log of odds, with this many bits after the point
PRIOR_BITS = 5  # the same, for the weights that every file starts from
PRIORS_FILE = Path(__file__).with_name("priors.txt")

#: Each group's rows, by name.
GROUPS: dict[str, range] = {}


def _group(name: str, size: int) -> int:
    first = sum(map(len, GROUPS.values()))
    GROUPS[name] = range(first, first + size)
    return first


KINDS = 6  # three modes, each for luma and chroma
SHAPES = 36
AREAS = 11

SPLIT_SHAPE = _group("split shape", SHAPES)
SPLIT_FIT = _group("split fit", 25)
SPLIT_KIND = _group("split kind", KINDS * AREAS)
SPLIT_SPREAD = _group("split spread", 12 * 3)

MAP_KIND = _group("map kind", KINDS * AREAS)
MAP_NEIGHBOURS = _group("map neighbours", 3 * 9)
MAP_SPREAD = _group("map spread", 12 * 3)
MAP_ACTIVITY = _group("map activity", 12)
ISOMETRY_SHAPE = _group("isometry shape", SHAPES)
ISOMETRY_KIND = _group("isometry kind", KINDS * 2)
OFFSET_SIDE = _group("offset side", 6 * 2)
OFFSET_KIND = _group("offset kind", 4 * 3 * 2)
OFFSET_OTHER = _group("offset other", 2 * 9)
CONTRAST_KIND = _group("contrast kind", KINDS * AREAS)
CONTRAST_MAP = _group("contrast map", 3 * 6)
CONTRAST_SPREAD = _group("contrast spread", 12)

LEVEL_NEAR = _group("level near", 20)
LEVEL_PLACE = _group("level place", 5 * 16)
LEVEL_FREQUENCY = _group("level frequency", 2 * 16)
LEVEL_RECENT = _group("level recent", 20)
LEVEL_LINES = _group("level lines", 36)
LEVEL_AROUND = _group("level around", 12 * 4)
LEVEL_TAIL = _group("level tail", 20)

BRIGHTNESS_KIND = _group("brightness kind", KINDS * AREAS)
BRIGHTNESS_SPREAD = _group("brightness spread", 12)
BRIGHTNESS_BLOCK = _group("brightness block", 5 * 6)
BRIGHTNESS_SLOPE = _group("brightness slope", 11)

ROWS = sum(map(len, GROUPS.values()))


@functools.cache
def priors() -> NDArray[np.int32]:
    """Return the (ROWS, COLUMNS) weights that every file starts from."""
    weights = np.zeros((ROWS, COLUMNS), np.int32)
    for line in PRIORS_FILE.read_text(encoding="ascii").splitlines():
        if not line.startswith("#"):
            label, numbers = line.split(":")
            name, index = label.rsplit(" ", 1)
            values = numbers.split()
            weights[GROUPS[name][int(index)], : len(values)] = values
    return weights << (WEIGHT_BITS - PRIOR_BITS)
