"""YCbCr pages with a lossless compression (TIFF 6.0, section 21), as RGB."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL.ExifTags import Base
from tifffile import PLANARCONFIG

from fic.errors import FicError
from fic.picture import colour_space
from fic.picture.formats.tiff.strips import Strip, each_strip, read_samples, unpack_strip
from fic.picture.samples import bands


def read_as_rgb(page: Any) -> NDArray[Any]:
    """Return (H, W, samples a pixel), with red, green and blue in the first three."""
    along, down = page.tags.valueof(Base.YCbCrSubSampling, (2, 2))
    is_subsampled = (along, down) != (1, 1)
    if page.dtype.kind != "u" or not {along, down} <= {1, 2, 4}:
        raise FicError("the TIFF file has YCbCr samples of a kind that fic cannot read")
    if is_subsampled and page.samplesperpixel > 3 and page.planarconfig == PLANARCONFIG.CONTIG:
        raise FicError("the TIFF file has subsampled YCbCr with alpha, which fic cannot read")
    samples = _upsampled(page, along, down) if is_subsampled else read_samples(page)
    top = (1 << page.bitspersample) - 1
    half = (top + 1) // 2
    weights = rationals(page, Base.YCbCrCoefficients) or colour_space.BT601
    # For each channel, the samples that stand for none of it and for the most.
    references = rationals(page, Base.ReferenceBlackWhite) or (0, top, half, top, half, top)
    none, most = np.reshape(references, (3, 2)).T
    if (most <= none).any():
        raise FicError("the TIFF file's ReferenceBlackWhite is impossible")
    gains = np.array([top, half - 1, half - 1]) / top / (most - none)
    for rows in bands(samples):
        signals = (samples[rows, :, :3] - none) * gains
        samples[rows, :, :3] = np.rint(top * colour_space.from_ycbcr(signals, weights))
    return samples


def rationals(page: Any, tag: int) -> tuple[float, ...]:
    """Return the numbers in a tag, of which tifffile gives fractions as pairs."""
    if tag not in page.tags:
        return ()
    terms = np.ravel(page.tags.valueof(tag)).tolist()
    if len(terms) == page.tags[tag].count:
        return tuple(terms)
    return tuple(over / (under or 1) for over, under in zip(terms[::2], terms[1::2], strict=True))


def _upsampled(page: Any, along: int, down: int) -> NDArray[Any]:
    """Return all channels at full size. Each chroma sample is repeated, as libtiff does it."""
    samples = np.zeros((page.imagelength, page.imagewidth, page.samplesperpixel), page.dtype)
    for strip in each_strip(page):
        values = _strip_at_full_size(page, strip, along, down)
        rows, columns = (
            slice(strip.top, strip.top + strip.rows),
            slice(strip.left, strip.left + strip.columns),
        )
        target = samples[rows, columns, strip.plane : strip.plane + values.shape[2]]
        target[:] = values[: len(target), : target.shape[1]]
    return samples


def _strip_at_full_size(page: Any, strip: Strip, along: int, down: int) -> NDArray[Any]:
    rows, columns = -(-strip.rows // down), -(-strip.columns // along)  # of the chroma
    if page.planarconfig == PLANARCONFIG.SEPARATE:
        if strip.plane not in (1, 2):
            return unpack_strip(page, strip.packed, (strip.rows, strip.columns, 1))
        return unpack_strip(page, strip.packed, (rows, columns, 1)).repeat(down, 0).repeat(along, 1)
    # Each unit is a block of luma, row by row, and then its Cb and its Cr.
    units = unpack_strip(page, strip.packed, (rows, columns, along * down + 2))
    blocks = units[..., :-2].reshape(rows, columns, down, along)
    luma = blocks.swapaxes(1, 2).reshape(rows * down, columns * along)
    return np.dstack((luma, units[..., -2:].repeat(down, 0).repeat(along, 1)))
