"""Search for the coarseness at which a file's excess over its target is 0.

This is arithmetic alone: the caller makes each file, and says by how much it missed. A coarseness
is given in octaves, as its log2, since the excess then falls along a nearly straight line.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fic.encoder.frame import Rates, Tuning

COARSEST = 14.0  # octaves: beyond this no mode has anything left to take away
USUAL_SLOPE, SLOPES = 1.1, (0.05, 2)  # the fall in excess per octave, and its bounds
STRIDE = 3  # octaves: the longest move
INSET = 0.15  # of a bracket: how near its ends the next trial may be
NARROWEST = 0.004  # octaves: a bracket this narrow has a jump in it
FAR_OFF = 0.5  # an excess so large that nothing of that code is worth keeping
FAR_MISSES = 24  # after so many, no file has the size or PSNR that is wanted
LONGEST_HOLD = 0.7  # octaves that λ may move away from the steps
CLOSEST = 0.025  # replaces `Rates.hold_within` once a hold has failed
SPREADS = 5  # octaves of `Tuning.spread`, from 0 up, that are tried in turn


class Trial(NamedTuple):
    octave: float
    excess: float  # see `Target.excess`


class Hold(NamedTuple):
    """Quantiser steps move in jumps. So near the target they are held, and λ moves alone."""

    octave: float  # of the steps
    trials: list[Trial]  # those before it, to go back to


class Search:
    """Proposes a `tuning`, is told its excess, and proposes a better one."""

    def __init__(self, rates: Rates, octave: float, slope: float = USUAL_SLOPE) -> None:
        self._rates, self._limits = rates, (rates.finest, COARSEST)
        self._octave = float(np.clip(octave, *self._limits))
        self._slope = float(np.clip(slope, *SLOPES))
        self._drafts: list[Trial] = []
        self._trials: list[Trial] = []
        self._hold: Hold | None = None
        self._hold_within = rates.hold_within
        self._spread, self._far_misses = 0.0, 0

    @property
    def tuning(self) -> Tuning:
        """What to try next."""
        steps = self._hold.octave if self._hold else self._octave
        return Tuning(2**self._octave, 2**steps, self._spread)

    @property
    def is_far_off(self) -> bool:
        """Whether the last trial missed by so much that the next should start afresh."""
        return bool(self._trials) and abs(self._trials[-1].excess) > FAR_OFF

    def note_draft(self, excess: float) -> float:
        """Learn from a draft of `tuning`, and return by how many octaves that moves."""
        self._drafts.append(Trial(self._octave, excess))
        self._slope = _slope(self._drafts, self._slope)
        self._octave = self._next_octave(self._drafts, self._slope)
        return abs(self._octave - self._drafts[-1].octave)

    def note_trial(self, excess: float) -> bool:
        """Learn from a finished file of `tuning`, and say whether another is worth making."""
        self._trials.append(Trial(self._octave, excess))
        if not self._hold and abs(excess) < self._hold_within:
            self._hold, self._trials = Hold(self._octave, self._trials), self._trials[-1:]
        share = self._rates.lambda_share if self._hold else 1
        self._octave = self._next_octave(self._trials, self._slope * share)
        if self._hold and abs(self._octave - self._hold.octave) > LONGEST_HOLD:
            # In graphics λ alone may do next to nothing. So go back, and come closer by the steps.
            self._trials, self._hold = self._hold.trials, None
            self._hold_within = min(self._hold_within, CLOSEST)
            self._octave = self._next_octave(self._trials, self._slope)

        move = abs(self._octave - self._trials[-1].octave)
        if move == 0 and self._octave in self._limits:
            return False
        if move < NARROWEST:
            # Blocks that are alike all change at one λ. Giving each tile its own smooths the jump.
            self._trials, self._spread = [], (self._spread + 1) % SPREADS
        self._far_misses += self.is_far_off
        return self._far_misses <= FAR_MISSES

    def _next_octave(self, trials: Sequence[Trial], slope: float) -> float:
        """Interpolate between the latest trials either side of the target, or else extrapolate."""
        last = trials[-1]
        for other in reversed(trials):
            if (other.excess > 0) != (last.excess > 0):
                share = min(max(last.excess / (last.excess - other.excess), INSET), 1 - INSET)
                return last.octave + share * (other.octave - last.octave)
        stride = np.clip(last.excess / _slope(trials, slope), -STRIDE, STRIDE)
        return float(np.clip(last.octave + stride, *self._limits))


def _slope(trials: Sequence[Trial], otherwise: float) -> float:
    """Return the fall in excess per octave between the last two trials, if there are two."""
    if len(trials) < 2 or trials[-2].octave == trials[-1].octave:
        return otherwise
    fall = (trials[-2].excess - trials[-1].excess) / (trials[-1].octave - trials[-2].octave)
    return float(np.clip(fall, *SLOPES))
