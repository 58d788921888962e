"""Decode on a finer grid. The maps do not know the pixel size, and so draw finer edges."""

import math

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.kernels.simd import LANES
from fic.model.code import (
    CONTRAST_UNIT,
    LUMA,
    MARGIN,
    PLACE,
    Blocks,
    Floats,
    Layout,
    Plane,
    PlaneCode,
    with_shrunk_domains,
)
from fic.model.colour import as_plane, halve, resample
from fic.picture import Pixels

#: A small plane's padding and margins may grow to this many pixels, and no further.
SMALL_GRID = 1 << 26
SMOOTH_NUDGES, SQUARE_NUDGES = 2, 6


def choose_zoom(layout: Layout, scale: float) -> int:
    """Return how many times finer to make the grid. Resampling does the rest of the scale."""
    rows, columns = layout.padded_shape
    per_zoom = rows * columns + (rows // 2 + 2 * MARGIN) * (columns // 2 + 2 * MARGIN)
    budget = max(SMALL_GRID, 8 * layout.pixels * scale**2)
    return max(1, min(math.ceil(scale), math.isqrt(int(budget // per_zoom))))


def enlarge(plane: Floats, zoom: int) -> Floats:
    """Interpolate a plane onto the finer grid."""
    return resample(plane, (plane.shape[1] * zoom, plane.shape[0] * zoom))


def enlarge_plane(plane: Plane, zoom: int) -> Plane:
    """Interpolate a plane in the padded shape onto the finer grid."""
    return as_plane(enlarge(plane[:, :-LANES].astype(np.float32), zoom))


def between_pixels(fine: Plane, plain: Plane, code: PlaneCode, zoom: int) -> Floats:
    """Return what a plane's maps drew on the finer grid that enlarging it would not give.

    At a block's edge that is mostly the seam itself, so there it fades out.
    """
    width, height = code.layout[:2]
    between = fine[: height * zoom, : width * zoom].astype(np.float32)
    between -= enlarge(plain[:height, :width].astype(np.float32), zoom)
    inside = inside_maps(code.blocks, code.layout)[:height, :width]
    between *= enlarge(inside.astype(np.float32), zoom).clip(0, 1)
    return between


def add_maps_from(between: Floats, blocks: Blocks, base: Plane, zoom: int, halved: bool) -> None:
    """Add to a zoomed base what some blocks' maps make of an earlier plane's `between_pixels`."""
    if halved:
        between = halve(between)
    for x, y, width, height, contrast in blocks[[*PLACE, "contrast"]].tolist():
        area = np.s_[y * zoom : (y + height) * zoom, x * zoom : (x + width) * zoom]
        domain = between[area]  # which ends at the plane's edge
        pixels = base[area][: domain.shape[0], : domain.shape[1]]
        pixels[:] = np.rint(pixels + contrast * CONTRAST_UNIT * domain).clip(-32767, 32767)


def without_seams(
    fine: Plane, attractor: Plane, smoothed: Plane, code: PlaneCode, zoom: int
) -> Plane:
    """Smooth a zoomed attractor, given the plain one before and after smoothing."""
    width, height = code.layout[:2]
    samples = between_pixels(fine, attractor, code, zoom)
    samples += enlarge(smoothed[:height, :width].astype(np.float32), zoom)
    return as_plane(samples)


def agree(fine: Pixels, plain: Pixels, zoom: int) -> None:
    """Nudge a zoomed picture in place, until each plain pixel is the mean of those it became.

    Interpolation and clipping both shift those means. Interpolated corrections remove nearly all of
    the error. What is left, mostly where black meets white, is added evenly to each pixel's square.
    """
    for channel, wanted in zip(
        np.atleast_3d(fine).transpose(2, 0, 1), np.atleast_3d(plain).transpose(2, 0, 1), strict=True
    ):
        height, width = wanted.shape
        values = channel.astype(np.float32, order="C")
        squares = values.reshape(height, zoom, width, zoom)
        for turn in range(SMOOTH_NUDGES + SQUARE_NUDGES):
            missing = wanted - np.asarray(Image.fromarray(values).reduce(zoom))
            if turn < SMOOTH_NUDGES:
                values += enlarge(missing, zoom)
            else:
                squares += missing[:, None, :, None]
            values.clip(0, 255, out=values)
        channel[:] = np.rint(values, out=values)


def inside_maps(blocks: Blocks, layout: Layout) -> NDArray[np.int8]:
    """Return 1 inside the edge pixels of each block whose map draws finer ones, and else 0.

    Intra prediction and block copy have nothing to add to the enlarged base.
    """
    inside = np.zeros(layout.padded_shape, np.int8)
    mapped = blocks[with_shrunk_domains(blocks) | (blocks["domain"] >= LUMA)]
    for x, y, width, height in mapped[PLACE].tolist():
        inside[y + 1 : y + height - 1, x + 1 : x + width - 1] = 1
    return inside
