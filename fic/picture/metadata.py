"""Making a `Metadata` of the EXIF, XMP and resolution that a reader has found."""

from collections.abc import Mapping
from typing import Any

from PIL import Image
from PIL.ExifTags import Base

from fic.picture import Metadata, exif, xmp
from fic.picture.notices import DAMAGE, Warn
from fic.picture.samples import Samples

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


def metadata_of_directory(directory: Image.Exif) -> Metadata:
    """Return the metadata of a TIFF page."""
    tags = exif.from_tags(exif.descriptive_tags(directory))
    return Metadata(tags, xmp.to_bytes(directory.get(Base.XMLPacket)), dpi_of_tags(directory))


def with_metadata(samples: Samples, **fields: Any) -> Samples:
    """Return the samples with some fields of their `Metadata` replaced."""
    return samples._replace(metadata=samples.metadata._replace(**fields))


def with_exif(samples: Samples, content: object, warn: Warn) -> Samples:
    """Return the samples with a file's EXIF and the orientation in it."""
    tags = exif.to_bytes(content)
    try:
        orientation = exif.parse(tags).get(Base.Orientation, 1)
    except DAMAGE:
        warn("the EXIF data is damaged, and is dropped")
        return samples
    return with_metadata(samples, exif=tags)._replace(orientation=orientation)
