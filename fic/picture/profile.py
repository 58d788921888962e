"""Changing a picture's colour space so that no ICC profile is left telling a lie."""

import io

from PIL import Image

from fic.limits import check_label_size
from fic.picture.notices import Warn

_SPACES = {"L": b"GRAY", "RGB": b"RGB ", "CMYK": b"CMYK", "LAB": b"Lab "}
_SPACE_FIELD = slice(16, 20)  # of an ICC header


def checked_profile(profile: object, mode: str, warn: Warn) -> bytes | None:
    """Return a picture's profile, unless it describes another colour space than `mode`."""
    if not isinstance(profile, bytes) or not profile:
        return None
    check_label_size(profile, "ICC profile")
    space = profile[_SPACE_FIELD]
    if space in _SPACES.values() and space != _SPACES[mode]:
        warn(f"the ICC profile is for {space.decode().strip()} pixels, not these, and is dropped")
        return None
    return profile


def to_srgb(image: Image.Image, profile: bytes | None, warn: Warn) -> Image.Image:
    """Convert to sRGB, which is what viewers assume of a picture that has no profile."""
    if profile is not None:
        from PIL import ImageCms

        try:
            source, srgb = io.BytesIO(profile), ImageCms.createProfile("sRGB")
            return ImageCms.buildTransform(source, srgb, image.mode, "RGB").apply(image)
        except ImageCms.PyCMSError:
            warn("the ICC profile is damaged, so the colours are converted without it")
    return image.convert("RGB")
