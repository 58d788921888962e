"""Pictures as people have them (files, Pillow images, arrays) and as the codec wants them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]

#: Resolutions that differ by less than this share do so by rounding.
SQUARE_TOLERANCE = 0.005


class Metadata(NamedTuple):
    """What a file says about a picture, made true of the upright pixels."""

    exif: bytes = b""  # a TIFF structure, with no "Exif" before it
    xmp: bytes = b""
    dpi: tuple[float, float] | None = None  # across and down

    @property
    def pixel_aspect(self) -> float:
        """A pixel's width ÷ its height. It is exactly 1 if the pixel is as good as square."""
        aspect = self.dpi[1] / self.dpi[0] if self.dpi else 1
        return 1 if abs(aspect - 1) < SQUARE_TOLERANCE else aspect

    def essential(self) -> "Metadata":
        """Return only what changes how the picture looks."""
        return Metadata(dpi=None if self.pixel_aspect == 1 else self.dpi)


class Picture(NamedTuple):
    """What a viewer would show, in 8 bits."""

    pixels: Pixels  # (H, W) gray or (H, W, 3) RGB
    alpha: Pixels | None = None  # (H, W)
    profile: bytes | None = None  # an ICC profile that is true to `pixels`
    metadata: Metadata = Metadata()

    @property
    def channels(self) -> int:
        """The count of colour channels, plus one for alpha."""
        return (1 if self.pixels.ndim == 2 else 3) + (self.alpha is not None)

    def to_array(self) -> Pixels:
        """Return (H, W) for gray, else (H, W, 2, 3 or 4) with alpha last."""
        return self.pixels if self.alpha is None else np.dstack((self.pixels, self.alpha))
