"""The steps that each pure mode takes at each effort. `fic.encoder.pure.descent` runs them."""

from typing import NamedTuple, TypeAlias


class Split(NamedTuple):
    """Choose the partition and the maps. See `RateDistortion` for the fields."""

    radius: int = 2
    coarser: float = 1.0
    finer: float = 0.5
    turns: bool = False
    shrunk: bool = True
    inertia: float = 0.0
    flat_bits: float = 0.0


class Refit(NamedTuple):
    """Choose the maps of the present blocks."""

    radius: int = 4
    turns: bool = False
    #: The blocks take turns in so many batches, each of which sees what the others have changed.
    batches: int = 1
    least_error: float = 0.0  # RMS gray levels: flatter 8×8 blocks search only close by
    contrast_penalty: float = 0.0


class Grid(NamedTuple):
    """Search a grid of far domains, 8 pixels apart, for the refits that follow to draw on."""

    least_error: float  # RMS gray levels: blocks that are already better are passed over
    #: The attractor will yet come nearer the source, so the domains are a blend of the two.
    source_share: float = 0.0
    staggered: bool = False  # whether to take the domains between those of the usual grid


class Aim(NamedTuple):
    """Decode, and move the target: see `fic.encoder.pure.feedback`."""

    share: float = 0.5


class Trial(NamedTuple):
    """Aim, search, and decode the changes in batches: see `fic.encoder.pure.trials`."""

    search: Split | Refit
    boldness: float  # how many times as far from the attractor the search aims
    batches: int
    share: float = 0.7


class ChooseSmoothing(NamedTuple):
    """Find the filters' best strengths, and add these: a code that knows them can use more."""

    ramp: int = 0
    shrinkage: int = 0


class Check:
    """Decode, and drop the steps since the last check if they have made the code worse."""


class Learn:
    """From here on, count bits by this picture's own statistics."""


class Quantise(NamedTuple):
    """Round the brightnesses, which a `Split` leaves exact."""

    paths: int = 1  # that the beam search follows


Step: TypeAlias = Split | Refit | Grid | Aim | Trial | ChooseSmoothing | Check | Learn | Quantise


class Plan(NamedTuple):
    """Three runs of steps, which an encode takes in turn. Rate control may repeat them."""

    sketch: list[Step]
    opening: list[Step]
    closing: list[Step]
    #: A factor on the coarseness. What a long plan gains goes partly to a smaller file.
    coarser: float = 1.0

    @property
    def runs(self) -> tuple[list[Step], ...]:
        return self.sketch, self.opening, self.closing


ANY = 10.0  # halvings that take in every size of block
AIM, CHECK, LEARN = Aim(), Check(), Learn()
FLAT = Split(0, ANY, ANY, shrunk=False, flat_bits=6.0)


def _adaptive(radius: int, opening: list[Step], closing: list[Step], coarser: float = 1.07) -> Plan:
    """Return a plan that starts from flat blocks.

    An early target would hold on to the flaws of a poor partition, so the first aim is slight.
    """
    sketch: list[Step] = [FLAT, Split(radius, coarser=2.0, finer=0.0)]
    return Plan(
        sketch, [LEARN, ChooseSmoothing(ramp=2, shrinkage=1), Aim(0.3), *opening], closing, coarser
    )


def _trials(*searches: Split | Refit, boldness: float = 1.4, batches: int = 8) -> list[Step]:
    """Return a trial of each search. With inertia, a split changes only small parts of a tile."""
    steps: list[Step] = []
    for search in searches:
        steady = search._replace(inertia=0.3) if isinstance(search, Split) else search
        steps += [Trial(steady, boldness, batches), CHECK]
    return steps


def _in_turn(radius: int) -> Refit:
    """Return a refit for `classic`, whose far domains would all move under each other at once."""
    return Refit(radius, batches=3)


