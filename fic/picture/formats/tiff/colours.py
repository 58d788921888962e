"""What the samples of a TIFF page mean."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL.ExifTags import Base
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from fic.errors import FicError
from fic.picture import colour_space
from fic.picture.depth import Range, usual_range
from fic.picture.formats.tiff.strips import read_samples, tag_name
from fic.picture.formats.tiff.ycbcr import rationals, read_as_rgb
from fic.picture.notices import Warn
from fic.picture.samples import Samples, to_bytes, unmultiplied

#: How many samples give the colour, for each kind of page.
_COLOUR_COUNTS = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.SEPARATED: 4,
    PHOTOMETRIC.YCBCR: 3,
    PHOTOMETRIC.CIELAB: 3,
}
_RANGE_TAGS = (
    (Base.SMinSampleValue, Base.SMaxSampleValue),
    (Base.MinSampleValue, Base.MaxSampleValue),
)
_NO_DATA = 42113  # GDAL's tag
_CMYK_INKS = 1
_NEARLY = 0.9999
_LARGEST_FLOAT = float(np.finfo(np.float32).max)


def check_inks(page: Any) -> None:
    inks = page.tags.valueof(Base.InkSet, _CMYK_INKS)
    if page.photometric == PHOTOMETRIC.SEPARATED and inks != _CMYK_INKS:
        raise FicError(f"the TIFF file's inks are not CMYK (InkSet {inks}), so fic cannot read it")


@np.errstate(invalid="ignore", over="ignore")  # floats may be anything, and are scaled as they are
def read_page(page: Any, warn: Warn) -> Samples:
    """Read a page that Pillow would misread or refuse."""
    count = _COLOUR_COUNTS.get(page.photometric, 0)
    if not 0 < count <= page.samplesperpixel:
        raise FicError(
            f"the TIFF file has {tag_name(page.photometric)} colours in {page.samplesperpixel} "
            f"samples of {page.bitspersample} bits, which fic cannot read"
        )
    stored = read_as_rgb(page) if page.photometric == PHOTOMETRIC.YCBCR else read_samples(page)
    colours, extras = stored[..., :count], stored[..., count:]
    kinds = list(page.extrasamples) or [EXTRASAMPLE.UNASSALPHA] * (extras.shape[2] == 1)
    alphas = [at for at, kind in enumerate(kinds[: extras.shape[2]]) if kind]
    if extras.shape[2] > bool(alphas):
        warn(f"only the first {count} of {stored.shape[2]} bands are taken as the picture")
    is_palette = page.photometric == PHOTOMETRIC.PALETTE
    colours = _palette(page)[colours[..., 0].astype(np.intp)] if is_palette else colours

    alpha = None
    if alphas:
        coverage = extras[..., alphas[0]]
        opaque = _opaque(page, coverage)
        alpha = to_bytes(coverage, opaque)
        if kinds[alphas[0]] == EXTRASAMPLE.ASSOCALPHA:
            if is_palette:
                colours = _straight_palette(colours, alpha, warn)
            else:
                colours = unmultiplied(colours, coverage, opaque)
    samples = Samples(colours) if is_palette else _with_depth(page, colours, warn)
    return samples._replace(alpha=alpha)


def with_colour_tags(samples: Samples, page: Any, warn: Warn) -> Samples:
    """Add the profile, and the tags that stand in for one."""
    samples = samples._replace(profile=page.iccprofile)
    if page.bitspersample in range(9) and np.max(page.tags.valueof(Base.MinSampleValue, 0)):
        warn("MinSampleValue is not taken as black in 8 bits: --stretch does that")
    if samples.mode == "CMYK" and Base.DotRange in page.tags:  # the samples of no ink and full ink
        none, full = page.tags.valueof(Base.DotRange)[:2]
        samples = samples._replace(black=none, white=full) if none < full else samples
    if samples.profile or samples.mode not in ("L", "RGB"):
        return samples
    if Base.GrayResponseCurve in page.tags:
        warn("the GrayResponseCurve is not applied")
    space = colour_space.SRGB
    if primaries := rationals(page, Base.PrimaryChromaticities):
        white = rationals(page, Base.WhitePoint) or colour_space.D65
        space = colour_space.from_gamma(None, (*white, *primaries), warn)
    tables, length = np.ravel(page.tags.valueof(Base.TransferFunction, ())), 1 << samples.bits
    if len(tables) in (length, 3 * length) and page.photometric != PHOTOMETRIC.PALETTE:
        curves = [colour_space.tabulated(each) for each in tables.reshape(-1, length).tolist()]
        space = space._replace(curve=colour_space.per_channel(curves))
    elif len(tables):
        warn("the TransferFunction is not applied")
    return samples if space == colour_space.SRGB else samples._replace(space=space)


def _palette(page: Any) -> NDArray[np.uint8]:
    """Return (entries, 3) colours. They should have 16 bits, but some writers give them 8."""
    entries = page.colormap.T
    return (entries >> 8 if entries.max() > 255 else entries).astype(np.uint8)


def _straight_palette(colours: NDArray[Any], alpha: NDArray[Any], warn: Warn) -> NDArray[Any]:
    """Undo associated alpha, unless the colours are too bright to have been multiplied by it."""
    if (colours.max(axis=2) - np.int16(1) > alpha)[alpha > 0].any():
        warn("the palette's colours do not fit its associated alpha, and are taken as they are")
        return colours
    return unmultiplied(colours, alpha, 255)


def _with_depth(page: Any, colours: NDArray[Any], warn: Warn) -> Samples:
    kind, bits = colours.dtype.kind, page.bitspersample
    if page.photometric == PHOTOMETRIC.CIELAB:  # a and b are signed, so they cannot be scaled
        if kind == "f" or bits % 8:
            raise FicError("the TIFF file has Lab samples of a kind that fic cannot read")
        return Samples((colours >> bits - 8).astype(np.uint8), bits=bits, is_lab=True)
    is_negative = page.photometric == PHOTOMETRIC.MINISWHITE
    if kind in "bu" and bits <= 8:
        return Samples(colours, bits=bits, white=_top(page), is_negative=is_negative)
    holes = _holes(page, colours)
    black, white = _range(page, colours if holes is None else colours[~holes], warn)
    return Samples(colours, None, bits, black, white, is_negative=is_negative, holes=holes)


def _top(page: Any) -> int:
    """Return the highest value of a page's integers, or 1 for floats."""
    kind = page.dtype.kind
    return 1 if kind == "f" else (1 << page.bitspersample - (kind == "i")) - 1


def _range(page: Any, values: NDArray[Any], warn: Warn) -> Range:
    """Return the values that stand for black and for white in a deep page."""
    usual, highest = usual_range(values, page.bitspersample), values.max(initial=0)
    for low_tag, high_tag in _RANGE_TAGS:
        low = float(np.min(page.tags.valueof(low_tag, 0)))
        high = float(np.max(page.tags.valueof(high_tag, usual.high if low else 0)))
        if values.dtype.kind == "f":  # for which the tags mostly give the extremes of the data
            low, high = min(low, 0), high if 1 < high < _LARGEST_FLOAT else low
        if -_LARGEST_FLOAT < low < high and high > 0 and not highest > high:
            if low > 0:
                warn(f"the {low_tag.name} of {low:g} is taken as black")
            return Range(low, high)
    return usual


def _opaque(page: Any, coverage: NDArray[Any]) -> float:
    """Return the alpha that stands for opaque, in a picture that may not fill its samples."""
    stated = int(np.ravel(page.tags.valueof(Base.MaxSampleValue, 0))[-1])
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
