"""Checking and applying ICC profiles. A profile that is kept always describes its pixels."""

import io

import numpy as np
from PIL import Image

from fic.errors import FicError
from fic.limits import check_label_size
from fic.picture import Picture
from fic.picture.colour_space import ColourSpace, srgb_light, srgb_signal
from fic.picture.notices import Warn
from fic.picture.samples import pixels_in_mode

_SPACES = {"L": b"GRAY", "RGB": b"RGB ", "CMYK": b"CMYK", "LAB": b"Lab "}
_SPACE_FIELD = slice(16, 20)  # of an ICC header
_SLACK = 4  # levels by which two descriptions of one colour space may differ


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
    return picture._replace(pixels=pixels_in_mode(image, "L")[..., 0], profile=None)


def profile_agrees(profile: bytes, space: ColourSpace) -> bool:
    """Whether a profile shows colours as a space does."""
    if space.hdr_name:
        return False
    probe = np.indices((4, 4, 4), np.uint8).reshape(3, 8, 8).transpose(1, 2, 0) * np.uint8(85)
    probe = probe // 2 + 64  # clear of the gamut's edge, where small differences grow
    probe = probe[..., :1] if is_gray_profile(profile) else probe
    try:
        shown = np.asarray(to_srgb(Image.fromarray(probe.squeeze()), profile, lambda _: None))
    except FicError:  # no littlecms
        return False
    meant = 255 * srgb_signal(srgb_light(probe / 255, space))
    return bool(np.percentile(abs(shown - meant), 95) <= _SLACK)