def _classic(error: float, radius: int, polish: list[Step]) -> Plan:
    """Return a plan that searches far for the blocks with more than some RMS error."""
    near = Refit(radius, turns=True, batches=3, least_error=0.75 * error)
    staggered = Grid(1.2 * error, source_share=0.4, staggered=True)
    return Plan(
        sketch=[Refit(2, batches=2), Grid(error, source_share=0.7), _in_turn(0)],
        opening=[staggered, near, _in_turn(0), ChooseSmoothing()],
        closing=[CHECK, Aim(0.6), Quantise(paths=4), _in_turn(2), CHECK, *polish],
    )


_TURNS, _FAR = Refit(8, turns=True), Refit(16, turns=True)
_BROAD = Split(4, coarser=1.5, finer=1.0)
_WIDE = Split(8, coarser=1.5, finer=1.0, turns=True)
_POLISH: list[Step] = [AIM, Quantise(paths=4), Refit(4)]
_FINE_POLISH: list[Step] = [AIM, Quantise(paths=16), _TURNS, CHECK]
#: Trials shape the code to suit the filters, which then do best at other strengths.
_RETUNE: list[Step] = [LEARN, ChooseSmoothing(ramp=1), CHECK]
_SETTLE: list[Step] = [Aim(0.4), _in_turn(0), CHECK]

#: By mode, the plan from each effort upwards.
_PLANS = {
    "classic": {
        1: Plan(
            sketch=[Refit(0), Grid(4.5, source_share=0.5), _in_turn(2)],
            opening=[ChooseSmoothing()],
            closing=[Quantise(), _in_turn(0)],
            coarser=0.85,
        ),
        3: Plan(
            sketch=[Refit(2), Grid(4.5, source_share=0.5), _in_turn(4)],
            opening=[ChooseSmoothing(), AIM],
            closing=[Quantise(paths=4), _in_turn(4)],
            coarser=0.92,
        ),
        5: _classic(7.8, 8, []),
        6: _classic(5.8, 16, _SETTLE),
        8: _classic(4.0, 16, [Aim(0.4), Grid(4.0), _in_turn(4), _in_turn(8), CHECK, *_SETTLE * 3]),
    },
    "adaptive": {
        1: _adaptive(2, [], [Split(), AIM, Quantise(paths=4), Refit(2)], coarser=1.0),
        3: _adaptive(4, [Split(4), Refit(2)], _POLISH, coarser=1.03),
        5: _adaptive(
            4, [Split(4), _TURNS], [CHECK, *_trials(Split(), boldness=1.2, batches=3), *_POLISH]
        ),
        7: _adaptive(
            4,
            [_WIDE, _TURNS, LEARN],
            [
                *(CHECK, *_trials(Split(), batches=6), *_RETUNE, *_trials(Split(4), batches=6)),
                *(*_FINE_POLISH, *_trials(Refit(4))),
            ],
        ),
        9: _adaptive(
            4,
            [_WIDE, _TURNS, Aim(0.4), _BROAD, _FAR, LEARN],
            [
                *(CHECK, *_trials(_BROAD, _WIDE), *_RETUNE),
                *(*_trials(_FAR, _BROAD, Split(4)), LEARN, *_trials(Split(4))),
                *(*_FINE_POLISH, *_trials(_TURNS, Refit(4), boldness=1.6)),
            ],
        ),
    },
}


def plan_for(mode: str, effort: int) -> Plan:
    """Return the steps for an effort from 1 to 9."""
    plans = _PLANS[mode]
    return plans[max(least for least in plans if least <= effort)]


def for_large_plane(plan: Plan, *, is_chroma: bool) -> Plan:
    """Return a plan that needs less memory, for a slightly larger file.

    It has no trials. Chroma is coded beside the planes before it, so it goes without a target too.
    """

    def lighter(step: Step) -> list[Step]:
        steps: list[Step] = [AIM, step.search, Refit(2)] if isinstance(step, Trial) else [step]
        return [each for each in steps if not (is_chroma and isinstance(each, Aim | Check))]

    sketch, opening, closing = (
        [each for step in run for each in lighter(step)] for run in plan.runs
    )
    return Plan(sketch, opening, closing, plan.coarser)
