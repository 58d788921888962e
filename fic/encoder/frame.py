"""What rate control asks of a mode's encoder."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fic.bitstream.body import write_body
from fic.bitstream.container import join, without_alpha
from fic.bitstream.extras import pack_extras
from fic.decoder.frame import Decoder
from fic.encoder.graphics import Colours, few_colours, repeated_share
from fic.kernels.jit import inline
from fic.kernels.workers import Progress, Workers, unwatched
from fic.model.code import GRAY_LEVEL, STEP_UNIT, PlaneCode, step_size
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.picture.fidelity import psnr

#: λ, the squared error that a bit is worth, is this times the coarseness squared.
LAMBDA = 0.11
#: Irrational steps along x and y, which scatter the tiles evenly over `Tuning.spread`.
SCATTER = 0.75488, 0.56984
#: A picture with this share of repeats is a pattern. Photographs and screenshots have under 0.01.
PATTERN_SHARE = 0.2

_STEP_SIZES = np.array([step_size(code) * STEP_UNIT for code in range(256)])


class Tuning(NamedTuple):
    """How coarsely to code. Coarseness is in gray levels: about a plain quantiser's step."""

    coarseness: float  # sets λ
    steps: float  # the coarseness that sets the quantiser steps, which is the same or close
    spread: float = 0.0  # octaves over which λ varies from tile to tile

    @property
    def lambda_(self) -> float:
        """The squared error, in samples, that one bit is worth."""
        return LAMBDA * (self.coarseness * GRAY_LEVEL) ** 2

    def coarser(self, factor: float) -> "Tuning":
        return Tuning(factor * self.coarseness, factor * self.steps, self.spread)

    def step_code(self, factor: float) -> int:
        """Return the code of the step that is nearest to a multiple of `steps`."""
        return int(np.abs(np.log(_STEP_SIZES / (factor * self.steps * GRAY_LEVEL))).argmin())


@inline
def scatter(spread: float, row: int, column: int) -> float:
    """Return a tile's factor on λ under `Tuning.spread`. Rows and columns may be arrays."""
    return 2 ** (spread * ((column * SCATTER[0] + row * SCATTER[1]) % 1 - 0.5))


class Guess(NamedTuple):
    """Where a target should lie."""

    coarseness: float
    slope: float  # the octaves of size that are lost with an octave of coarseness


class Rates(NamedTuple):
    """What rate control knows of a mode. An octave is a doubling of the coarseness."""

    usual_quality: int  # when none is asked for
    #: Below this coarseness the mode gains next to nothing, so every quality stays above it.
    levels_off: float
    finest: float  # log2 of the finest coarseness that is tried for a target
    near_enough: float  # octaves that are safe to go from the last sketch without another
    #: Within this excess of a target, the quantiser steps are held and λ moves alone.
    hold_within: float
    lambda_share: float  # the effect of λ alone, against that of λ and the steps together
    draft_gain: float  # in dB, what finishing adds to a draft
    most_tries: int = 400  # at a target, however small the picture


class FrameEncoder(ABC):
    """A picture's code so far. Each method returns it as a file.

    To meet a target, rate control makes some sketches, and then refines until the file fits.
    """

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        self._picture, self._options, self._workers = picture, options, workers
        self._sections = pack_extras(picture, options.chosen_mode)
        self._header = self._sections.header
        self.pixels = self._header.width * self._header.height

    @cached_property
    def few_colours(self) -> Colours | None:
        """The picture's colours, if it has only a few."""
        return few_colours(self._picture.pixels)

    @property
    def is_pattern(self) -> bool:
        """Whether the picture is so regular that a finer code may well be a smaller one."""
        return bool(self.few_colours) or repeated_share(self._picture.pixels) >= PATTERN_SHARE

    def psnr_of(self, data: bytes) -> float:
        """Return the PSNR of a file of this picture."""
        decoded = Decoder(without_alpha(data), DecodeOptions()).decode(self._workers, unwatched)
        return psnr(self._picture.pixels, decoded.picture.pixels, self._picture.alpha)

    @abstractmethod
    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        """Code the picture from the start, whatever came before."""

    @abstractmethod
    def sketch(self, tuning: Tuning) -> bytes:
        """Make a quick draft, of about the final size, unchecked and without smoothing."""

    def guess_for_size(self, size: float) -> Guess | None:
        """Say where a file has so many bytes, if that can be told as well as by sketches."""
        return None

    @abstractmethod
    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        """Finish the code, keeping what it can of the last one unless that was far off."""

    def _file(self, codes: Sequence[PlaneCode]) -> bytes:
        body = write_body(self._header, codes)
        return join(self._sections._replace(header=self._header, body=body))
