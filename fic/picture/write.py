"""From a `Picture` to the bytes of a picture file."""

import io
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from PIL import ExifTags, Image, PngImagePlugin

from fic.errors import FicError
from fic.files import cause
from fic.limits import LABEL_LIMIT, check_size
from fic.picture import SQUARE_TOLERANCE, Metadata, Picture, exif, xmp
from fic.picture.formats import jpeg
from fic.picture.metadata import Dpi
from fic.picture.notices import DAMAGE, Warn, issue_warning
from fic.picture.profile import to_srgb


class Resolutions(NamedTuple):
    """The resolutions that a format can hold: the multiples of `step` up to `most`, in dpi."""

    step: float
    most: float


class Format(NamedTuple):
    """A file format: Pillow's name for it, what it can hold, and how to lose least in it."""

    name: str
    modes: tuple[str, ...] = ("L", "RGB")
    settings: Mapping[str, Any] = {}
    metadata_room: int = 0  # bytes, for EXIF and again for XMP. With any, it holds a profile too.
    resolutions: Resolutions | None = None
    longest_side: float = math.inf  # pixels

    def check_fit(self, width: int, height: int) -> None:
        if max(width, height) > self.longest_side:
            raise FicError(
                f"{width}×{height} is too large for {self.name}, which holds at most"
                f" {self.longest_side} pixels a side: write PNG or TIFF"
            )


class Output(NamedTuple):
    """An image that a format can hold as it is, and Pillow's settings for saving it."""

    image: Image.Image
    format_name: str
    settings: dict[str, Any]

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        try:
            self.image.save(stream, self.format_name, **self.settings)
        except DAMAGE as error:
            raise FicError(f"cannot write {self.format_name}: {cause(error)}") from error
        return stream.getvalue()


_EVERY_MODE = ("L", "LA", "RGB", "RGBA")
_PER_METRE = Resolutions(0.0254, 5e7)
_JPEG_SETTINGS = {"quality": 95, "subsampling": "4:4:4"}
_JPEG = Format(
    "JPEG", ("L", "RGB"), _JPEG_SETTINGS, jpeg.XMP_ROOM, Resolutions(1, 65_535), longest_side=65_500
)
_TIFF = Format("TIFF", _EVERY_MODE, {}, LABEL_LIMIT, Resolutions(1e-6, 4e9))
_PNG_SETTINGS = {"compress_level": 4}  # 6 takes twice as long
_WEBP_SETTINGS = {"lossless": True, "exact": True, "method": 1}
_AVIF_SETTINGS = {"quality": 100, "subsampling": "4:4:4"}
_AVIF_SIDE = 32_768  # the format allows twice this, but libavif opens no such file
FORMATS = {
    ".png": Format("PNG", _EVERY_MODE, _PNG_SETTINGS, LABEL_LIMIT, _PER_METRE),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".tif": _TIFF,
    ".tiff": _TIFF,
    ".webp": Format("WEBP", ("RGB", "RGBA"), _WEBP_SETTINGS, LABEL_LIMIT, longest_side=16_383),
    ".avif": Format("AVIF", ("L", "RGB", "RGBA"), _AVIF_SETTINGS, LABEL_LIMIT, None, _AVIF_SIDE),
    ".jp2": Format("JPEG2000", _EVERY_MODE),
    ".bmp": Format("BMP", resolutions=_PER_METRE),
    ".gif": Format("GIF", longest_side=65_535),
    ".pnm": Format("PPM"),
    ".ppm": Format("PPM"),
    ".pgm": Format("PPM", ("L",)),
    ".tga": Format("TGA", _EVERY_MODE, longest_side=65_535),
    ".qoi": Format("QOI", ("RGB", "RGBA"), {"colorspace": "sRGB"}),
}


def find_format(suffix: str) -> Format:
    """Return the format that an extension such as ".png" stands for."""
    if suffix.lower() not in FORMATS:
        raise FicError(f"the extension must be one of {' '.join(FORMATS)}")
    return FORMATS[suffix.lower()]


def picture_bytes(picture: Picture, suffix: str, warn: Warn = issue_warning) -> bytes:
    """Return a file in the format of an extension, and warn of what that format cannot hold."""
    return prepare_output(picture, suffix, warn).to_bytes()


