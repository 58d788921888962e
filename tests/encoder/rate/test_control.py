"""Targets, with a made-up encoder whose files have a size and a PSNR by formula."""

import math

import numpy as np
import pytest

from fic.encoder.rate.control import encode_to_target
from fic.encoder.rate.targets import PsnrTarget, SizeTarget
from fic.options import EncodeOptions
from fic.picture import Picture

PICTURE = Picture(np.zeros((1000, 1000), np.uint8))


class MadeUp:
    pixels, is_pattern = PICTURE.pixels.size, False

    def __init__(self, curve):
        self.curve, self.psnrs, self.encodes = curve, {}, 0

    def refine(self, tuning, afresh=False):
        size, psnr = self.curve(tuning.coarseness)
        self.psnrs[data := np.float32(psnr).tobytes().ljust(round(size))] = psnr
        return data

    def encode(self, tuning, progress):
        self.encodes += 1
        return self.refine(tuning)

    sketch = refine

    def guess_for_size(self, size):
        return None

    def psnr_of(self, data):
        return self.psnrs[data]

    def meet(self, **goal):
        options = EncodeOptions("adaptive", **goal)
        target = PsnrTarget(options, self.psnr_of) if options.psnr else SizeTarget(PICTURE, options)
        data = encode_to_target(self, options, target, lambda _: None)
        return len(data), self.psnr_of(data)


def photograph(coarseness):
    return 40 + 1e6 / coarseness, 53 - 4 * math.log2(coarseness)


def pattern(coarseness):
    """Exact in few bytes in a narrow range, and otherwise in steps that no search can hit."""
    return (90, math.inf) if 17 < coarseness < 20 else photograph(2 ** round(math.log2(coarseness)))


@pytest.mark.parametrize("goal", [{"bpp": 0.02}, {"ratio": 300}, {"psnr": 22}], ids=str)
def test_a_quality_that_is_better_on_an_erratic_curve_is_taken(goal):
    assert MadeUp(pattern).meet(**goal) == (90, math.inf)


@pytest.mark.parametrize("goal", [{"bpp": 0.02}, {"psnr": 22}], ids=str)
def test_a_smooth_curve_costs_no_further_encode(goal):
    (encoder := MadeUp(photograph)).meet(**goal)
    assert encoder.encodes == 0


def test_a_pattern_is_held_against_the_qualities_even_if_the_search_is_quick():
    encoder = MadeUp(lambda each: pattern(each) if 17 < each < 20 else photograph(each))
    assert encoder.meet(bpp=0.02)[0] > 2400
    encoder.is_pattern = True
    assert encoder.meet(bpp=0.02) == (90, math.inf)
