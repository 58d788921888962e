"""The passes that each pure mode makes at each effort."""

from functools import partial
from typing import NamedTuple, TypeAlias


class Search(NamedTuple):
    """A pass that chooses the partition and the maps. See `RateDistortion` for its fields."""

    reach: int = 0
    radius: int = 0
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
    `classic`, one that is not empty starts with a search whose reach is above 0.
    """

    sketch: list[Pass]
    opening: list[Pass]
    closing: list[Pass]


ANY = 10  # a reach that takes in every size of block
GRID = GridSearch()
_turning = partial(Search, turns=True)
_FLAT = Search(ANY, shrunk=False)
_ROUGH: list[Pass] = [Search(ANY), Search(2, 4, learn=True)]

#: By mode, the plan from each effort upwards.
_PLANS = {
    "classic": {
        1: Plan([Search()], [GRID, Search(0, 2)], [Search()]),
        3: Plan([Search(0, 4)], [GRID, Search(0, 4)], [Search(0, 2)]),
        5: Plan([Search(0, 4)], [GRID, _turning(0, 8)], [_turning(0, 8)] * 2),
        6: Plan([Search(0, 4)], [GRID, _turning(0, 16, learn=True)], [_turning(0, 8)] * 3),
        8: Plan([Search(0, 4)], [GRID, _turning(0, 16, learn=True)] * 2, [_turning(0, 16)] * 3),
    },
    "adaptive": {
        1: Plan([_FLAT, Search(1, 2)], [], [Search(1, 2)]),
        3: Plan([_FLAT, Search(2, 4)], [], [Search(1, 4), Search(0, 4)]),
        5: Plan([_FLAT, Search(2, 4, learn=True)], [], [Search(1, 4), _turning(0, 8)]),
        6: Plan(_ROUGH, [], [Search(2, 4), *[_turning(0, 8)] * 2]),
        7: Plan(_ROUGH, [_turning(2, 8, learn=True)], [_turning(2, 8), *[_turning(0, 16)] * 2]),
        9: Plan(
            _ROUGH, [_turning(3, 16, learn=True)] * 2, [_turning(2, 16), *[_turning(0, 16)] * 3]
        ),
    },
}


def plan_for(mode: str, effort: int) -> Plan:
    """Return the passes for an effort from 1 to 9."""
    plans = _PLANS[mode]
    return plans[max(least for least in plans if least <= effort)]
