"""How much a picture or a file may ask fic to allocate."""

import os

from fic.errors import FicError

PIXEL_LIMIT_VARIABLE = "FIC_MAX_PIXELS"
DEFAULT_PIXEL_LIMIT = 1 << 28
PROFILE_LIMIT = 1 << 24  # bytes of an unpacked ICC profile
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


def check_profile_size(profile: bytes) -> None:
    """Refuse an unpacked ICC profile that is past its limit."""
    if len(profile) > PROFILE_LIMIT:
        raise FicError(f"the ICC profile is past the limit of {PROFILE_LIMIT} bytes")
