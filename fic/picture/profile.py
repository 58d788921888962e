"""Changing a picture's colour space so that no ICC profile is left telling a lie."""

import io

from PIL import Image

from fic.errors import FicError
from fic.limits import check_label_size
from fic.picture import Picture
from fic.picture.arrays import pixels_in_mode
from fic.picture.notices import Warn

_SPACES = {"L": b"GRAY", "RGB": b"RGB ", "CMYK": b"CMYK", "LAB": b"Lab "}
_SPACE_FIELD = slice(16, 20)  # of an ICC header


def is_gray_profile(profile: object) -> bool:
    return isinstance(profile, bytes) and profile[_SPACE_FIELD] == _SPACES["L"]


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
    if profile is not None or image.mode == "LAB":
        try:
            from PIL import ImageCms

            srgb = ImageCms.createProfile("sRGB")
        except ImportError as error:
            raise FicError(
                "converting these colours needs littlecms, which this Pillow was built without"
            ) from error
    if profile is not None:
        try:
            transform = ImageCms.buildTransform(io.BytesIO(profile), srgb, image.mode, "RGB")
            return transform.apply(image)
        except ImageCms.PyCMSError:
            warn("the ICC profile is damaged, so the colours are converted without it")
    return image if image.mode == "RGB" else image.convert("RGB")


def to_gray(picture: Picture, warn: Warn) -> Picture:
    """Return the picture in gray. A colour profile is applied, since it cannot be kept."""
    if picture.pixels.ndim == 2:
        return picture
    image = to_srgb(Image.fromarray(picture.pixels), picture.profile, warn)
    return picture._replace(pixels=pixels_in_mode(image, "L"), profile=None)
