"""Rate control: find the coarseness at which a picture meets its target."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fic.encoder.picture import PictureEncoder
from fic.encoder.plans import Pass, plan_for
from fic.encoder.targets import Target
from fic.options import EncodeOptions
from fic.workers import Progress

#: The coarseness at some qualities. `hybrid` then has about the PSNR of JPEG at that quality.
QUALITIES = {1: 220, 10: 70, 25: 42, 50: 28, 75: 19, 90: 10.5, 100: 2}
USUAL_QUALITY = {"classic": 92, "adaptive": 75, "hybrid": 75}
#: Maps alone gain next to nothing below these, so a quality stays above them.
LEVELS_OFF = {"classic": 11, "adaptive": 4, "hybrid": 0}
#: log2 of the coarseness beyond which a mode has nothing more to add, or to take away.
FINEST = {"classic": 1.0, "adaptive": 1.0, "hybrid": -1.5}
COARSEST = 14.0

SKETCHES, TRIES, TRIES_AT_LIMIT = 6, 40, 3
NEAR_ENOUGH = 0.15  # for a sketch, in the unit of `Target.excess`
NARROWEST = 0.004  # octaves: a bracket this narrow has closed on a jump
INSET = 0.15  # of a bracket: how near its ends the next trial may be
USUAL_SLOPE, SLOPES = 1.1, (0.05, 2)  # the fall in excess per octave, and its bounds
STRIDE = 3  # octaves: the longest step
WIDEST_SPREAD = 4.0


class Trial(NamedTuple):
    octave: float  # log2 of the coarseness
    excess: float  # see `Target.excess`


def encode_at_quality(encoder: PictureEncoder, options: EncodeOptions, progress: Progress) -> bytes:
    """Encode at the options' quality, or at the usual one for the mode."""
    mode = options.chosen_mode
    quality = float(options.quality or USUAL_QUALITY[mode])
    coarseness = math.exp(np.interp(quality, list(QUALITIES), np.log(list(QUALITIES.values()))))
    encoder.tune(math.hypot(coarseness, LEVELS_OFF[mode]))
    passes = [each for run in plan_for(mode, options.effort) for each in run]
    for done, each in enumerate(passes, 1):
        encoder.run([each])
        progress(done / (len(passes) + 1))
    return encoder.finish()


def encode_to_target(
    encoder: PictureEncoder, options: EncodeOptions, target: Target, progress: Progress
) -> bytes:
    """Steer the coarseness from pass to pass, and repeat the last passes until the file fits."""
    plan, finest = plan_for(options.chosen_mode, options.effort), FINEST[options.chosen_mode]

    def attempt(
        octave: float, passes: list[Pass], write: Callable[[], bytes], spread: float = 0.0
    ) -> tuple[bytes, float]:
        encoder.tune(2**octave, spread)
        encoder.run(passes)
        data = write()
        return data, target.measure(data)

    def following(trials: list[Trial]) -> float:
        return min(max(_next_octave(trials), finest), COARSEST)

    octave, trials = min(max(math.log2(target.first_guess), finest), COARSEST), []
    for _ in range(SKETCHES):
        trials.append(
            Trial(octave, target.excess(attempt(octave, plan.sketch, encoder.draft)[1], draft=True))
        )
        octave = following(trials)
        if abs(trials[-1].excess) < NEAR_ENOUGH or octave == trials[-1].octave:
            break
    progress(0.2)
    excess = target.excess(attempt(octave, plan.opening, encoder.draft)[1], draft=True)
    octave = following([Trial(octave, excess)])

    results: dict[float, bytes] = {}
    trials, spread, at_limit = [], 0.0, 0
    for done in range(TRIES):
        progress(1 - 0.5 / (done + 1))
        data, value = attempt(octave, plan.closing, encoder.finish, spread)
        if target.is_hit(value):
            return data
        results[value] = data
        trials.append(Trial(octave, target.excess(value)))
        octave = following(trials)
        if octave == trials[-1].octave and octave in (finest, COARSEST):
            at_limit += 1
            if at_limit == TRIES_AT_LIMIT or target.allows(value):
                break
        elif abs(octave - trials[-1].octave) < NARROWEST:
            # Blocks that are alike all change at one λ. Giving each its own smooths the jump.
            trials, spread = [], min(spread + 1, WIDEST_SPREAD)
    return results[target.closest(list(results))]


def _next_octave(trials: list[Trial]) -> float:
    """Interpolate between the latest trials either side of the target, or else extrapolate."""
    last = trials[-1]
    for other in reversed(trials):
        if (other.excess > 0) != (last.excess > 0):
            share = min(max(last.excess / (last.excess - other.excess), INSET), 1 - INSET)
            return last.octave + share * (other.octave - last.octave)
    slope = USUAL_SLOPE
    if len(trials) > 1 and trials[-2].octave != last.octave:
        slope = (trials[-2].excess - last.excess) / (last.octave - trials[-2].octave)
    return last.octave + float(np.clip(last.excess / np.clip(slope, *SLOPES), -STRIDE, STRIDE))
