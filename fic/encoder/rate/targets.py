"""What a size or PSNR target asks of a file."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Protocol

from fic.encoder.modes import RATES
from fic.options import EncodeOptions
from fic.picture import Picture

#: A file is clearly better if it has at most this share of another's bytes, or so many dB more.
CLEARLY_SMALLER, CLEARLY_SHARPER = 0.9, 1.0


class Outcome(NamedTuple):
    data: bytes
    psnr: float

    @property
    def size(self) -> int:
        return len(self.data)


class Target(Protocol):
    #: A coarseness that suits an ordinary photograph.
    first_guess: float
    #: In bytes, or 0 if it is not a size that is wanted.
    aimed_size: float
    #: Whether it is the finest code that comes nearest a target out of reach, or the coarsest.
    wants_fine: bool

    def measure(self, data: bytes) -> float:
        """Return a file's size or PSNR."""

    def excess(self, value: float, *, draft: bool = False) -> float:
        """Return about how many octaves coarser the code must get. Drafts will yet improve."""

    def allows(self, value: float) -> bool:
        """Say whether a value is on the right side of the target."""

    def is_hit(self, value: float) -> bool:
        """Say whether a value is on the right side, and near enough."""

    def prefers(self, rival: Outcome, own: Outcome) -> bool:
        """Say whether a rival is clearly better, or else nearer a target that both miss."""

    def refusal(self, value: float) -> str:
        """Say that the target cannot be met, and that this value can."""


class SizeTarget:
    """A `bpp` or a `ratio`: at most so many bytes, and nearly all of them."""

    wants_fine = False
    LEAST_SHARE, AIMED_SHARE = 0.97, 0.987

    def __init__(self, picture: Picture, options: EncodeOptions) -> None:
        self._mode = options.chosen_mode
        self._bpp, self._ratio = float(options.bpp or 0), float(options.ratio or 0)
        self._pixels = math.prod(picture.pixels.shape[:2])
        self._samples = self._pixels * picture.channels
        limit = self._samples / self._ratio if self._ratio else self._bpp * self._pixels / 8
        # Rounding may leave a whole number of bytes just short.
        self._bytes = math.floor(min(limit, 2.0**60) + 1e-9)
        self.aimed_size = self.AIMED_SHARE * max(self._bytes, 1)
        self.first_guess = 16 * (8 * max(self._bytes, 1) / self._pixels) ** -0.75

    def measure(self, data: bytes) -> float:
        return len(data)

    def excess(self, value: float, *, draft: bool = False) -> float:
        return math.log2(value / self.aimed_size)

    def allows(self, value: float) -> bool:
        return value <= self._bytes

    def is_hit(self, value: float) -> bool:
        return min(self.LEAST_SHARE * (self._bytes + 1), self._bytes - 4) <= value <= self._bytes

    def prefers(self, rival: Outcome, own: Outcome) -> bool:
        if not self.allows(own.size):
            return rival.size < own.size
        if rival.size <= CLEARLY_SMALLER * own.size:
            return rival.psnr >= own.psnr
        return self.allows(rival.size) and rival.psnr > own.psnr + CLEARLY_SHARPER

    def refusal(self, value: float) -> str:
        if self._ratio:
            asked = f"a ratio of {self._ratio:g}"
            nearest = f"highest is {_round(self._samples / value, math.floor)}"
        else:
            asked = f"{self._bpp:g} bpp"
            nearest = f"least is {_round(8 * value / self._pixels, math.ceil)} bpp"
        return f"{self._mode} cannot reach {asked} on this picture: the {nearest}"


class PsnrTarget:
    """A `psnr`: at least so many decibels, and hardly more."""

    wants_fine, aimed_size = True, 0.0
    MOST_ABOVE, AIMED_ABOVE = 0.3, 0.1
    PER_OCTAVE = 4

    def __init__(self, options: EncodeOptions, psnr_of: Callable[[bytes], float]) -> None:
        self._mode, self._psnr = options.chosen_mode, float(options.psnr or 0)
        self._psnr_of = lru_cache(1)(psnr_of)  # the last file is measured again at the end
        self.first_guess = 22 * 2 ** ((35 - min(self._psnr, 100)) / self.PER_OCTAVE)

    def measure(self, data: bytes) -> float:
        return self._psnr_of(data)

    def excess(self, value: float, *, draft: bool = False) -> float:
        value = min(value, self._psnr + 20) + draft * RATES[self._mode].draft_gain
        return (value - self._psnr - self.AIMED_ABOVE) / self.PER_OCTAVE

    def allows(self, value: float) -> bool:
        return value >= self._psnr

    def is_hit(self, value: float) -> bool:
        return self._psnr <= value <= self._psnr + self.MOST_ABOVE

    def prefers(self, rival: Outcome, own: Outcome) -> bool:
        if not self.allows(own.psnr):
            return rival.psnr > own.psnr
        return self.allows(rival.psnr) and rival.size <= CLEARLY_SMALLER * own.size

    def refusal(self, value: float) -> str:
        most = f"the most is {_round(value, math.floor)} dB"
        return f"{self._mode} cannot reach {self._psnr:g} dB on this picture: {most}"


def _round(value: float, direction: Callable[[float], int]) -> str:
    """Write a value to three digits, rounded so that it can still be met."""
    unit = 10.0 ** (math.floor(math.log10(max(value, 1e-9))) - 2)
    return f"{direction(value / unit) * unit:.10g}"
