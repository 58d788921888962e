"""The constants in which `classic`, `adaptive` and `adaptive` for the eye differ."""

import math
from typing import NamedTuple

import numpy as np

from fic.decoder.smoothing.filters import STRONGEST
from fic.encoder.importance import Masking, eye_weights
from fic.encoder.pure.rd import EVEN_WEIGHTS
from fic.model.code import GRAY_LEVEL, STEP_UNIT, Floats, Plane, Settings, Smoothing, step_size
from fic.options import EncodeOptions

#: Whatever the step, `classic`'s luma is best smoothed with a threshold of about this.
CLASSIC_THRESHOLD = 17 * GRAY_LEVEL


class Style(NamedTuple):
    """What an encode minimises."""

    lambda_: float  # against `Tuning.lambda_`
    step: float  # the brightness step, against `Tuning.steps`
    caution: float  # see `RateDistortion`. It also keeps down the rounds that a decode takes.
    sketch: float  # a factor on a sketch's coarseness, which gives it the finished file's size
    rounds: int  # a few slow maps decide how long a decode takes, so all should settle in so many
    #: Gray levels. Most of `classic`'s error is in its maps, so a finer step is not worth its bits.
    step_floor: float = 0.0
    masking: Masking | None = None  # for the eye
    gentler: int = 0  # how much weaker the shrinkage is than would be best for the PSNR

    def step_factor(self, steps: float) -> float:
        """Return the brightness step against `Tuning.steps`. The floor at most doubles it."""
        return min(math.hypot(self.step, self.step_floor / steps), 2 * self.step)

    def weights(self, source: Plane, index: int) -> Floats:
        """Return how much the squared error counts in each cell. Texture hides none in chroma."""
        return eye_weights(source, self.masking) if self.masking and index == 0 else EVEN_WEIGHTS


CLASSIC = Style(lambda_=1.0, step=1.0, caution=3.0, sketch=0.75, rounds=18, step_floor=22)
ADAPTIVE = Style(lambda_=0.95, step=1.05, caution=1.0, sketch=0.95, rounds=25)
#: The eye sees a wrong brightness more than the PSNR does. A quality gives about the same size.
EYE = ADAPTIVE._replace(
    lambda_=0.62, step=0.66, masking=Masking(power=0.65, faint=3, blur=0.8), gentler=3
)


def style_for(options: EncodeOptions) -> Style:
    """Return the style that some options ask for."""
    if options.chosen_mode == "classic":
        return CLASSIC
    return EYE if options.tune == "eye" else ADAPTIVE


def classic_smoothing(settings: Settings) -> Smoothing:
    """Return a good guess at the smoothing of `classic`'s luma."""
    octaves = np.log2(CLASSIC_THRESHOLD / (step_size(settings.brightness_step) * STEP_UNIT))
    return Smoothing(ramp=5, shrinkage=int(np.clip(np.rint(10 + 2 * octaves), 6, STRONGEST)))
