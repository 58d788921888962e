"""Rate control: encode a picture at a quality, or at the coarseness that meets a target."""

import math

import numpy as np

from fic.encoder.frame import FrameEncoder, Rates, Tuning
from fic.encoder.modes import RATES
from fic.encoder.rate.search import COARSEST, Search
from fic.encoder.rate.targets import Outcome, Target
from fic.errors import FicError
from fic.kernels.workers import Progress, unwatched
from fic.options import EncodeOptions

#: The coarseness at some qualities. `hybrid` then has about the PSNR of JPEG at that quality.
QUALITIES = {1: 220, 10: 78, 25: 42, 50: 28, 75: 18.3, 90: 9.2, 100: 1.8}
SKETCHES = 6
#: Small pictures respond erratically, but are quick to code. So a search may go through this many
#: pixels in all, but always has so many tries.
PATIENCE, LEAST_TRIES = 4_000_000, 20
#: The file of a pattern, or of a search that takes more than so many tries, is held against these
#: qualities. Once one of them is so many dB poorer, the lower ones are not tried.
USUAL_TRIES, RIVALS, TOO_POOR = 8, (100, 90, 75, 60, 50, 40, 25, 10, 1), 5


def encode_at_quality(encoder: FrameEncoder, options: EncodeOptions, progress: Progress) -> bytes:
    """Encode at the options' quality, or at the usual one for the mode."""
    rates = RATES[options.chosen_mode]
    return encoder.encode(_tuning_at(options.quality or rates.usual_quality, rates), progress)


def _tuning_at(quality: float, rates: Rates) -> Tuning:
    logarithm = np.interp(float(quality), list(QUALITIES), np.log(list(QUALITIES.values())))
    coarseness = math.hypot(math.exp(logarithm), rates.levels_off)
    return Tuning(coarseness, coarseness)


def encode_to_target(
    encoder: FrameEncoder, options: EncodeOptions, target: Target, progress: Progress
) -> bytes:
    """Come near the target cheaply, and then refine until the file fits."""
    rates = RATES[options.chosen_mode]
    most = min(max(PATIENCE // encoder.pixels, LEAST_TRIES), rates.most_tries)
    data, tries = _refine(encoder, _approach(encoder, rates, target), target, most, progress)
    if not data:
        # This file does not depend on the target, so the value that a refusal names can be met.
        coarseness = 2 ** (rates.finest if target.wants_fine else COARSEST)
        data = encoder.encode(Tuning(coarseness, coarseness), unwatched)
    if tries > USUAL_TRIES or encoder.is_pattern:
        data = _best_of_rivals(encoder, rates, target, data)
    if not target.allows(value := target.measure(data)):
        raise FicError(target.refusal(value))
    return data


def _approach(encoder: FrameEncoder, rates: Rates, target: Target) -> Search:
    """Return a search that the encoder's model or its sketches have brought near the target."""

    def excess(draft: bytes) -> float:
        return target.excess(target.measure(draft), draft=True)

    if target.aimed_size and (guess := encoder.guess_for_size(target.aimed_size)):
        return Search(rates, math.log2(guess.coarseness), guess.slope)
    search = Search(rates, math.log2(target.first_guess))
    for _ in range(SKETCHES):
        if search.note_draft(excess(encoder.sketch(search.tuning))) < rates.near_enough:
            break
    return search


def _refine(
    encoder: FrameEncoder, search: Search, target: Target, most: int, progress: Progress
) -> tuple[bytes, int]:
    """Return the nearest file that the target allows, or no bytes, and the number of tries."""
    nearest, least_miss = b"", math.inf
    for tries in range(1, most + 1):
        progress(1 - 0.5 / tries)
        data = encoder.refine(search.tuning, afresh=search.is_far_off)
        value = target.measure(data)
        if target.is_hit(value):
            return data, tries
        excess = target.excess(value)
        if target.allows(value) and abs(excess) < least_miss:
            nearest, least_miss = data, abs(excess)
        if not search.note_trial(excess):
            break
    return nearest, tries


def _best_of_rivals(encoder: FrameEncoder, rates: Rates, target: Target, data: bytes) -> bytes:
    """Return a file, or that of a plain quality if that serves the target clearly better.

    The search takes it that a finer code is larger. But once a pattern is coded exactly, all its
    repeats are free, so a fine code may be far smaller than a coarse one.
    """
    best = Outcome(data, encoder.psnr_of(data))
    for quality in RIVALS:
        data = encoder.encode(_tuning_at(quality, rates), unwatched)
        rival = Outcome(data, encoder.psnr_of(data))
        if target.prefers(rival, best):
            best = rival
        elif rival.psnr < best.psnr - TOO_POOR:
            break
    return best.data
