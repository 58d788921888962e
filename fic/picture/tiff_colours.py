"""What the samples of a TIFF page mean, for the pages that Pillow misreads or refuses."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from fic.errors import FicError
from fic.picture import Picture, Pixels
from fic.picture.arrays import pixels_in_mode
from fic.picture.depth import alpha_to_bytes, bands, scale_to_bytes, usual_white
from fic.picture.notices import Warn
from fic.picture.profile import checked_profile, to_srgb
from fic.picture.tiff_samples import read_samples, tag_name

#: Pillow's mode for each kind of page, and how many samples give the colour.
_MODES = {
    PHOTOMETRIC.MINISWHITE: ("L", 1),
    PHOTOMETRIC.MINISBLACK: ("L", 1),
    PHOTOMETRIC.RGB: ("RGB", 3),
    PHOTOMETRIC.PALETTE: ("RGB", 1),
    PHOTOMETRIC.SEPARATED: ("CMYK", 4),
    PHOTOMETRIC.CIELAB: ("LAB", 3),
}
_MIN_SAMPLE, _MAX_SAMPLE, _SIGNED_MIN, _SIGNED_MAX, _NO_DATA = 280, 281, 340, 341, 42113
_INK_SET, _CMYK = 332, 1
_NEARLY = 0.9999


@np.errstate(invalid="ignore", over="ignore")  # floats may be anything, and are scaled as they are
def picture_of_page(page: Any, profile: object, warn: Warn) -> Picture:
    """Return one of tifffile's pages in 8 bits, with no metadata."""
    mode, count = _MODES.get(page.photometric, ("", 0))
    if not 0 < count <= page.samplesperpixel or page.tags.valueof(_INK_SET, _CMYK) != _CMYK:
        raise FicError(
            f"the TIFF file has {tag_name(page.photometric)} colours in {page.samplesperpixel} "
            f"samples of {page.bitspersample} bits, which fic cannot read"
        )
    samples = read_samples(page)
    colours, alpha = samples[..., :count], None
    extras = list(page.extrasamples) or [EXTRASAMPLE.UNASSALPHA] * (samples.shape[2] == count + 1)
    kinds = extras[: samples.shape[2] - count]
    index = next((at for at, kind in enumerate(kinds) if kind != EXTRASAMPLE.UNSPECIFIED), None)
    if index is not None:
        coverage = samples[..., count + index]
        opaque = _opaque(page, coverage)
        alpha = alpha_to_bytes(coverage, opaque)
        if kinds[index] == EXTRASAMPLE.ASSOCALPHA:
            _divide(colours, coverage, opaque)
    if samples.shape[2] > count + (alpha is not None):
        warn(f"only the first {count} of {samples.shape[2]} bands are taken as the picture")

    pixels = _colour_bytes(page, colours, alpha, warn)
    checked = checked_profile(profile, mode, warn)
    if mode in ("CMYK", "LAB"):
        image = Image.frombytes(mode, pixels.shape[1::-1], pixels.tobytes())
        return Picture(pixels_in_mode(to_srgb(image, checked, warn), "RGB"), alpha)
    return Picture(pixels[..., 0] if mode == "L" else pixels, alpha, checked)


def _colour_bytes(page: Any, colours: NDArray[Any], alpha: Pixels | None, warn: Warn) -> Pixels:
    kind, bits = colours.dtype.kind, page.bitspersample
    if page.photometric == PHOTOMETRIC.PALETTE:
        return (page.colormap.T >> 8).astype(np.uint8)[colours[..., 0].astype(np.intp)]
    if page.photometric == PHOTOMETRIC.CIELAB:  # a and b are signed, so they cannot be scaled
        if kind == "f" or bits % 8:
            raise FicError("the TIFF file has Lab samples of a kind that fic cannot read")
        if bits > 8:
            warn(f"{bits}-bit samples are scaled to 8 bits")
        return (colours >> bits - 8).astype(np.uint8)

    holes = None
    if kind in "bu" and bits <= 8:
        pixels = alpha_to_bytes(colours, _top(page))
    else:
        holes = _holes(page, colours)
        black, white = _range(page, colours if holes is None else colours[~holes])
        pixels = scale_to_bytes(colours, white, warn, black=black, holes=holes, alpha=alpha)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        np.invert(pixels, out=pixels)
        pixels[np.isnan(colours) if holes is None else holes] = 0
    return pixels


def _top(page: Any) -> int:
    """Return the highest value of a page's integers, or 1 for floats."""
    kind = page.dtype.kind
    return 1 if kind == "f" else (1 << page.bitspersample - (kind == "i")) - 1


def _range(page: Any, values: NDArray[Any]) -> tuple[float, float]:
    """Return the values that stand for black and for white."""
    is_float, highest = values.dtype.kind == "f", values.max(initial=0)
    for low_tag, high_tag in (_SIGNED_MIN, _SIGNED_MAX), (_MIN_SAMPLE, _MAX_SAMPLE):
        low = float(np.min(page.tags.valueof(low_tag, 0)))
        high = float(np.max(page.tags.valueof(high_tag, 0)))
        if is_float:  # for which the tags mostly give the extremes of the data
            low, high = min(low, 0), high if 1 < high < np.finfo(np.float32).max else low
        if -np.finfo(np.float32).max < low < high and high > 0 and not highest > high:
            return low, high
    if is_float or (values.dtype.kind == "u" and page.bitspersample < 32):
        return 0, _top(page)
    if page.bitspersample < 32 and values.min(initial=0) < 0:
        return 0, highest  # measurements, such as heights, which have no white
    return 0, min(usual_white(np.asarray(highest)), _top(page))


def _opaque(page: Any, coverage: NDArray[Any]) -> float:
    """Return the alpha that stands for opaque, in a picture that may not fill its samples."""
    stated = int(np.ravel(page.tags.valueof(_MAX_SAMPLE, 0))[-1])
    is_stated = page.bitspersample > 8 and coverage.dtype.kind != "f" and coverage.max() <= stated
    return stated if stated and is_stated else _top(page)


def _holes(page: Any, colours: NDArray[Any]) -> NDArray[np.bool_] | None:
    """Mark NaN and GDAL's no-data value, if the page has one."""
    try:
        value = float(page.tags.valueof(_NO_DATA).replace(",", "."))
    except (AttributeError, ValueError):
        return None
    if colours.dtype.kind != "f":
        return colours == value
    # The value is written in decimals, which may round the largest float past itself.
    limit = float(np.finfo(colours.dtype).max)
    if math.isfinite(value) and abs(value) > _NEARLY * limit:
        return np.isnan(colours) | (colours * np.sign(value) > _NEARLY * limit)
    return np.isnan(colours) | (colours == colours.dtype.type(value))


def _divide(colours: NDArray[Any], coverage: NDArray[Any], opaque: float) -> None:
    """Undo the multiplying of colours by alpha, in place."""
    for rows in bands(colours):
        share = coverage[rows, :, None] / np.float64(opaque)
        straight = np.divide(colours[rows], share, np.zeros(colours[rows].shape), where=share > 0)
        colours[rows] = straight if colours.dtype.kind == "f" else np.rint(straight).clip(0, opaque)
