"""From a Pillow image to the `Picture` that a viewer would show."""

import re
from collections.abc import Mapping
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, UnidentifiedImageError

from fic.errors import FicError
from fic.files import cause
from fic.limits import PIXEL_LIMIT_VARIABLE, check_size, pixel_limit
from fic.picture import Metadata, Picture, Pixels, colour_space
from fic.picture.arrays import pixels_in_mode
from fic.picture.depth import scale_to_bytes, usual_white
from fic.picture.metadata import dpi_of_density, metadata_of_image, plain_metadata
from fic.picture.notices import Warn
from fic.picture.profile import checked_profile, is_gray_profile, to_srgb
from fic.picture.tags import Tags, read_tags

#: For each layout of a 16-bit PNG in colour or with alpha: the one that gives the bytes that
#: Pillow drops, and the channels in which they then are.
_LOW_BYTES: dict[str, tuple[str, Any]] = {
    "RGB;16B": ("RGB;16L", slice(3)),
    "RGBA;16B": ("RGBA;16L", slice(3)),
    "LA;16B": ("RGBA", 1),
}
_SIXTEEN_BITS = "16-bit samples are scaled to 8 bits"


class Stored(NamedTuple):
    """A picture as its file has it, and the EXIF orientation that is still to be applied."""

    picture: Picture
    orientation: object = 1


def open_image(stream: IO[bytes]) -> Image.Image:
    """Read a file's header only, and refuse what is no picture or is past the pixel limit."""
    try:
        image = Image.open(stream)
    except Exception as error:
        raise unreadable(error) from error
    check_size(*image.size)
    return image


def unreadable(error: Exception) -> FicError:
    """Explain an exception from Pillow or tifffile, which raise every kind on a damaged file."""
    if isinstance(error, FicError):
        return FicError(str(error))
    if isinstance(error, UnidentifiedImageError):
        return FicError("not a picture in a known format, or its header is damaged")
    if isinstance(error, Image.DecompressionBombError):
        limit, setting = min(
            (pixel_limit(), PIXEL_LIMIT_VARIABLE),
            (2 * (Image.MAX_IMAGE_PIXELS or 0), "PIL.Image.MAX_IMAGE_PIXELS"),
        )
        return FicError(f"past the limit of {limit} pixels (set {setting} to raise it)")
    if isinstance(error, TypeError | AttributeError) or str(error).startswith("decoder error"):
        return FicError("cannot read the picture: the file is damaged")
    return FicError(f"cannot read the picture: {cause(error)}")


def from_image(
    image: Image.Image, stream: IO[bytes] | None, overrides: Mapping[str, Any], warn: Warn
) -> Stored:
    """Read an image's current frame. `stream` is its file, and `overrides` go over its `info`."""
    tags = read_tags(stream, image.format)
    info: dict[Any, Any] = image.info | dict(overrides)
    space = _tagged_space(info, tags, warn)
    is_converted = space != colour_space.SRGB and image.mode not in ("CMYK", "LAB", "I", "F")
    try:
        layout, low_bytes = _stored_layout(image), None
        is_deep = image.format == "PNG" and layout in _LOW_BYTES and image.tell() == 0
        if stream and is_deep and ("transparency" in info or (space and is_converted)):
            low_bytes = _low_bytes(stream, layout)  # now, as loading may close the file
        image.load()
    except Exception as error:
        raise unreadable(error) from error
    metadata, orientation = _metadata(image, warn)
    metadata = metadata._replace(dpi=metadata.dpi or dpi_of_density(tags.density))

    alpha = _alpha(image, tags, low_bytes)
    if space and is_converted:
        samples = _whole_samples(image, layout, low_bytes, warn)
        pixels, profile = colour_space.convert_to_srgb(samples, alpha, space, warn), None
    else:
        profile = info.get("icc_profile") if space is None else None
        pixels, profile = _colours(image, layout, profile, warn)
    return Stored(Picture(pixels, alpha, profile, metadata), orientation)


def _stored_layout(image: Image.Image) -> str:
    """Return Pillow's name for how the file holds its samples, which it forgets on loading."""
    tiles = getattr(image, "tile", None)
    if not tiles:
        return ""
    decoder, _, _, arguments = tiles[0]
    if decoder in ("ppm", "ppm_plain") and image.mode == "RGB" and arguments[-1] > 255:
        return "RGB;16N"
    return str(arguments[0] if isinstance(arguments, tuple) and arguments else arguments)


