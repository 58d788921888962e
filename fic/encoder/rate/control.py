"""Rate control: find the coarseness at which a picture meets its target."""

import math
from typing import NamedTuple

import numpy as np

from fic.encoder.frame import FrameEncoder, Tuning
from fic.encoder.rate.targets import Target
from fic.errors import FicError
from fic.kernels.workers import Progress
from fic.options import EncodeOptions

#: The coarseness at some qualities. `hybrid` then has about the PSNR of JPEG at that quality.
QUALITIES = {1: 220, 10: 78, 25: 42, 50: 28, 75: 18.3, 90: 9.2, 100: 1.8}
USUAL_QUALITY = {"classic": 92, "adaptive": 75, "hybrid": 75}
#: Maps alone gain next to nothing below these, so a quality stays above them.
LEVELS_OFF = {"classic": 11, "adaptive": 4, "hybrid": 0}
#: log2 of the coarseness beyond which a mode has nothing more to add, or to take away.
FINEST = {"classic": 1.0, "adaptive": 1.0, "hybrid": -1.5}
COARSEST = 14.0

SKETCHES = 6
#: Small pictures respond erratically but quickly: the tries cover these pixels, within bounds.
PATIENCE, TRIES = 4_000_000, (20, 400)
FAR_MISSES = 24  # after so many, the picture has a gap where the target lies
#: In octaves, how far from the last sketch it is safe to go on without another.
NEAR_ENOUGH = {"classic": 0.35, "adaptive": 0.35, "hybrid": 0.6}
FAR_OFF, CLOSE = 0.5, {"classic": 0.07, "adaptive": 0.07, "hybrid": 0.19}  # in excess
CLOSEST = 0.025  # what CLOSE becomes once holding the steps has failed
#: Steps move in jumps as wide as a target. So close to one they are held, for up to this many
#: octaves, and λ alone has about this share of the usual effect.
LONGEST_HOLD, LAMBDA_SHARE = 0.7, {"classic": 0.8, "adaptive": 0.8, "hybrid": 0.66}
NARROWEST = 0.004  # octaves: a bracket this narrow has closed on a jump
INSET = 0.15  # of a bracket: how near its ends the next trial may be
USUAL_SLOPE, SLOPES = 1.1, (0.05, 2)  # the fall in excess per octave, and its bounds
STRIDE = 3  # octaves: the longest step
SPREADS = 5  # octaves, from 0 up, that are tried in turn

Limits = tuple[float, float]


class Trial(NamedTuple):
    octave: float  # log2 of the coarseness
    excess: float  # see `Target.excess`


def encode_at_quality(encoder: FrameEncoder, options: EncodeOptions, progress: Progress) -> bytes:
    """Encode at the options' quality, or at the usual one for the mode."""
    mode = options.chosen_mode
    quality = float(options.quality or USUAL_QUALITY[mode])
    coarseness = math.exp(np.interp(quality, list(QUALITIES), np.log(list(QUALITIES.values()))))
    coarseness = math.hypot(coarseness, LEVELS_OFF[mode])
    return encoder.encode(Tuning(coarseness, coarseness), progress)


def encode_to_target(
    encoder: FrameEncoder, options: EncodeOptions, target: Target, progress: Progress
) -> bytes:
    """Steer the coarseness from sketch to sketch, and then refine until the file fits."""
    limits = FINEST[options.chosen_mode], COARSEST
    octave, slope = _approach(encoder, target, limits, NEAR_ENOUGH[options.chosen_mode])
    nearest: tuple[float, bytes] | None = None
    trials: list[Trial] = []
    held: float | None = None  # the octave at which the steps stay, while λ alone moves
    before_hold: list[Trial] = []
    spread, far_misses, close = 0.0, 0, CLOSE[options.chosen_mode]
    for done in range(int(np.clip(PATIENCE // encoder.pixels, *TRIES))):
        progress(1 - 0.5 / (done + 1))
        afresh = bool(trials) and abs(trials[-1].excess) > FAR_OFF
        if (far_misses := far_misses + afresh) > FAR_MISSES:
            break
        steps = octave if held is None else held
        data = encoder.refine(Tuning(2**octave, 2**steps, spread), afresh)
        value = target.measure(data)
        if target.is_hit(value):
            return data
        trials.append(Trial(octave, target.excess(value)))
        if target.allows(value) and (nearest is None or abs(trials[-1].excess) < nearest[0]):
            nearest = abs(trials[-1].excess), data
        if held is None and abs(trials[-1].excess) < close:
            held, before_hold, trials = octave, trials, trials[-1:]
        share = 1 if held is None else LAMBDA_SHARE[options.chosen_mode]
        octave = _next_octave(trials, slope * share, limits)
        if held is not None and abs(octave - held) > LONGEST_HOLD:
            # In graphics λ alone may do next to nothing. So go back, and come closer by the steps.
            held, trials, close = None, before_hold, min(close, CLOSEST)
            octave = _next_octave(trials, slope, limits)
        if octave == trials[-1].octave and octave in limits:
            break
        if abs(octave - trials[-1].octave) < NARROWEST:
            # Blocks that are alike all change at one λ. Giving each tile its own smooths the jump.
            trials, spread = [], (spread + 1) % SPREADS
    if nearest:
        return nearest[1]

    # What the steering reaches depends on its path. This does not, so the value named is certain.
    coarseness = 2 ** (limits[0] if target.wants_fine else COARSEST)
    data = encoder.encode(Tuning(coarseness, coarseness), lambda _: None)
    if not target.allows(value := target.measure(data)):
        raise FicError(target.refusal(value))
    return data


def _approach(
    encoder: FrameEncoder, target: Target, limits: Limits, near: float
) -> tuple[float, float]:
    """Make the sketches. Return the octave to refine at, and the slope."""

    def trial(draft: bytes) -> Trial:
        return Trial(octave, target.excess(target.measure(draft), draft=True))

    octave, slope, trials = float(np.clip(math.log2(target.first_guess), *limits)), USUAL_SLOPE, []
    for _ in range(SKETCHES):
        trials.append(trial(encoder.sketch(Tuning(2**octave, 2**octave))))
        slope = _slope(trials, slope)
        octave = _next_octave(trials, slope, limits)
        if abs(octave - trials[-1].octave) < near:
            break
    if draft := encoder.last_sketch(Tuning(2**octave, 2**octave)):
        octave = _next_octave([trial(draft)], slope, limits)
    return octave, slope


def _next_octave(trials: list[Trial], slope: float, limits: Limits) -> float:
    """Interpolate between the latest trials either side of the target, or else extrapolate."""
    last = trials[-1]
    for other in reversed(trials):
        if (other.excess > 0) != (last.excess > 0):
            share = min(max(last.excess / (last.excess - other.excess), INSET), 1 - INSET)
            return last.octave + share * (other.octave - last.octave)
    stride = np.clip(last.excess / _slope(trials, slope), -STRIDE, STRIDE)
    return float(np.clip(last.octave + stride, *limits))


def _slope(trials: list[Trial], before: float) -> float:
    """Return the fall in excess per octave between the last two trials, if there are two."""
    if len(trials) < 2 or trials[-2].octave == trials[-1].octave:
        return before
    fall = (trials[-2].excess - trials[-1].excess) / (trials[-1].octave - trials[-2].octave)
    return float(np.clip(fall, *SLOPES))
