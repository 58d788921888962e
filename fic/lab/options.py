"""The parameters of `fic.search` and `fic.build`, checked once and frozen."""

from dataclasses import dataclass

from fic.errors import FicError
from fic.limits import check_size
from fic.options import check_count, check_positive, is_finite, is_whole

BLOCK_SIDES = (4, 8, 16, 32)
ISOMETRY_COUNTS = (1, 4, 8)
TOP_CONTRAST = 2
DEFAULT_STEP = 2


@dataclass(frozen=True)
class SearchOptions:
    """The arguments of `fic.search`. Building one with a bad value raises `FicError`."""

    block: int = 8
    domain_step: int = 8
    isometries: int = 8
    max_contrast: float = 1.0
    radius: float | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        step, contrast, radius = self.domain_step, self.max_contrast, self.radius
        if not (is_whole(self.block) and self.block in BLOCK_SIDES):
            raise FicError(f"block must be 4, 8, 16 or 32, not {self.block!r}")
        if not (is_whole(step) and step > 0 and step % 2 == 0):
            raise FicError(f"domain_step must be an even number of at least 2, not {step!r}")
        if not (is_whole(self.isometries) and self.isometries in ISOMETRY_COUNTS):
            raise FicError(f"isometries must be 1, 4 or 8, not {self.isometries!r}")
        if not (is_finite(contrast) and 0 <= contrast <= TOP_CONTRAST):
            raise FicError(f"max_contrast must be from 0 to {TOP_CONTRAST}, not {contrast!r}")
        if radius is not None and not (is_finite(radius) and radius >= 0):
            raise FicError(f"radius must be a number of at least 0, not {radius!r}")
        check_count("threads", self.threads, least=1)
        for name in "block", "domain_step", "isometries":  # NumPy's small integers would overflow
            object.__setattr__(self, name, int(getattr(self, name)))


@dataclass(frozen=True)
class BuildOptions:
    """The `size` and `step` of `fic.build`. Building one with a bad value raises `FicError`."""

    size: tuple[int, int] | None = None
    step: float = DEFAULT_STEP

    def __post_init__(self) -> None:
        check_positive("step", self.step)
        if self.size is not None:
            is_list = isinstance(self.size, tuple | list) or getattr(self.size, "ndim", 0) == 1
            if not (is_list and len(self.size) == 2 and all(map(is_whole, self.size))):
                raise FicError(
                    f"size must be two whole numbers, (width, height), not {self.size!r}"
                )
            object.__setattr__(self, "size", tuple(map(int, self.size)))
            check_size(*self.size)
