"""What a size or PSNR target asks of a file."""

import math
from collections.abc import Callable, Sequence
from typing import Protocol

from fic.errors import FicError
from fic.options import EncodeOptions
from fic.picture import Picture


class Target(Protocol):
    #: A coarseness that suits an ordinary photograph.
    first_guess: float

    def measure(self, data: bytes) -> float:
        """Return a file's size or PSNR."""

    def excess(self, value: float, draft: bool = False) -> float:
        """Return about how many octaves coarser the code must get. Drafts will yet improve."""

    def allows(self, value: float) -> bool:
        """Say whether a value is on the right side of the target."""

    def is_hit(self, value: float) -> bool:
        """Say whether a value is on the right side, and near enough."""

    def closest(self, values: Sequence[float]) -> float:
        """Return the allowed value nearest the target, or raise an error that names the nearest."""


class SizeTarget:
    """A `bpp` or a `ratio`: at most so many bytes, and nearly all of them."""

    LEAST_SHARE, AIMED_SHARE = 0.97, 0.987

    def __init__(self, picture: Picture, options: EncodeOptions) -> None:
        self._options = options
        self._pixels = math.prod(picture.pixels.shape[:2])
        self._samples = self._pixels * picture.channels
        limit = (
            self._samples / options.ratio
            if options.ratio
            else (options.bpp or 0) * self._pixels / 8
        )
        self._bytes = math.floor(min(limit, 2.0**60))
        self.first_guess = 16 * (8 * max(self._bytes, 1) / self._pixels) ** -0.75

    def measure(self, data: bytes) -> float:
        return len(data)

    def excess(self, value: float, draft: bool = False) -> float:
        return math.log2(value / (self.AIMED_SHARE * max(self._bytes, 1)))

    def allows(self, value: float) -> bool:
        return value <= self._bytes

    def is_hit(self, value: float) -> bool:
        return min(self.LEAST_SHARE * (self._bytes + 1), self._bytes - 4) <= value <= self._bytes

    def closest(self, values: Sequence[float]) -> float:
        if allowed := list(filter(self.allows, values)):
            return max(allowed)
        least, options = min(values), self._options
        if options.ratio:
            asked, nearest = (
                f"a ratio of {options.ratio:g}",
                f"highest is {_round(self._samples / least, math.floor)}",
            )
        else:
            asked, nearest = (
                f"{options.bpp:g} bpp",
                f"least is {_round(8 * least / self._pixels, math.ceil)} bpp",
            )
        raise FicError(f"{options.chosen_mode} cannot reach {asked} on this picture: the {nearest}")


class PsnrTarget:
    """A `psnr`: at least so many decibels, and hardly more."""

    MOST_ABOVE, AIMED_ABOVE = 0.3, 0.1
    DRAFT_GAIN = 0.3  # what smoothing and the last passes add
    PER_OCTAVE = 4
    #: The most that a mode reaches varies a little with the way there, so an error names less.
    SAFETY = 0.1

    def __init__(self, options: EncodeOptions, psnr_of: Callable[[bytes], float]) -> None:
        self._mode, self._psnr, self._psnr_of = (
            options.chosen_mode,
            float(options.psnr or 0),
            psnr_of,
        )
        self.first_guess = 22 * 2 ** ((35 - min(self._psnr, 100)) / self.PER_OCTAVE)

    def measure(self, data: bytes) -> float:
        return self._psnr_of(data)

    def excess(self, value: float, draft: bool = False) -> float:
        value = min(value, self._psnr + 20) + draft * self.DRAFT_GAIN
        return (value - self._psnr - self.AIMED_ABOVE) / self.PER_OCTAVE

    def allows(self, value: float) -> bool:
        return value >= self._psnr

    def is_hit(self, value: float) -> bool:
        return self._psnr <= value <= self._psnr + self.MOST_ABOVE

    def closest(self, values: Sequence[float]) -> float:
        if allowed := list(filter(self.allows, values)):
            return min(allowed)
        most = math.floor(10 * (max(values) - self.SAFETY)) / 10
        raise FicError(
            f"{self._mode} cannot reach {self._psnr:g} dB on this picture: the most is {most:g} dB"
        )


def _round(value: float, direction: Callable[[float], int]) -> str:
    """Write a value to three digits, rounded so that it can still be met."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return f"{direction(value / unit) * unit:.10g}"