def prepare_output(picture: Picture, suffix: str, warn: Warn) -> Output:
    """Do all of `picture_bytes` but the saving, before which a caller may let the picture go."""
    target, metadata = find_format(suffix), picture.metadata

    def cannot_hold(message: str) -> None:
        warn(f"{suffix} cannot hold {message}")

    image, profile = _fit(picture, target, cannot_hold, warn)
    settings = {**target.settings, **_metadata_settings(metadata, target, cannot_hold)}
    if metadata.dpi and _holds_resolution(target, metadata.dpi):
        settings["dpi"] = metadata.dpi
    elif metadata.pixel_aspect != 1:
        image = _with_square_pixels(image, metadata.pixel_aspect)
        cannot_hold(f"pixels of this shape, so they are resampled to {image.width}×{image.height}")
    target.check_fit(*image.size)
    if profile is not None:
        settings["icc_profile"] = profile
    if target.name == "AVIF" and picture.pixels.ndim == 2:
        settings["subsampling"] = "4:0:0"
    image.info = {}
    return Output(image, target.name, settings)


def _fit(
    picture: Picture, target: Format, cannot_hold: Warn, warn: Warn
) -> tuple[Image.Image, bytes | None]:
    """Return the nearest image that the format can hold, and its profile."""
    image, profile = Image.fromarray(picture.pixels), picture.profile
    keeps_alpha = picture.alpha is not None and "RGBA" in target.modes
    mode = image.mode
    if mode + "A" * keeps_alpha not in target.modes:
        mode = "RGB" if mode == "L" else "L"
        if mode == "L":
            cannot_hold("colour, which is dropped")
    if profile is not None and (mode != image.mode or not target.metadata_room):
        cannot_hold("this ICC profile, so the picture is converted to sRGB")
        image, profile = to_srgb(image, profile, warn), None
    if image.mode != mode:
        image = image.convert(mode)
    if picture.alpha is not None and keeps_alpha:
        image.putalpha(Image.fromarray(picture.alpha))
    elif picture.alpha is not None:
        cannot_hold("alpha, so the picture is laid on white")
        image.paste("white", mask=Image.fromarray(~picture.alpha))
    return image, profile


def _metadata_settings(metadata: Metadata, target: Format, cannot_hold: Warn) -> dict[str, Any]:
    """Return EXIF and XMP in the form that Pillow's writer of this format takes."""
    settings: dict[str, Any] = {}
    tags, packet, room = metadata.exif, metadata.xmp, target.metadata_room
    if target.name == "JPEG" and len(packet) > room and (parts := xmp.split(packet, room)):
        packet, settings["extra"] = b"", jpeg.xmp_segments(*parts)
    for name, content in ("EXIF", tags), ("XMP", packet):
        if len(content) > room:
            cannot_hold(f"{'so much ' * bool(room)}{name}, which is dropped")
    if 0 < len(tags) <= room:
        try:
            settings |= _exif_settings(tags, target)
        except DAMAGE:
            cannot_hold("this damaged EXIF, which is dropped")
    if 0 < len(packet) <= room:
        if target.name == "PNG":
            settings["pnginfo"] = chunks = PngImagePlugin.PngInfo()
            chunks.add(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + packet)
        elif target.name == "TIFF":
            settings.setdefault("tiffinfo", {})[ExifTags.Base.XMLPacket] = packet
        else:
            settings["xmp"] = packet
    return settings


def _exif_settings(tags: bytes, target: Format) -> dict[str, Any]:
    if target.name == "TIFF":
        chosen = exif.descriptive_tags(exif.parse(tags))
        exif.from_tags(chosen)  # to fail here, and not while the picture is saved
        return {"tiffinfo": chosen}
    if target.name == "AVIF":
        exif.parse(tags).tobytes()  # as Pillow may have to, when it opens the file
        # Pillow would take the orientation out itself, and spoil the rest in writing it anew.
        tags = exif.without_orientation(tags)
    return {"exif": exif.PREFIX + tags}


def _holds_resolution(target: Format, dpi: Dpi) -> bool:
    """Whether the format has this resolution, near enough to keep the pixels' shape."""
    if target.resolutions is None or max(dpi) > target.resolutions.most:
        return False
    across, down = (round(each / target.resolutions.step) for each in dpi)
    return (
        min(across, down) > 0 and abs(across * dpi[1] / (down * dpi[0]) - 1) < 2 * SQUARE_TOLERANCE
    )


def _with_square_pixels(image: Image.Image, aspect: float) -> Image.Image:
    """Stretch the side on which the pixels are longer, so that no detail is lost."""
    size = round(image.width * max(aspect, 1)), round(image.height / min(aspect, 1))
    check_size(*size)
    return image.resize(size, Image.Resampling.LANCZOS)
