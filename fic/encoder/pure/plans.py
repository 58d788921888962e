"""The passes that each pure mode makes at each effort."""

from functools import partial
from typing import NamedTuple, TypeAlias


class Search(NamedTuple):
    """A pass that chooses the partition and the maps. See `RateDistortion` for its fields."""

    radius: int = 0
    coarser: int = 0
    finer: int = 0
    turns: bool = False
    shrunk: bool = True
    contrast_penalty: float = 0.0
    learn: bool = False  # afterwards, count bits by this picture's own statistics


class GridSearch:
    """A pass that searches the 8-pixel grid, for the searches that follow to draw on."""


Pass: TypeAlias = Search | GridSearch


class Plan(NamedTuple):
    """An encode makes all three runs of passes. Rate control repeats the first and the last.

    Any run may meet new chroma planes, which have no partition to write or to keep. So outside
    `classic`, one that is not empty starts with a search that chooses one.
    """

    sketch: list[Pass]
    opening: list[Pass]
    closing: list[Pass]


ANY = 10  # halvings that take in every size of block
GRID = GridSearch()
_turning = partial(Search, turns=True)
_FLAT = Search(0, ANY, ANY, shrunk=False)
_ROUGH: list[Pass] = [Search(0, ANY, ANY), Search(4, 2, 2, learn=True)]

#: By mode, the plan from each effort upwards.
_PLANS = {
    "classic": {
        1: Plan([Search()], [GRID, Search(2)], [Search()]),
        3: Plan([Search(4)], [GRID, Search(4)], [Search(2)]),
        5: Plan([Search(4)], [GRID, Search(4)], [_turning(8), Search(4)]),
        6: Plan([Search(4)], [GRID, _turning(16, learn=True)], [_turning(8)] * 3),
        8: Plan([Search(4)], [GRID, _turning(16, learn=True)] * 2, [_turning(16)] * 3),
    },
    "adaptive": {
        1: Plan([_FLAT, Search(2, 1, 1)], [], [Search(2, 1, 1)]),
        3: Plan([_FLAT, Search(2, 2, 0)], [], [Search(4, 1, 1), Search(4)]),
        5: Plan([_FLAT, Search(2, 2, 0, learn=True)], [], [Search(4, 1, 1), _turning(8)]),
        6: Plan(_ROUGH, [], [Search(4, 2, 2), *[_turning(8)] * 2]),
        7: Plan(_ROUGH, [_turning(8, 2, 2, learn=True)], [_turning(8, 2, 2), *[_turning(16)] * 2]),
        9: Plan(
            _ROUGH, [_turning(16, 3, 3, learn=True)] * 2, [_turning(16, 2, 2), *[_turning(16)] * 3]
        ),
    },
}


def plan_for(mode: str, effort: int) -> Plan:
    """Return the passes for an effort from 1 to 9."""
    plans = _PLANS[mode]
    return plans[max(least for least in plans if least <= effort)]
