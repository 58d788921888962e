"""How much a picture or a file may ask fic to allocate."""

import os

from fic.errors import FicError

PIXEL_LIMIT_VARIABLE = "FIC_MAX_PIXELS"
DEFAULT_PIXEL_LIMIT = 1 << 28
LABEL_LIMIT = 1 << 24  # bytes of an unpacked ICC profile, and likewise of EXIF and of XMP
MOST_FITTED_MAPS = 16  # the time of `fic.ifs.fit` grows faster than the count
#: Planes are stored in whole tiles, so a thin picture takes the memory of one this thick.
THINNEST_SIDE = 64


def pixel_limit() -> int:
    """Return the most pixels that one picture may have."""
    text = os.environ.get(PIXEL_LIMIT_VARIABLE, "").strip()
    if not text:
        return DEFAULT_PIXEL_LIMIT
    if not text.isdecimal() or int(text) < 1:
        raise FicError(f"{PIXEL_LIMIT_VARIABLE} must be a positive whole number, not {text!r}")
    return int(text)


def check_size(width: int, height: int) -> None:
    """Refuse a picture that is empty or past the pixel limit."""
    if width < 1 or height < 1:
        raise FicError(f"the picture is empty ({width}×{height})")
    limit = pixel_limit()
    advice = f"(set {PIXEL_LIMIT_VARIABLE} to raise it)"
    if width * height > limit:
        raise FicError(f"{width}×{height} is past the limit of {limit} pixels {advice}")
    longest = max(limit, DEFAULT_PIXEL_LIMIT) // THINNEST_SIDE
    if max(width, height) > longest:
        raise FicError(f"{width}×{height} is past the limit of {longest} pixels a side {advice}")


def check_label_size(content: bytes, name: str) -> None:
    """Refuse an unpacked ICC profile, EXIF or XMP that is past the limit."""
    if len(content) > LABEL_LIMIT:
        raise FicError(f"the {name} is past the limit of {LABEL_LIMIT} bytes")
