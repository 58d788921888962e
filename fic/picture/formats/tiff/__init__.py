"""TIFF. Pillow decodes the common layouts of up to 8 bits, and tifffile the rest."""

import io
from typing import IO, Any

from PIL import Image
from PIL.ExifTags import Base
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, PLANARCONFIG, PREDICTOR, SAMPLEFORMAT

from fic.picture import Metadata
from fic.picture.formats import pillow_image
from fic.picture.formats.tiff import colours, strips
from fic.picture.formats.tiff.pages import Choice, chosen
from fic.picture.metadata import metadata_of_directory
from fic.picture.notices import DAMAGE, MORE_FRAMES, Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_LOSSY = COMPRESSION.OJPEG, COMPRESSION.JPEG, COMPRESSION.WEBP, COMPRESSION.JPEG2000
_UNKEPT = {
    Base.IPTCNAA: "IPTC",
    Base.ImageResources: "Photoshop's resources",
    34735: "GeoTIFF's place on the map",
}


def size(stream: IO[bytes]) -> tuple[int, int]:
    with chosen(stream) as choice:
        return choice.page.imagewidth, choice.page.imagelength


def read(stream: IO[bytes], warn: Warn, frame: int = 0) -> Samples:
    """Read a later frame, or else the first picture at full size."""
    with chosen(stream, frame) as choice:
        page = choice.page
        if choice.has_more:
            warn(MORE_FRAMES)
        colours.check_inks(page)
        strips.check_strips(page)
        samples = _read_with_pillow(stream, choice) or colours.read_page(page, warn)
        return colours.with_colour_tags(samples, page, warn)._replace(
            metadata=_metadata(stream, page, warn),
            orientation=page.tags.valueof(Base.Orientation, samples.orientation),
            is_lossy=page.compression in _LOSSY,
            unkept=tuple(name for tag, name in _UNKEPT.items() if tag in page.tags),
        )


def _suits_pillow(page: Any) -> bool:
    """Pillow is right about the common layouts of up to 8 bits, and knows more compressions."""
    if not isinstance(page.bitspersample, int) or page.bitspersample > 8:
        return False
    if page.sampleformat != SAMPLEFORMAT.UINT or page.imagedepth > 1:
        return False
    if page.compression not in strips.LOSSLESS_COMPRESSIONS:
        return True
    if page.photometric == PHOTOMETRIC.YCBCR:  # libtiff has its own way to predict subsampled rows
        return page.predictor != PREDICTOR.NONE
    if page.photometric == PHOTOMETRIC.PALETTE or page.compression == COMPRESSION.ZSTD:
        return False
    if page.planarconfig == PLANARCONFIG.SEPARATE and page.compression == COMPRESSION.NONE:
        return False
    is_rgba = page.photometric == PHOTOMETRIC.RGB and page.samplesperpixel == 4
    is_gray = page.photometric in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MINISWHITE)
    if is_rgba:
        is_alpha = EXTRASAMPLE.UNSPECIFIED not in page.extrasamples
        return is_alpha and page.planarconfig == PLANARCONFIG.CONTIG
    return page.samplesperpixel == 1 if is_gray else not page.extrasamples


def _read_with_pillow(stream: IO[bytes], choice: Choice) -> Samples | None:
    if not _suits_pillow(choice.page):
        return None
    try:
        image = Image.open(stream if choice.is_first else _starting_at(stream, choice.page))
    except (OSError, ValueError):  # a layout that it does not know
        return None
    with strips.naming_compression(choice.page):
        samples = pillow_image.read_frame(image, lambda _: None)  # the metadata is read apart
    return samples._replace(is_turned=choice.page.tags.valueof(Base.Orientation, 1) != 1)


def _starting_at(stream: IO[bytes], page: Any) -> IO[bytes]:
    """Return a copy of the file in which this page is the first."""
    copy, size = io.BytesIO(read_at(stream, 0, -1)), 8 if page.parent.is_bigtiff else 4
    copy.seek(size)
    copy.write(page.offset.to_bytes(size, "little" if page.parent.byteorder == "<" else "big"))
    return copy


def _metadata(stream: IO[bytes], page: Any, warn: Warn) -> Metadata:
    directory = Image.Exif()
    directory.endian, directory.bigtiff = page.parent.byteorder, page.parent.is_bigtiff
    try:
        directory.load_from_fp(stream, page.offset)
        return metadata_of_directory(directory)
    except DAMAGE:
        warn("the metadata cannot be read, and is dropped")
        return Metadata()
