"""A rectangle of a picture, and the size at which it is to be shown."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.limits import check_size, pixel_limit
from fic.model.code import Blocks
from fic.model.colour import LANCZOS_REACH
from fic.options import Region

#: Pixels by which a region may pass the picture's edge, as 0.1 + 0.2 passes 0.3.
SLACK = 1e-7


class Window(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    size: tuple[int, int]  # the width and height of the result

    @classmethod
    def of(cls, width: int, height: int, scale: float, region: Region | None) -> "Window":
        """Check a scale, and a region of a picture of a given size. No region means all of it."""
        x, y, across, down = region or (0, 0, width, height)
        if min(x, y, width - x - across, height - y - down) < -SLACK:
            numbers = ", ".join(f"{number:.10g}" for number in (x, y, across, down))
            raise FicError(f"the region ({numbers}) is not inside the {width}×{height} picture")
        if region is None and scale > pixel_limit():
            raise FicError(f"a scale of {scale:g} is past the limit of {pixel_limit()} pixels")
        size = max(1, round(across * scale)), max(1, round(down * scale))
        check_size(*size)
        x, y = min(max(x, 0), width - SLACK), min(max(y, 0), height - SLACK)
        return cls(x, y, min(across, width - x), min(down, height - y), size)

    def on_grid(self, zoom: float) -> "Window":
        """Return the same window, in the pixels of a grid that is so many times as fine."""
        x, y, width, height = (number * zoom for number in self[:4])
        return Window(x, y, width, height, self.size)

    def within(self, outer: "Window") -> "Window":
        """Return the same window, in the pixels of an outer one's result."""
        shifted = self._replace(x=self.x - outer.x, y=self.y - outer.y)
        return shifted.on_grid(outer.size[0] / outer.width)

    def centres(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return where the centres of the result's columns lie, and those of its rows."""
        columns, rows = ((np.arange(count) + 0.5) / count for count in self.size)
        return self.x + self.width * columns, self.y + self.height * rows

    def slices(self, margin: int, shape: tuple[int, ...]) -> tuple[slice, slice]:
        """Return the rows and columns of an array that the window and a margin touch."""
        top, left = max(int(self.y) - margin, 0), max(int(self.x) - margin, 0)
        bottom = min(math.ceil(self.y + self.height) + margin, shape[0])
        right = min(math.ceil(self.x + self.width) + margin, shape[1])
        return slice(top, bottom), slice(left, right)

    def blocks_near(self, blocks: Blocks) -> Blocks:
        """Return the blocks whose pixels count when the window is enlarged."""
        left, top = blocks["x"] - LANCZOS_REACH, blocks["y"] - LANCZOS_REACH
        right = blocks["x"] + blocks["width"] + LANCZOS_REACH
        bottom = blocks["y"] + blocks["height"] + LANCZOS_REACH
        across = (left < self.x + self.width) & (right > self.x)
        return blocks[across & (top < self.y + self.height) & (bottom > self.y)]

    def cut(self, array: NDArray[Any]) -> NDArray[Any]:
        """Resample the window from a picture of bytes, or from any other samples to floats."""
        if array.dtype == np.uint8 and self == (0, 0, *array.shape[1::-1], array.shape[1::-1]):
            return array
        # Pillow takes the box in single precision, so it must lie near the corner of its image.
        step = max(self.width / self.size[0], self.height / self.size[1], 1)
        rows, columns = self.slices(math.ceil(LANCZOS_REACH * step) + 1, array.shape)
        part = array[rows, columns]
        image = Image.fromarray(part if part.dtype == np.uint8 else part.astype(np.float32))
        left, top = self.x - columns.start, self.y - rows.start
        box = left, top, min(left + self.width, image.width), min(top + self.height, image.height)
        return np.array(image.resize(self.size, Image.Resampling.LANCZOS, box))
