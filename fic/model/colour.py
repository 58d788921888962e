"""Between a picture's pixels and the planes that are coded.

The three colour axes are at right angles and of one length. So an error in any plane adds the
same to the error in R, G and B, and one λ shares the bits out between luma and chroma.
"""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from fic.kernels.jit import kernel
from fic.kernels.simd import LANES, element
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, MID_GRAY, Floats, Layout, Plane, mirror_outwards, new_plane
from fic.picture import Pixels

_RED_BLUE, _GREEN = np.sqrt(np.array([1.5, 0.5], np.float32))
#: Row n is what one unit of plane n adds to R, G and B.
AXES = np.array([[1, 1, 1], [_RED_BLUE, 0, -_RED_BLUE], [_GREEN, -2 * _GREEN, _GREEN]], np.float32)
#: Each plane's sample in a black picture.
BLACK = (0, MID_GRAY, MID_GRAY)
BAND = 64  # rows converted at a time, to keep floats small in memory
LANCZOS_REACH = 3


def samples_of(pixels: Pixels, index: int) -> Floats:
    """Return one plane of an (H, W) or (H, W, 3) picture: 0 is luma, 1 and 2 are chroma."""
    samples = np.full(pixels.shape[:2], BLACK[index], np.float32)
    if pixels.ndim == 3:
        for channel, weight in enumerate(AXES[index] * GRAY_LEVEL / 3):
            samples += pixels[..., channel] * weight
    elif index == 0:
        samples += pixels * np.float32(GRAY_LEVEL)
    return samples


def source_plane(pixels: Pixels, index: int, layout: Layout) -> Plane:
    """Return a picture's plane, halved if the layout is smaller, and extended to whole tiles.

    The edge is repeated as far as the smallest block reaches, which is cheap to code. The rest is
    mirrored: flat padding would let a large block fit well on average, but badly where it shows.
    """
    plane, (width, height) = new_plane(layout), layout[:2]
    if (height, width) == pixels.shape[:2]:
        for top in range(0, height, BAND):
            band = np.rint(samples_of(pixels[top : top + BAND], index))
            plane[top : top + len(band), :width] = band
    else:
        plane[:height, :width] = np.rint(halve(samples_of(pixels, index)))
    side = 2 if layout.other_planes else layout.smallest  # as the other planes are extended
    whole_width, whole_height = width + -width % side, height + -height % side
    plane[:height, width:whole_width] = plane[:height, width - 1 : width]
    plane[height:whole_height] = plane[height - 1]
    mirror_outwards(plane, whole_width, whole_height)
    return plane


def as_plane(samples: Floats) -> Plane:
    """Round samples to a plane of the same size, with a vector's worth of spare columns."""
    plane = np.zeros((len(samples), samples.shape[1] + LANES), np.int16)
    plane[:, :-LANES] = np.rint(samples).clip(-32767, 32767)
    return plane


def pixels_of(
    planes: Sequence[Plane],
    size: tuple[int, int],
    workers: Workers,
    half_chroma: tuple[int, int] | None = None,
) -> Pixels:
    """Return the picture of a (width, height) in the corner of one or three planes.

    With `half_chroma`, that is the size of the last two, whose pixels are twice as large.
    """
    width, height = size
    pixels = np.empty((height, width, len(planes)), np.uint8)

    def job(start: int, stop: int) -> None:
        top, end = start * BAND, min(stop * BAND, height)
        bands = [plane[top:end] for plane in planes]
        if half_chroma:
            bands[1:] = (_doubled(plane, half_chroma, width, top, end) for plane in planes[1:])
        lines = pixels[top:end].reshape(end - top, -1)
        _convert(bands[0], bands[len(bands) // 2], bands[-1], width, lines)

    workers.share(job, -(-height // BAND), pixels.size, light=True)
    return pixels if len(planes) > 1 else pixels[..., 0]


def _doubled(plane: Plane, size: tuple[int, int], width: int, top: int, end: int) -> Plane:
    """Return some rows of a plane of a (width, height) at twice its resolution."""
    first, last = max(top // 2 - LANCZOS_REACH, 0), min(end // 2 + LANCZOS_REACH + 1, size[1])
    image = Image.fromarray(plane[first:last, : size[0]].astype(np.float32))
    box = 0, top / 2 - first, width / 2, end / 2 - first
    return as_plane(np.asarray(image.resize((width, end - top), Image.Resampling.LANCZOS, box)))


@kernel("colour")
def _convert(luma: Plane, first: Plane, second: Plane, width: int, out: Pixels) -> None:
    """Fill rows of `width` pixels, of one or three bytes each, from the corners of their planes."""
    half, unit, top = np.float32(0.5), np.float32(1 / GRAY_LEVEL), np.float32(255)
    for row in range(out.shape[0]):
        line = out[row]
        if len(line) == width:
            for x in range(width):
                line[np.uint64(x)] = min(max(element(luma, row, x) + GRAY_LEVEL // 2 >> 4, 0), 255)
            continue
        for x in range(width):
            y = np.float32(element(luma, row, x)) * unit + half
            u = np.float32(element(first, row, x) - MID_GRAY) * (_RED_BLUE * unit)
            v = np.float32(element(second, row, x) - MID_GRAY) * (_GREEN * unit)
            line[np.uint64(3 * x)] = np.int32(min(max(y + v + u, half), top))
            line[np.uint64(3 * x + 1)] = np.int32(min(max(y - v - v, half), top))
            line[np.uint64(3 * x + 2)] = np.int32(min(max(y + v - u, half), top))


def resample(
    plane: Floats, size: tuple[int, int], extent: tuple[float, float] | None = None
) -> Floats:
    """Resize samples to (width, height), or only their top left corner of a given extent."""
    if size == (extent or plane.shape[::-1]):
        return plane[: size[1], : size[0]]
    box = extent and (0, 0, *extent)
    return np.array(Image.fromarray(plane).resize(size, Image.Resampling.LANCZOS, box))


def halve(plane: Floats) -> Floats:
    """Return chroma at half its resolution, rounded up."""
    height, width = plane.shape
    even = np.pad(plane, ((0, height % 2), (0, width % 2)), mode="edge")
    return resample(even, (even.shape[1] // 2, even.shape[0] // 2))
