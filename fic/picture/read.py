"""From a path, a Pillow image or an array to the `Picture` that a viewer would show."""

import os
import re
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, UnidentifiedImageError

from fic.errors import FicError
from fic.files import cause, naming
from fic.limits import PIXEL_LIMIT_VARIABLE, check_size, pixel_limit
from fic.picture import Picture, Pixels
from fic.picture.depth import scale_to_bytes
from fic.picture.notices import Warn, issue_warning
from fic.picture.profile import checked_profile, to_srgb

ImageLike = str | os.PathLike[str] | Image.Image | NDArray[Any]

#: By EXIF orientation: whether to transpose, and then the step down the rows and along them.
_ORIENTATIONS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}
#: Pillow stretches these PNG samples to 0..255, and leaves their colour key as it was.
_KEY_FACTORS = {"L;2": 85, "L;4": 17}
_FLOAT_SLACK = 0.5 / 255  # filters overshoot 0 and 1 by a rounding error


def load(image: ImageLike, gray: bool = False) -> Picture:
    """Read a picture, in gray if asked. Errors and warnings about a path start with its name."""
    if isinstance(image, str | os.PathLike):
        name = os.fspath(image)
        with naming(name), Path(name).open("rb") as stream:
            return load_stream(stream, gray, lambda message: issue_warning(f"{name}: {message}"))
    if isinstance(image, Image.Image):
        check_size(*image.size)
        picture = _from_image(image, issue_warning)
    elif isinstance(image, np.ndarray):
        picture = _from_array(np.asarray(image))
    else:
        kind = type(image).__name__
        raise FicError(f"a picture is a path, a Pillow image or a NumPy array, not {kind}")
    return _finish(picture, gray, issue_warning)


def load_stream(stream: IO[bytes], gray: bool, warn: Warn) -> Picture:
    """Read a picture file of any format that Pillow knows, whatever its name."""
    return _finish(_from_image(open_image(stream), warn), gray, warn)


def open_image(stream: IO[bytes]) -> Image.Image:
    """Read a file's header only, and refuse what is no picture or is past the pixel limit."""
    try:
        image = Image.open(stream)
    except Exception as error:
        raise _unreadable(error) from error
    check_size(*image.size)
    return image


def to_gray(picture: Picture, warn: Warn) -> Picture:
    """Return the picture in gray. A colour profile is applied, since it cannot be kept."""
    if picture.pixels.ndim == 2:
        return picture
    image = to_srgb(Image.fromarray(picture.pixels), picture.profile, warn)
    return Picture(np.array(image.convert("L")), picture.alpha)


def _finish(picture: Picture, gray: bool, warn: Warn) -> Picture:
    """Give every array one layout, as numba would compile the kernels again for each other one."""
    pixels, alpha, profile, _ = to_gray(picture, warn) if gray else picture
    alpha = None if alpha is None else np.require(alpha, requirements=["C", "W"])
    return Picture(np.require(pixels, requirements=["C", "W"]), alpha, profile)


def _from_array(array: NDArray[Any]) -> Picture:
    if array.ndim != 2 and not (array.ndim == 3 and 1 <= array.shape[2] <= 4):
        raise FicError(f"an array must have shape (H, W) or (H, W, 1 to 4), not {array.shape}")
    check_size(array.shape[1], array.shape[0])
    samples = np.atleast_3d(_array_bytes(array))
    channels = samples.shape[2]
    pixels = samples[..., 0] if channels < 3 else samples[..., :3]
    return Picture(pixels, samples[..., -1] if channels in (2, 4) else None)


def _array_bytes(array: NDArray[Any]) -> Pixels:
    if array.dtype == np.uint8:
        return array
    if array.dtype == np.bool_:
        return array * np.uint8(255)
    if array.dtype.kind == "u" and array.itemsize == 2:
        return scale_to_bytes(array, 65535, issue_warning)
    if array.dtype.kind != "f":
        raise FicError(f"an array must hold uint8, uint16, bool or floats, not {array.dtype}")
    low, high = array.min(), array.max()
    if not -_FLOAT_SLACK <= low <= high <= 1 + _FLOAT_SLACK:
        raise FicError(f"a float array must lie in 0–1, not {low:g} to {high:g}")
    return scale_to_bytes(array, 1, issue_warning)


def _from_image(image: Image.Image, warn: Warn) -> Picture:
    try:
        layout = _stored_layout(image)
        low_bytes = _low_bytes(image) if layout == "RGB;16B" else None
        image.load()
    except Exception as error:
        raise _unreadable(error) from error
    alpha = _alpha(image, layout, low_bytes)
    pixels, profile = _colours(image, layout, warn)
    transpose, down, along = _ORIENTATIONS.get(_orientation(image, warn), (False, 1, 1))
    if _has_more_frames(image):
        warn("only the first of several frames is taken")

    def upright(plane: Pixels) -> Pixels:
        return (plane.swapaxes(0, 1) if transpose else plane)[::down, ::along]

    return Picture(upright(pixels), None if alpha is None else upright(alpha), profile)


