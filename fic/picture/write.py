"""From a `Picture` to the bytes of a picture file."""

import io
from collections.abc import Mapping
from typing import Any, NamedTuple

from PIL import ExifTags, Image, PngImagePlugin

from fic.errors import FicError
from fic.files import cause
from fic.limits import LABEL_LIMIT, check_size
from fic.picture import SQUARE_TOLERANCE, Metadata, Picture
from fic.picture.metadata import EXIF_PREFIX, Dpi, descriptive_exif, parse_exif
from fic.picture.notices import Warn, issue_warning
from fic.picture.profile import to_srgb


class Resolutions(NamedTuple):
    """The resolutions that a format can hold: the multiples of `step` up to `most`, in dpi."""

    step: float
    most: float


class Format(NamedTuple):
    """A file format: Pillow's name for it, what it can hold, and how to lose least in it."""

    name: str
    modes: tuple[str, ...] = ("L", "RGB")
    holds_profile: bool = False
    settings: Mapping[str, Any] = {}
    metadata_room: int = 0  # bytes, for EXIF and again for XMP
    resolutions: Resolutions | None = None


class Output(NamedTuple):
    """An image that a format can hold as it is, and Pillow's settings for saving it."""

    image: Image.Image
    format_name: str
    settings: dict[str, Any]

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        try:
            self.image.save(stream, self.format_name, **self.settings)
        except Exception as error:  # Pillow's writers raise many kinds, as on too long a side
            raise FicError(f"cannot write {self.format_name}: {cause(error)}") from error
        return stream.getvalue()


_EVERY_MODE = ("L", "LA", "RGB", "RGBA")
_PER_METRE = Resolutions(0.0254, 5e7)
_JPEG_SETTINGS = {"quality": 95, "subsampling": "4:4:4"}
_JPEG = Format("JPEG", ("L", "RGB"), True, _JPEG_SETTINGS, 65_504, Resolutions(1, 65_535))
_TIFF = Format("TIFF", _EVERY_MODE, True, {}, LABEL_LIMIT, Resolutions(1e-6, 4e9))
_PNG_SETTINGS = {"compress_level": 4}  # 6 takes twice as long
_WEBP_SETTINGS = {"lossless": True, "exact": True, "method": 1}
_AVIF_SETTINGS = {"quality": 100, "subsampling": "4:4:4"}
FORMATS = {
    ".png": Format("PNG", _EVERY_MODE, True, _PNG_SETTINGS, LABEL_LIMIT, _PER_METRE),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".tif": _TIFF,
    ".tiff": _TIFF,
    ".webp": Format("WEBP", ("RGB", "RGBA"), True, _WEBP_SETTINGS, LABEL_LIMIT),
    ".avif": Format("AVIF", ("L", "RGB", "RGBA"), True, _AVIF_SETTINGS, LABEL_LIMIT),
    ".jp2": Format("JPEG2000", _EVERY_MODE),
    ".bmp": Format("BMP", resolutions=_PER_METRE),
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
    if profile is not None and (mode != image.mode or not target.holds_profile):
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
    for name, content in ("exif", metadata.exif), ("xmp", metadata.xmp):
        if len(content) > target.metadata_room:
            cannot_hold(
                f"{'so much ' * bool(target.metadata_room)}{name.upper()}, which is dropped"
            )
        elif content:
            settings[name] = EXIF_PREFIX + content if name == "exif" else content
    if target.name == "PNG" and "xmp" in settings:
        settings["pnginfo"] = chunks = PngImagePlugin.PngInfo()
        chunks.add(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + settings.pop("xmp"))
    if target.name == "AVIF" and "exif" in settings:
        try:
            parse_exif(metadata.exif).tobytes()  # as Pillow's writer will
        except Exception:
            cannot_hold("this damaged EXIF, which is dropped")
            del settings["exif"]
    if target.name == "TIFF" and settings:
        try:
            tags = parse_exif(descriptive_exif(parse_exif(metadata.exif)).tobytes())
        except Exception:
            cannot_hold("this damaged EXIF, which is dropped")
            tags = Image.Exif()
        if metadata.xmp:
            tags[ExifTags.Base.XMLPacket] = metadata.xmp
        settings = {"exif": tags}
    return settings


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
