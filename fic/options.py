"""What the caller asked for, checked once and frozen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import cast

from fic.errors import FicError

MODES = ("classic", "adaptive", "hybrid")
TARGETS = ("quality", "bpp", "ratio", "psnr")
SEEDS = ("gray", "black", "white", "noise")
TUNES = ("psnr", "eye")
#: The tools that draw a block: fractal maps, block copy, intra prediction and chroma from luma.
MAP_KINDS = frozenset({"shrunk", "copy", "intra", "luma"})
DEFAULT_EFFORT = 5

#: x, y, width and height, in pixels of the picture as it was encoded.
Region = tuple[float, float, float, float]
#: The most that a region may be enlarged.
DEEPEST_ZOOM = 2**20


@dataclass(frozen=True)
class EncodeOptions:
    """The arguments of `fic.encode`. Building one with a bad value raises `FicError`."""

    mode: str | None = None
    quality: float | None = None
    bpp: float | None = None
    ratio: float | None = None
    psnr: float | None = None
    effort: int = DEFAULT_EFFORT
    gray: bool = False
    threads: int | None = None
    #: Internal: the tools that may be used. The benchmarks measure what each saves.
    maps: frozenset[str] = MAP_KINDS
    tune: str = TUNES[0]
    keep_metadata: bool = False
    stretch: bool = False  # like `gray`, this is for whoever loads the picture

    def __post_init__(self) -> None:
        if self.mode is not None:
            _check_choice("mode", self.mode, MODES)
        _check_choice("tune", self.tune, TUNES)
        if self.tune == "eye" and self.chosen_mode == "classic":
            raise FicError("tune 'eye' needs the adaptive or the hybrid mode, not classic")
        targets = self._targets()
        if len(targets) > 1:
            raise FicError(f"give one target, not {' and '.join(targets)}")
        if self.quality is not None and not (is_finite(self.quality) and 1 <= self.quality <= 100):
            raise FicError(f"quality must be a number from 1 to 100, not {self.quality!r}")
        for name in targets:
            check_positive(name, getattr(self, name))
        if not (is_whole(self.effort) and 1 <= self.effort <= 9):
            raise FicError(f"effort must be a whole number from 1 to 9, not {self.effort!r}")
        _check_flag("gray", self.gray)
        _check_flag("keep_metadata", self.keep_metadata)
        _check_flag("stretch", self.stretch)
        check_count("threads", self.threads, least=1)

    @property
    def chosen_mode(self) -> str:
        """The named mode, or else `hybrid` with a target or for the eye, and `classic` without."""
        return self.mode or ("hybrid" if self._targets() or self.tune == "eye" else "classic")

    def _targets(self) -> list[str]:
        return [name for name in TARGETS if getattr(self, name) is not None]


@dataclass(frozen=True)
class DecodeOptions:
    """The arguments of `fic.decode`, but for the seed. A bad value raises `FicError`."""

    iters: int | None = None
    scale: float = 1
    smooth: bool = True
    threads: int | None = None
    region: Region | None = None

    def __post_init__(self) -> None:
        check_count("iters", self.iters, least=0)
        check_positive("scale", self.scale)
        _check_flag("smooth", self.smooth)
        check_count("threads", self.threads, least=1)
        if self.region is not None:
            object.__setattr__(self, "region", _checked_region(self.region))
            if self.scale > DEEPEST_ZOOM:
                raise FicError(f"scale may be at most {DEEPEST_ZOOM}, not {self.scale!r}")


def _checked_region(region: object) -> Region:
    """Return a region as four floats. Only the decoder can tell whether it is in the picture."""
    is_list = isinstance(region, Sequence) or getattr(region, "ndim", 0) == 1
    numbers = list(cast(Sequence[float], region)) if is_list else []
    if len(numbers) != 4 or isinstance(region, bytes) or not all(map(is_finite, numbers)):
        raise FicError(f"region must be four numbers, (x, y, width, height), not {region!r}")
    x, y, width, height = map(float, numbers)
    if min(width, height) <= 0:
        raise FicError(f"a region's width and height must be positive, not {width:g}×{height:g}")
    return x, y, width, height


def is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def is_finite(value: object) -> bool:
    try:
        return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def check_positive(name: str, value: float) -> None:
    if not (is_finite(value) and value > 0):
        raise FicError(f"{name} must be a positive number, not {value!r}")


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise FicError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _check_flag(name: str, value: object) -> None:
    if getattr(value, "ndim", 0) or value not in (False, True):
        raise FicError(f"{name} must be True or False, not {type(value).__name__}")


def check_count(name: str, value: int | None, least: int) -> None:
    if value is not None and not (is_whole(value) and value >= least):
        raise FicError(f"{name} must be a whole number of at least {least}, not {value!r}")
