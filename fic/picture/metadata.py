"""Finding a picture's EXIF, XMP and resolution, in whatever form its format keeps them."""

import contextlib
from collections.abc import Mapping
from typing import Any

from PIL import Image
from PIL.ExifTags import IFD, Base

from fic.picture import Metadata

EXIF_PREFIX = b"Exif\0\0"
_TIFF_HEADERS = b"II*\0", b"MM\0*"
#: The tags of a TIFF's own directory that describe the picture, and not how it is stored.
_DESCRIPTIVE_TAGS = (
    *(Base.DocumentName, Base.ImageDescription, Base.Make, Base.Model, Base.PageName),
    *(Base.Software, Base.DateTime, Base.Artist, Base.HostComputer, Base.Copyright),
    *(Base.Rating, Base.RatingPercent, Base.DateTimeOriginal),
    *(Base.XPTitle, Base.XPComment, Base.XPAuthor, Base.XPKeywords, Base.XPSubject),
)
_UNITS_AN_INCH = {2: 1, 3: 2.54}  # by TIFF's ResolutionUnit
_USUAL_DPI = 72
_LEAST_DPI, _MOST_DPI = 1e-3, 4e9

Dpi = tuple[float, float]


def checked_dpi(pair: Any, units_an_inch: float = 1) -> Dpi | None:
    """Return a pair of resolutions in dpi, or None if it is no such pair."""
    try:
        across, down = (float(each) * units_an_inch for each in pair)
    except (TypeError, ValueError, ArithmeticError):
        return None
    return (across, down) if all(_LEAST_DPI <= v <= _MOST_DPI for v in (across, down)) else None


def dpi_of_density(pair: Any) -> Dpi | None:
    """Turn counts of pixels in an unknown length into a resolution, unless they are square."""
    density = checked_dpi(pair)
    if density is None or Metadata(dpi=density).pixel_aspect == 1:
        return None
    return checked_dpi(density, _USUAL_DPI / min(density))


def dpi_of_tags(tags: Mapping[int, Any]) -> Dpi | None:
    """Return the resolution in a TIFF directory, or in EXIF."""
    pair = tags.get(Base.XResolution), tags.get(Base.YResolution)
    unit = _UNITS_AN_INCH.get(tags.get(Base.ResolutionUnit, 2))
    return checked_dpi(pair, unit) if unit else dpi_of_density(pair)


def exif_bytes(exif: object) -> bytes:
    """Return EXIF, given in any of Pillow's forms, as a TIFF structure. It is empty if not EXIF."""
    if isinstance(exif, Image.Exif):
        content = exif.tobytes()
        exif = content if any(content[len(EXIF_PREFIX) + 8 :]) else b""  # no tags
    content = bytes(exif) if isinstance(exif, bytes | bytearray) else b""
    content = content.removeprefix(EXIF_PREFIX).removeprefix(EXIF_PREFIX)
    return content if content.startswith(_TIFF_HEADERS) else b""


def xmp_bytes(xmp: object) -> bytes:
    if isinstance(xmp, tuple) and len(xmp) == 1:
        xmp = xmp[0]
    return xmp.encode() if isinstance(xmp, str) else xmp if isinstance(xmp, bytes) else b""


def parse_exif(content: bytes) -> Image.Exif:
    exif = Image.Exif()
    exif.load(content)
    return exif


def descriptive_exif(directory: Image.Exif) -> Image.Exif:
    """Return those of a directory's tags that may move between a TIFF and another file."""
    exif = Image.Exif()
    exif.update({tag: directory[tag] for tag in _DESCRIPTIVE_TAGS if tag in directory})
    for group in IFD.Exif, IFD.GPSInfo:
        if group in directory and (tags := dict(directory.get_ifd(group))):
            tags.pop(IFD.Interop, None)  # an offset into the file that it came from
            exif[group] = tags
    return exif


def metadata_of_directory(directory: Image.Exif) -> Metadata:
    """Return the metadata of a TIFF page."""
    exif, xmp = exif_bytes(descriptive_exif(directory)), xmp_bytes(directory.get(Base.XMLPacket))
    return Metadata(exif, xmp, dpi_of_tags(directory))


def metadata_of_image(image: Image.Image) -> Metadata:
    """Return the metadata of a loaded image. Damaged EXIF raises whatever Pillow does."""
    info, directory = image.info, image.getexif()
    if image.format == "TIFF":
        return metadata_of_directory(directory)
    exif = exif_bytes(info.get("exif"))
    if not exif or _has_been_edited(directory, exif):
        exif = exif_bytes(directory)
    return plain_metadata(image, dpi_of_tags(directory))._replace(exif=exif)


def plain_metadata(image: Image.Image, exif_dpi: Dpi | None = None) -> Metadata:
    """Return the metadata that an image has outside its EXIF."""
    info = image.info
    dpi = checked_dpi(info.get("dpi"))
    if image.format in ("JPEG", "MPO") and info.get("jfif_unit") not in (1, 2):
        dpi = exif_dpi  # Pillow reads EXIF's resolution across only, or makes one up
        dpi = dpi_of_density(info.get("jfif_density")) or dpi
    elif dpi is None:
        dpi = dpi_of_density(info.get("aspect") or info.get("resolution"))
    if image.format == "PCX" and Metadata(dpi=dpi).pixel_aspect != 1:
        dpi = None  # many programs put the size of the screen there
    return Metadata(b"", xmp_bytes(info.get("xmp") or info.get("XML:com.adobe.xmp")), dpi)


def _has_been_edited(directory: Image.Exif, content: bytes) -> bool:
    """Whether the caller has changed `getexif()`. If not, the file's own bytes lose less."""
    with contextlib.suppress(Exception):  # what Pillow cannot write again is kept as it came
        original = parse_exif(content)
        if Base.Orientation in directory:  # which Pillow may have taken from the XMP
            original[Base.Orientation] = directory[Base.Orientation]
        return original.tobytes() != directory.tobytes()
    return False