def _metadata(image: Image.Image, warn: Warn) -> tuple[Metadata, object]:
    try:
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    except Exception:
        warn("the EXIF data is damaged, so the picture is taken as upright")
        return plain_metadata(image), 1
    try:
        return metadata_of_image(image), orientation
    except Exception:
        warn("the EXIF data is damaged, and is dropped")
        return plain_metadata(image), orientation


def _tagged_space(
    info: Mapping[Any, Any], tags: Tags, warn: Warn
) -> colour_space.ColourSpace | None:
    """Return the colour space by the tags, in PNG's order of rank, or None if a profile rules."""
    profile = info.get("icc_profile")
    if tags.code_points and not (profile and tags.yields_to_profile):
        space = colour_space.from_code_points(*tags.code_points, warn)
        return None if profile and colour_space.profile_agrees(profile, space) else space
    if profile or "srgb" in info:
        return None
    return colour_space.from_gamma(info.get("gamma"), info.get("chromaticity"), warn)


def _low_bytes(stream: IO[bytes], layout: str) -> Pixels:
    """Read the bytes that Pillow drops from the colours of a 16-bit PNG."""
    other_layout, channels = _LOW_BYTES[layout]
    twin: Any = Image.open(stream)
    twin.tile = [tile._replace(args=other_layout) for tile in twin.tile]
    return np.asarray(twin)[..., channels]


def _alpha(image: Image.Image, tags: Tags, low_bytes: Pixels | None) -> Pixels | None:
    if not image.has_transparency_data:
        return None
    if image.mode in ("P", "PA"):
        return pixels_in_mode(image.convert("RGBA").getchannel("A"), "L")
    if image.mode in ("LA", "La", "RGBA", "RGBa"):
        return pixels_in_mode(image.getchannel(image.mode[-1]), "L")
    samples = np.atleast_3d(np.asarray(image))
    key = np.asarray(image.info["transparency"])
    if key.dtype.kind != "i" or key.size != samples.shape[2]:
        return None  # left over from a mode that the caller has since converted
    if image.mode == "1":
        key = key != 0
    elif low_bytes is not None:
        samples = samples.astype(np.uint16) << 8 | low_bytes
    elif samples.itemsize == 1 and key.max() > 255:
        key = key >> 8  # the caller has changed a 16-bit picture, and only the high bytes are left
    elif tags.gray_bits in (2, 4) and key < 1 << tags.gray_bits:
        key = key * (255 // ((1 << tags.gray_bits) - 1))  # Pillow stretches the samples alone
    return (samples != key).any(axis=2) * np.uint8(255)


def _plain_mode(image: Image.Image, layout: str) -> str:
    return "L" if image.mode in ("1", "L", "LA", "La") or layout == "LA;16B" else "RGB"


def _whole_samples(
    image: Image.Image, layout: str, low_bytes: Pixels | None, warn: Warn
) -> NDArray[Any]:
    """Return gray or RGB samples, in 16 bits if the file has them."""
    if image.mode.startswith("I;16"):
        warn(_SIXTEEN_BITS)
        return np.asarray(image)
    pixels = pixels_in_mode(image, _plain_mode(image, layout))
    if low_bytes is None:
        return pixels
    warn(_SIXTEEN_BITS)
    return pixels.astype(np.uint16) << 8 | low_bytes


def _colours(
    image: Image.Image, layout: str, profile: object, warn: Warn
) -> tuple[Pixels, bytes | None]:
    """Return gray or RGB pixels, and the profile that describes them."""
    if image.mode[0] in "IF":
        samples = np.asarray(image)
        pixels = scale_to_bytes(samples, _white(image, samples), warn)
        return pixels, checked_profile(profile, "L", warn)
    if re.search(";16[BLN]", layout):
        warn(_SIXTEEN_BITS)
    if image.mode in ("CMYK", "LAB"):
        converted = to_srgb(image, checked_profile(profile, image.mode, warn), warn)
        return pixels_in_mode(converted, "RGB"), None
    pixels = pixels_in_mode(image, _plain_mode(image, layout))
    if pixels.ndim == 3 and is_gray_profile(profile) and (pixels == pixels[..., :1]).all():
        pixels = pixels[..., 0]  # Pillow opens some gray files as RGB
    return pixels, checked_profile(profile, "L" if pixels.ndim == 2 else "RGB", warn)


def _white(image: Image.Image, samples: NDArray[Any]) -> int:
    """Return the sample value that stands for white in a deep gray picture."""
    if image.mode == "F":
        return 1
    # Mode I has no set range. Pillow fills it from 8-bit pictures, and from 16-bit PGM files.
    return usual_white(samples) if image.mode == "I" and image.format != "PPM" else 65535
