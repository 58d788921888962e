"""From a `Picture` to a Pillow image, or to the bytes of a picture file."""

import io
from collections.abc import Mapping
from typing import Any, NamedTuple

from PIL import Image

from fic.errors import FicError
from fic.files import cause
from fic.picture import Picture
from fic.picture.notices import Warn, issue_warning
from fic.picture.profile import to_srgb


class Format(NamedTuple):
    """A file format: Pillow's name for it, what it can hold, and how to lose least in it."""

    name: str
    modes: tuple[str, ...] = ("L", "RGB")
    holds_profile: bool = False
    settings: Mapping[str, Any] = {}


_EVERY_MODE = ("L", "LA", "RGB", "RGBA")
_JPEG = Format("JPEG", holds_profile=True, settings={"quality": 95, "subsampling": "4:4:4"})
_TIFF = Format("TIFF", _EVERY_MODE, True)
FORMATS = {
    ".png": Format("PNG", _EVERY_MODE, True, {"compress_level": 4}),  # 6 takes twice as long
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".tif": _TIFF,
    ".tiff": _TIFF,
    ".webp": Format("WEBP", ("RGB", "RGBA"), True, {"lossless": True, "exact": True, "method": 1}),
    ".avif": Format("AVIF", ("L", "RGB", "RGBA"), True, {"quality": 100, "subsampling": "4:4:4"}),
    ".jp2": Format("JPEG2000", _EVERY_MODE),
    ".bmp": Format("BMP"),
    ".gif": Format("GIF"),
    ".pnm": Format("PPM"),
    ".ppm": Format("PPM"),
    ".pgm": Format("PPM", ("L",)),
    ".tga": Format("TGA", _EVERY_MODE),
    ".qoi": Format("QOI", ("RGB", "RGBA")),
}


def find_format(suffix: str) -> Format:
    """Return the format that an extension such as ".png" stands for."""
    if suffix.lower() not in FORMATS:
        raise FicError(f"the extension must be one of {' '.join(FORMATS)}")
    return FORMATS[suffix.lower()]


def picture_bytes(picture: Picture, suffix: str, warn: Warn = issue_warning) -> bytes:
    """Return a file in the format of an extension, and warn of what that format cannot hold."""
    target = find_format(suffix)
    image = _fit(picture, target, suffix, warn)
    settings: dict[Any, Any] = {**image.info, **target.settings}
    stream = io.BytesIO()
    try:
        image.save(stream, target.name, **settings)
    except Exception as error:  # Pillow's writers raise many kinds, as on a side that is too long
        raise FicError(f"cannot write {target.name}: {cause(error)}") from error
    return stream.getvalue()


def _fit(picture: Picture, target: Format, suffix: str, warn: Warn) -> Image.Image:
    """Return the nearest image that the format can hold."""
    image = Image.fromarray(picture.pixels)
    alpha, profile = picture.alpha, picture.profile
    if alpha is not None and "RGBA" not in target.modes:
        warn(f"{suffix} cannot hold alpha, which is dropped")
        alpha = None
    mode = image.mode
    if mode + ("" if alpha is None else "A") not in target.modes:
        mode = "RGB" if mode == "L" else "L"
        if mode == "L":
            warn(f"{suffix} cannot hold colour, which is dropped")
    if profile is not None and (mode != image.mode or not target.holds_profile):
        warn(f"{suffix} cannot hold this ICC profile, so the picture is converted to sRGB")
        image, profile = to_srgb(image, profile, warn), None
    if image.mode != mode:
        image = image.convert(mode)
    if alpha is not None:
        image.putalpha(Image.fromarray(alpha))
    image.info = {} if profile is None else {"icc_profile": profile}
    return image
