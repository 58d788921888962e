"""Which of a TIFF file's pages is the picture."""

import contextlib
import itertools
import logging
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import tifffile

from fic.errors import FicError
from fic.limits import check_size
from fic.picture.formats import camera_raw
from fic.picture.notices import DAMAGE
from fic.picture.source import read_at

_MOST_PAGES = 256  # that are looked at, in a file's chain and in each page's branches
_OLD_SUBFILE_TYPE, _OLD_REDUCED = 255, 2
#: Older releases of tifffile derive their error from no more than `Exception`.
_BAD_HEADER = (*DAMAGE, tifffile.TiffFileError)

# tifffile's complaints name no file, and would be printed on top of fic's own line.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


class Choice(NamedTuple):
    page: Any  # tifffile's
    is_first: bool
    has_more: bool  # whether there are other pictures at full size


@contextlib.contextmanager
def chosen(stream: IO[bytes], frame: int = 0) -> Iterator[Choice]:
    """Lend a later frame, or else the first picture at full size. Refuse a raw or oversize file."""
    mark = read_at(stream, camera_raw.MARK_OFFSET, 4)
    with contextlib.ExitStack() as stack:
        try:
            stream.seek(0)
            # The flags keep tifffile from reading a microscope's whole series of pages ahead.
            file = tifffile.TiffFile(stream, name="TIFF", is_lsm=False, is_scanimage=False)
            choice = _choose(stack.enter_context(file), frame, mark)
            check_size(choice.page.imagewidth, choice.page.imagelength)
        except FicError:
            raise
        except _BAD_HEADER as error:
            if mark == camera_raw.CR2_MARK:
                raise camera_raw.refusal() from error
            raise FicError("the TIFF file's header is damaged or cut short") from error
        yield choice


def _choose(file: Any, frame: int, mark: bytes) -> Choice:
    first = file.pages[0]
    families = [[page, *_intact(page.pages or ())] for page in _intact(file.pages)]
    pages = list(itertools.chain(*families))
    if any(camera_raw.is_raw_page(page.tags, page.photometric, page.compression) for page in pages):
        raise camera_raw.refusal()
    is_marked = mark.startswith(camera_raw.MARKS)
    if is_marked and not any(_has_data_at(page, camera_raw.MARK_OFFSET) for page in pages):
        raise camera_raw.refusal()
    if frame:
        return Choice(file.pages[frame], is_first=False, has_more=False)
    # A page's branches are versions of one picture.
    versions = (list(filter(is_whole, family)) for family in families)
    pictures = [max(each, key=lambda p: p.imagewidth * p.imagelength) for each in versions if each]
    if not pictures:
        raise FicError("the TIFF file holds only a reduced preview or a mask of its picture")
    page = pictures[0]
    has_more = len(pictures) > 1 or page.imagedepth > 1
    return Choice(page, is_first=page.offset == first.offset, has_more=has_more)


def _intact(pages: Any) -> Iterator[Any]:
    with contextlib.suppress(*_BAD_HEADER):  # a damaged page ends the chain, as it does for viewers
        yield from itertools.islice(pages, _MOST_PAGES)


def _has_data_at(page: Any, offset: int) -> bool:
    """Whether a strip or the value of a tag starts there."""
    return offset in page.dataoffsets or any(tag.valueoffset == offset for tag in page.tags)


def is_whole(page: Any) -> bool:
    is_reduced = page.is_reduced or page.tags.valueof(_OLD_SUBFILE_TYPE) == _OLD_REDUCED
    return not is_reduced and not page.is_mask
