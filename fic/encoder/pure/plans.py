"""The passes that each mode makes at each effort."""

from enum import Enum, auto
from functools import partial
from typing import NamedTuple, TypeAlias


class Search(NamedTuple):
    """A pass that chooses the partition and the maps. See `RateDistortion` for its fields."""

    reach: int = 0
    radius: int = 0
    turns: bool = False
    exact: bool = False
    maps: bool = True
    learn: bool = False  # afterwards, count bits by this picture's own statistics


class Refinement(Enum):
    GRID = auto()  # search the 8-pixel grid, for the searches that follow to draw on
    REFIT = auto()  # fit the detail to the attractor again
    SETTLE = auto()  # take away the maps whose detail still does not fit


Pass: TypeAlias = Search | Refinement


class Plan(NamedTuple):
    """An encode makes all three runs of passes. Rate control repeats the first and the last.

    Any run may meet new chroma planes, which have no partition to write or to keep. So outside
    `classic`, one that is not empty starts with a search whose reach is above 0.
    """

    sketch: list[Pass]
    opening: list[Pass]
    closing: list[Pass]


ANY = 10  # a reach that takes in every size of block
GRID, REFIT, SETTLE = Refinement.GRID, Refinement.REFIT, Refinement.SETTLE
_turning = partial(Search, turns=True)
_exact = partial(Search, exact=True)
_thorough = partial(Search, turns=True, exact=True)
_FLAT = Search(ANY, maps=False)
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
    "hybrid": {
        1: Plan([_FLAT], [], [Search(1), SETTLE]),
        2: Plan([_FLAT], [], [Search(1, 4), REFIT, SETTLE]),
        3: Plan([_FLAT], [], [_exact(1, 4), REFIT, SETTLE]),
        4: Plan([Search(ANY)], [], [_exact(2, 4), REFIT, SETTLE]),
        5: Plan([Search(ANY)], [_exact(2, 4, learn=True)], [_exact(1, 4), REFIT, REFIT, SETTLE]),
        6: Plan(
            [Search(ANY)], [_thorough(2, 4, learn=True)], [_thorough(2, 4), *[REFIT] * 3, SETTLE]
        ),
        7: Plan(
            [Search(ANY)], [_thorough(3, 8, learn=True)], [_thorough(2, 8), *[REFIT] * 3, SETTLE]
        ),
        8: Plan(
            [Search(ANY)],
            [_thorough(3, 8, learn=True)] * 2,
            [_thorough(2, 8), *[REFIT] * 4, SETTLE],
        ),
        9: Plan(
            [Search(ANY)],
            [_thorough(3, 8, learn=True)] * 3,
            [_thorough(2, 16), *[REFIT] * 4, SETTLE],
        ),
    },
}


def plan_for(mode: str, effort: int) -> Plan:
    """Return the passes for an effort from 1 to 9."""
    plans = _PLANS[mode]
    return plans[max(least for least in plans if least <= effort)]
