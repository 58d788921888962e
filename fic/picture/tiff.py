"""TIFF files: which page is the picture, and whether Pillow can be trusted to read it."""

import contextlib
import io
import logging
from collections.abc import Iterator, Mapping
from typing import IO, Any, NamedTuple

import tifffile
from PIL import ExifTags, Image
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, PLANARCONFIG, SAMPLEFORMAT

from fic.errors import FicError
from fic.limits import check_size
from fic.picture import Metadata
from fic.picture.camera_raw import is_raw_page, raw_refusal
from fic.picture.frames import MORE_FRAMES
from fic.picture.images import Stored, from_image, open_image, unreadable
from fic.picture.metadata import metadata_of_directory
from fic.picture.notices import Warn
from fic.picture.orientation import upright_metadata
from fic.picture.source import read_at
from fic.picture.tiff_colours import picture_of_page
from fic.picture.tiff_samples import LOSSLESS_COMPRESSIONS

_MOST_PAGES = 256  # that are looked at, in a file's chain and in each page's branches
_OLD_SUBFILE_TYPE, _OLD_REDUCED = 255, 2

# tifffile's complaints name no file, and would be printed on top of fic's own line.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


class Choice(NamedTuple):
    page: Any  # tifffile's
    is_first: bool
    has_more: bool  # whether there are other pictures at full size


def tiff_size(stream: IO[bytes]) -> tuple[int, int]:
    """Return the picture's size by the header alone. Refuse a raw or oversize file."""
    with _chosen(stream) as choice:
        return choice.page.imagewidth, choice.page.imagelength


def read_tiff(stream: IO[bytes], warn: Warn) -> Stored:
    """Read the first picture at full size."""
    with _chosen(stream) as choice:
        if choice.has_more:
            warn(MORE_FRAMES)
        return _read_page(stream, choice, {}, warn)


def read_misread_tiff(
    stream: IO[bytes], frame: int, overrides: Mapping[str, Any], warn: Warn
) -> Stored | None:
    """Read what Pillow has opened as a frame of this file, but only if it would get that wrong."""
    with _chosen(stream, frame) as choice:
        if choice.has_more:
            warn(MORE_FRAMES)
        # Pillow scrambles some pictures that lie on their side, if it has opened them by name.
        is_plain = _suits_pillow(choice.page) and _orientation(choice.page) == 1
        if is_plain and (frame or choice.is_first):
            return None
        return _read_page(stream, choice, overrides, warn)


@contextlib.contextmanager
def _chosen(stream: IO[bytes], frame: int = 0) -> Iterator[Choice]:
    with contextlib.ExitStack() as stack:
        try:
            stream.seek(0)
            # The flags keep tifffile from reading a microscope's whole series of pages ahead.
            file = tifffile.TiffFile(stream, name="TIFF", is_lsm=False, is_scanimage=False)
            choice = _choose(stack.enter_context(file), frame)
            check_size(choice.page.imagewidth, choice.page.imagelength)
        except FicError:
            raise
        except Exception as error:
            raise FicError("the TIFF file's header is damaged or cut short") from error
        yield choice


def _choose(file: Any, frame: int) -> Choice:
    first, pictures = file.pages[0], []
    for page, branches in _pages(file):
        family = [page, *branches]
        if any(is_raw_page(each.tags, each.photometric, each.compression) for each in family):
            raise raw_refusal()
        whole = [each for each in family if _is_whole(each)]
        if whole:  # a page's branches are versions of one picture
            pictures.append(max(whole, key=lambda each: each.imagewidth * each.imagelength))
    if frame:
        return Choice(file.pages[frame], False, False)
    if not pictures:
        raise FicError("the TIFF file holds only a reduced preview or a mask of its picture")
    page = pictures[0]
    return Choice(page, page.offset == first.offset, len(pictures) > 1 or page.imagedepth > 1)


def _pages(file: Any) -> Iterator[tuple[Any, list[Any]]]:
    """Yield each page with those that branch off it."""
    for _, page in zip(range(_MOST_PAGES), _intact(file.pages), strict=False):
        branches = _intact(page.pages or ())
        yield page, [each for _, each in zip(range(_MOST_PAGES), branches, strict=False)]


def _intact(pages: Any) -> Iterator[Any]:
    with contextlib.suppress(Exception):  # a damaged page ends the chain, as it does for viewers
        yield from pages


def _is_whole(page: Any) -> bool:
    is_reduced = page.is_reduced or page.tags.valueof(_OLD_SUBFILE_TYPE) == _OLD_REDUCED
    return not is_reduced and not page.is_mask


def _suits_pillow(page: Any) -> bool:
    """Pillow is right about the common layouts of up to 8 bits, and knows more compressions."""
    if not isinstance(page.bitspersample, int) or page.bitspersample > 8:
        return False
    if page.sampleformat != SAMPLEFORMAT.UINT or page.imagedepth > 1:
        return False
    if page.compression not in LOSSLESS_COMPRESSIONS or page.photometric == PHOTOMETRIC.YCBCR:
        return True
    if page.planarconfig == PLANARCONFIG.SEPARATE and page.compression == COMPRESSION.NONE:
        return False
    is_rgba = page.photometric == PHOTOMETRIC.RGB and page.samplesperpixel == 4
    is_gray = page.photometric in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MINISWHITE)
    if is_rgba:
        is_alpha = EXTRASAMPLE.UNSPECIFIED not in page.extrasamples
        return is_alpha and page.planarconfig == PLANARCONFIG.CONTIG
    return page.samplesperpixel == 1 if is_gray else not page.extrasamples


def _read_page(
    stream: IO[bytes], choice: Choice, overrides: Mapping[str, Any], warn: Warn
) -> Stored:
    page = choice.page
    if _suits_pillow(page):
        alone = stream if choice.is_first else _starting_at(stream, page)
        try:
            image = open_image(alone)
        except FicError as error:
            if isinstance(error.__cause__, Image.DecompressionBombError):
                raise
        else:
            picture, _ = from_image(image, None, overrides, warn)  # which Pillow has turned
            metadata = upright_metadata(picture.metadata, _orientation(page))
            return Stored(picture._replace(metadata=metadata))
    try:
        picture = picture_of_page(page, overrides.get("icc_profile", page.iccprofile), warn)
    except Exception as error:
        raise unreadable(error) from error
    return Stored(picture._replace(metadata=_metadata(stream, page, warn)), _orientation(page))


def _orientation(page: Any) -> object:
    return page.tags.valueof(ExifTags.Base.Orientation, 1)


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
    except Exception:
        warn("the metadata cannot be read, and is dropped")
        return Metadata()