def _unreadable(error: Exception) -> FicError:
    """Explain an exception from Pillow, whose readers raise every kind on a damaged file."""
    if isinstance(error, UnidentifiedImageError):
        return FicError("not a picture in a known format, or its header is damaged")
    if isinstance(error, Image.DecompressionBombError):
        limit, setting = min(
            (pixel_limit(), PIXEL_LIMIT_VARIABLE),
            (2 * (Image.MAX_IMAGE_PIXELS or 0), "PIL.Image.MAX_IMAGE_PIXELS"),
        )
        return FicError(f"past the limit of {limit} pixels (set {setting} to raise it)")
    return FicError(f"cannot read the picture: {cause(error)}")


def _stored_layout(image: Image.Image) -> str:
    """Return Pillow's name for how the file holds its samples, which it forgets on loading."""
    tiles = getattr(image, "tile", None)
    if not tiles:
        return ""
    decoder, _, _, arguments = tiles[0]
    if decoder in ("ppm", "ppm_plain") and image.mode == "RGB" and arguments[-1] > 255:
        return "RGB;16N"
    return str(arguments[0] if isinstance(arguments, tuple) and arguments else arguments)


def _low_bytes(image: Any) -> Pixels | None:
    """Read the bytes that Pillow drops from 16-bit RGB, if a colour key needs them."""
    if "transparency" not in image.info:
        return None
    twin = Image.open(image.fp)
    twin.tile = [tile._replace(args="RGB;16L") for tile in twin.tile]
    return np.asarray(twin)


def _alpha(image: Image.Image, layout: str, low_bytes: Pixels | None) -> Pixels | None:
    if not image.has_transparency_data:
        return None
    if image.mode in ("P", "PA"):
        return np.asarray(image.convert("RGBA").getchannel("A"))
    if image.mode in ("LA", "La", "RGBA", "RGBa"):
        return np.asarray(image.getchannel(image.mode[-1]))
    samples = np.atleast_3d(np.asarray(image))
    key = np.asarray(image.info["transparency"])
    if key.dtype.kind != "i" or key.size != samples.shape[2]:
        return None  # left over from a mode that the caller has since converted
    if image.mode == "1":
        key = key != 0
    elif low_bytes is not None:
        samples = samples.astype(np.uint16) << 8 | low_bytes
    elif samples.itemsize == 1 and key.max() > 255:
        key = key >> 8  # the caller has loaded a 16-bit file, and only the high bytes are left
    elif layout in _KEY_FACTORS:
        key = key * _KEY_FACTORS[layout]
    return (samples != key).any(axis=2) * np.uint8(255)


def _colours(image: Image.Image, layout: str, warn: Warn) -> tuple[Pixels, bytes | None]:
    """Return gray or RGB pixels, and the profile that describes them."""
    profile = image.info.get("icc_profile")
    if image.mode[0] in "IF":
        samples = np.asarray(image)
        pixels = scale_to_bytes(samples, _white(image, layout, samples), warn)
        return pixels, checked_profile(profile, "L", warn)
    if re.search(";16[BLN]", layout):
        warn("16-bit samples are scaled to 8 bits")
    if image.mode in ("CMYK", "LAB"):
        return np.asarray(to_srgb(image, checked_profile(profile, image.mode, warn), warn)), None
    mode = "L" if image.mode in ("1", "L", "LA", "La") or layout == "LA;16B" else "RGB"
    if image.mode in ("P", "La", "RGBa"):  # these convert properly only by way of plain alpha
        image = image.convert("LA" if image.mode == "La" else "RGBA")
    pixels = np.asarray(image if image.mode == mode else image.convert(mode))
    return pixels, checked_profile(profile, mode, warn)


def _white(image: Image.Image, layout: str, samples: NDArray[Any]) -> int:
    """Return the sample value that stands for white in a deep gray picture."""
    if image.mode == "F":
        return 1
    if layout == "I;12":
        return 4095
    # Mode I has no set range. Pillow fills it from 8-bit pictures, and from 16-bit PGM files.
    return 255 if image.mode == "I" and image.format != "PPM" and samples.max() < 256 else 65535


def _orientation(image: Image.Image, warn: Warn) -> int:
    try:
        return int(image.getexif().get(ExifTags.Base.Orientation, 1))
    except Exception:
        warn("the EXIF data is damaged, so the picture is taken as upright")
        return 1


def _has_more_frames(image: Image.Image) -> bool:
    try:
        return image.tell() == 0 and getattr(image, "is_animated", False)
    except Exception:  # there is a second frame, and it is damaged
        return True
