"""Between a picture's pixels and the planes that are coded.

The three colour axes are at right angles and of one length. So an error in any plane adds the
same to the error in R, G and B, and one λ shares the bits out between luma and chroma.
"""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from fic.kernels.workers import Workers
from fic.model.code import Floats
from fic.picture import Pixels

#: Row n is what one unit of plane n adds to R, G and B.
AXES = np.array(
    [[1, 1, 1], np.sqrt(1.5) * np.array([1, 0, -1]), np.sqrt(0.5) * np.array([1, -2, 1])],
    np.float32,
)
#: Each plane's value in a black picture.
BLACK = (0, 128, 128)


def plane_of(pixels: Pixels, index: int) -> Floats:
    """Return one plane of an (H, W) or (H, W, 3) picture: 0 is luma, 1 and 2 are chroma."""
    plane = np.full(pixels.shape[:2], BLACK[index], np.float32)
    if pixels.ndim == 3:
        for channel, weight in enumerate(AXES[index] / 3):
            plane += pixels[..., channel] * weight
    elif index == 0:
        plane += pixels
    return plane


def pixels_of(planes: Sequence[Floats], workers: Workers) -> Pixels:
    """Return the picture of one or three planes of one size."""
    pixels = np.empty((*planes[0].shape, len(planes)), np.uint8)

    def job(start: int, stop: int) -> None:
        for channel in range(len(planes)):
            values = planes[0][start:stop] + np.float32(0.5)
            for index in range(1, len(planes)):
                values += (planes[index][start:stop] - BLACK[index]) * AXES[index, channel]
            pixels[start:stop, :, channel] = values.clip(0, 255, out=values)

    workers.share(job, len(pixels), planes[0].size, light=True)
    return pixels if len(planes) > 1 else pixels[..., 0]


def resample(
    plane: Floats, size: tuple[int, int], extent: tuple[float, float] | None = None
) -> Floats:
    """Resize a plane to (width, height), or only its top left corner of a given extent."""
    if size == (extent or plane.shape[::-1]):
        return plane[: size[1], : size[0]]
    box = extent and (0, 0, *extent)
    return np.array(Image.fromarray(plane).resize(size, Image.Resampling.LANCZOS, box))


def halve(plane: Floats) -> Floats:
    """Return a chroma plane at half its resolution, rounded up."""
    height, width = plane.shape
    even = np.pad(plane, ((0, height % 2), (0, width % 2)), mode="edge")
    return resample(even, (even.shape[1] // 2, even.shape[0] // 2))
