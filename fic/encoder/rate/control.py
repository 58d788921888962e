"""Rate control: encode a picture at a quality, or at the coarseness that meets a target."""

import math

import numpy as np

from fic.encoder.frame import FrameEncoder, Rates, Tuning
from fic.encoder.modes import RATES
from fic.encoder.rate.search import COARSEST, Search
from fic.encoder.rate.targets import Target
from fic.errors import FicError
from fic.kernels.workers import Progress
from fic.options import EncodeOptions

#: The coarseness at some qualities. `hybrid` then has about the PSNR of JPEG at that quality.
QUALITIES = {1: 220, 10: 78, 25: 42, 50: 28, 75: 18.3, 90: 9.2, 100: 1.8}
SKETCHES = 6
#: Small pictures respond erratically, but are quick to code. So a search may go through this many
#: pixels in all, with at least and at most so many tries.
PATIENCE, TRIES = 4_000_000, (20, 400)


def encode_at_quality(encoder: FrameEncoder, options: EncodeOptions, progress: Progress) -> bytes:
    """Encode at the options' quality, or at the usual one for the mode."""
    rates = RATES[options.chosen_mode]
    quality = float(options.quality or rates.usual_quality)
    coarseness = math.exp(np.interp(quality, list(QUALITIES), np.log(list(QUALITIES.values()))))
    coarseness = math.hypot(coarseness, rates.levels_off)
    return encoder.encode(Tuning(coarseness, coarseness), progress)


def encode_to_target(
    encoder: FrameEncoder, options: EncodeOptions, target: Target, progress: Progress
) -> bytes:
    """Come near the target with sketches, and then refine until the file fits."""
    rates = RATES[options.chosen_mode]
    search = _approach(encoder, rates, target)
    nearest, least_miss = b"", math.inf
    for done in range(int(np.clip(PATIENCE // encoder.pixels, *TRIES))):
        progress(1 - 0.5 / (done + 1))
        data = encoder.refine(search.tuning, afresh=search.is_far_off)
        value = target.measure(data)
        if target.is_hit(value):
            return data
        excess = target.excess(value)
        if target.allows(value) and abs(excess) < least_miss:
            nearest, least_miss = data, abs(excess)
        if not search.note_trial(excess):
            break
    return nearest or _last_resort(encoder, rates, target)


def _approach(encoder: FrameEncoder, rates: Rates, target: Target) -> Search:
    """Return a search that the encoder's sketches have brought near the target."""

    def excess(draft: bytes) -> float:
        return target.excess(target.measure(draft), draft=True)

    search = Search(rates, math.log2(target.first_guess))
    for _ in range(SKETCHES):
        if search.note_draft(excess(encoder.sketch(search.tuning))) < rates.near_enough:
            break
    if draft := encoder.last_sketch(search.tuning):
        search.note_better_draft(excess(draft))
    return search


def _last_resort(encoder: FrameEncoder, rates: Rates, target: Target) -> bytes:
    """Return the finest or the coarsest file, or refuse the target if even that misses it.

    Unlike the search's files, this one is the same for any target. So the value that a refusal
    names can certainly be met.
    """
    coarseness = 2 ** (rates.finest if target.wants_fine else COARSEST)
    data = encoder.encode(Tuning(coarseness, coarseness), lambda _: None)
    if not target.allows(value := target.measure(data)):
        raise FicError(target.refusal(value))
    return data
