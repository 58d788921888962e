"""What the caller asked for, checked once and frozen."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from fic.errors import FicError

MODES = ("classic", "adaptive", "hybrid")
TARGETS = ("quality", "bpp", "ratio", "psnr")
SEEDS = ("gray", "black", "white", "noise")
TUNES = ("psnr", "eye")
#: The kinds of domain: twice the size, the same size from earlier, the border, and luma for chroma.
MAP_KINDS = frozenset({"shrunk", "copy", "border", "luma"})
DEFAULT_EFFORT = 5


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
    #: Internal: the kinds of domain that may be used. The benchmarks measure what each saves.
    maps: frozenset[str] = MAP_KINDS
    tune: str = TUNES[0]
    keep_metadata: bool = False

    def __post_init__(self) -> None:
        if self.mode is not None:
            _check_choice("mode", self.mode, MODES)
        _check_choice("tune", self.tune, TUNES)
        if self.tune == "eye" and self.chosen_mode != "hybrid":
            raise FicError(f"tune 'eye' needs the hybrid mode, not {self.mode}")
        targets = self._targets()
        if len(targets) > 1:
            raise FicError(f"give one target, not {' and '.join(targets)}")
        if self.quality is not None and not (_is_finite(self.quality) and 1 <= self.quality <= 100):
            raise FicError(f"quality must be a number from 1 to 100, not {self.quality!r}")
        for name in targets:
            _check_positive(name, getattr(self, name))
        if not (_is_whole(self.effort) and 1 <= self.effort <= 9):
            raise FicError(f"effort must be a whole number from 1 to 9, not {self.effort!r}")
        _check_flag("gray", self.gray)
        _check_flag("keep_metadata", self.keep_metadata)
        _check_count("threads", self.threads, least=1)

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

    def __post_init__(self) -> None:
        _check_count("iters", self.iters, least=0)
        _check_positive("scale", self.scale)
        _check_flag("smooth", self.smooth)
        _check_count("threads", self.threads, least=1)


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _is_finite(value: object) -> bool:
    try:
        return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def _check_positive(name: str, value: float) -> None:
    if not (_is_finite(value) and value > 0):
        raise FicError(f"{name} must be a positive number, not {value!r}")


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise FicError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _check_flag(name: str, value: object) -> None:
    if getattr(value, "ndim", 0) or value not in (False, True):
        raise FicError(f"{name} must be True or False, not {type(value).__name__}")


def _check_count(name: str, value: int | None, least: int) -> None:
    if value is not None and not (_is_whole(value) and value >= least):
        raise FicError(f"{name} must be a whole number of at least {least}, not {value!r}")
