"""Pictures as people have them (files, Pillow images, arrays) and as the codec wants them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]


class Picture(NamedTuple):
    """What a viewer would show, in 8 bits."""

    pixels: Pixels  # (H, W) gray or (H, W, 3) RGB
    alpha: Pixels | None = None  # (H, W)
    profile: bytes | None = None  # an ICC profile that is true to `pixels`

    @property
    def channels(self) -> int:
        """The count of colour channels, plus one for alpha."""
        return (1 if self.pixels.ndim == 2 else 3) + (self.alpha is not None)

    def to_array(self) -> Pixels:
        """Return (H, W) for gray, else (H, W, 2, 3 or 4) with alpha last."""
        return self.pixels if self.alpha is None else np.dstack((self.pixels, self.alpha))
