"""EXIF, which is kept byte for byte where that can be done.

Writing it anew would break the offsets in a maker's note, so small changes are made in place.
"""

import contextlib
import re
import struct
from collections.abc import Mapping
from typing import Any

from PIL import Image
from PIL.ExifTags import IFD, Base, Interop

from fic.picture.colour_space import D65, Chromaticities, is_gamut, is_srgb_gamut
from fic.picture.notices import DAMAGE

PREFIX = b"Exif\0\0"
_TIFF_HEADERS = b"II*\0", b"MM\0*"
_FIRST_POINTER = 4  # where a TIFF structure says where its first directory is
_ENTRY_BYTES, _SHORT = 12, 3
#: The tags of a TIFF's own directory that describe the picture, and not how it is stored.
_DESCRIPTIVE_TAGS = (
    *(Base.DocumentName, Base.ImageDescription, Base.Make, Base.Model, Base.PageName),
    *(Base.Software, Base.DateTime, Base.Artist, Base.HostComputer, Base.Copyright),
    *(Base.Rating, Base.RatingPercent, Base.DateTimeOriginal),
    *(Base.XPTitle, Base.XPComment, Base.XPAuthor, Base.XPKeywords, Base.XPSubject),
)
#: The tags that change places when rows become columns.
_ACROSS_AND_DOWN = (
    (Base.ImageWidth, Base.ImageLength),
    (Base.XResolution, Base.YResolution),
    (Base.ExifImageWidth, Base.ExifImageHeight),
)
_SRGB, _ADOBE, _UNCALIBRATED = 1, 2, 65535  # values of ColorSpace. Only some cameras write 2.
_ADOBE_RGB = "Compatible with Adobe RGB (1998)", (*D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06), 2.2
#: The whole entry, in either byte order, whose value "R03" means Adobe RGB.
_ADOBE_INDEX = re.compile(rb"(\0\x01\0\x02\0\0\0\x04|\x01\0\x02\0\x04\0\0\0)R03")


class _Text(str):
    """Text that Pillow writes whole. Of a plain string it turns all but ASCII into "?"."""

    def encode(self, encoding: str = "", errors: str = "") -> bytes:
        try:
            return str.encode(self, "latin-1")  # as Pillow read it, so these are the file's bytes
        except UnicodeEncodeError:
            return str.encode(self, "utf-8", "replace")


def parse(content: bytes) -> Image.Exif:
    exif = Image.Exif()
    exif.load(content)
    return exif


def to_bytes(exif: object) -> bytes:
    """Return EXIF, given in any of Pillow's forms, as a TIFF structure. It is empty if not EXIF."""
    if isinstance(exif, Image.Exif):
        exif = from_tags(_all_tags(exif))
    content = bytes(exif) if isinstance(exif, bytes | bytearray) else b""
    content = content.removeprefix(PREFIX).removeprefix(PREFIX)
    return content if content.startswith(_TIFF_HEADERS) else b""


def from_tags(tags: Mapping[int, Any]) -> bytes:
    """Return the TIFF structure of tags, in which each group is a dictionary."""
    exif = Image.Exif()
    exif.update(tags)
    return exif.tobytes().removeprefix(PREFIX) if tags else b""


def descriptive_tags(exif: Image.Exif) -> dict[int, Any]:
    """Return those of a directory's tags that may move between a TIFF and another file."""
    return _all_tags(exif, (*_DESCRIPTIVE_TAGS, IFD.Exif, IFD.GPSInfo))


def _all_tags(exif: Image.Exif, only: tuple[int, ...] | None = None) -> dict[int, Any]:
    """Return tags for Pillow to write: groups in place of their offsets, and text kept whole."""
    tags = {tag: exif[tag] for tag in only or exif if tag in exif}
    for group in IFD.Exif, IFD.GPSInfo:
        given = tags.pop(group, None)
        members = dict(given if isinstance(given, dict) else exif.get_ifd(group))
        interop = members.pop(IFD.Interop, None)
        if interop := exif.get_ifd(IFD.Interop) if isinstance(interop, int) else interop:
            members[IFD.Interop] = interop
        if members:
            tags[group] = members
    return _with_whole_text(tags)


def _with_whole_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {tag: _with_whole_text(each) for tag, each in value.items()}
    return _Text(value) if isinstance(value, str) else value


def colour_space(content: bytes) -> tuple[str, Chromaticities, float] | None:
    """Return the name, primaries and gamma of a space that is not sRGB, as cameras state it."""
    try:
        exif = parse(content)
        group = exif.get_ifd(IFD.Exif)
        stated = group.get(Base.ColorSpace, _UNCALIBRATED)
        interop = exif.get_ifd(IFD.Interop) if IFD.Interop in group else {}
        index = str(interop.get(Interop.InteropIndex))[:3]
        if stated == _ADOBE or (stated != _SRGB and index == "R03"):
            return _ADOBE_RGB
        points = tuple(map(float, (*exif[Base.WhitePoint], *exif[Base.PrimaryChromaticities])))
        gamma = float(group.get(Base.Gamma, 2.2))
        is_srgb = stated == _SRGB or index == "R98" or is_srgb_gamut(points)
        is_possible = is_gamut(points) and 1 <= gamma <= 4
        return ("From EXIF", points, gamma) if is_possible and not is_srgb else None
    except DAMAGE:  # which includes the KeyError of a tag that is not there
        return None


def as_srgb(content: bytes) -> bytes:
    """Return EXIF that no longer names Adobe RGB, for pixels that have been converted."""
    return _ADOBE_INDEX.sub(rb"\1R98", content)


def as_upright(content: bytes, *, was_turned: bool, was_transposed: bool) -> bytes:
    """Return EXIF for pixels to which its orientation has been applied."""
    exif = bytearray(content)
    with contextlib.suppress(struct.error):  # no reader finds an orientation in such EXIF either
        entries, end = _directory(exif, _FIRST_POINTER)
        if Base.Orientation in entries:
            at = entries[Base.Orientation] + 2
            struct.pack_into(_order(exif) + "HIH2x", exif, at, _SHORT, 1, 1)
        if was_turned:
            struct.pack_into("4x", exif, end)  # unlink the thumbnail, which is still on its side
        if was_transposed:
            entries |= _directory(exif, entries[IFD.Exif] + 8)[0] if IFD.Exif in entries else {}
            for pair in _ACROSS_AND_DOWN:
                if all(tag in entries for tag in pair):
                    one, other = (slice(entries[t] + 2, entries[t] + _ENTRY_BYTES) for t in pair)
                    exif[one], exif[other] = exif[other], exif[one]
    return bytes(exif)


def without_orientation(content: bytes) -> bytes:
    """Take the orientation's entry out, and leave every offset as it is."""
    exif = bytearray(content)
    entries, end = _directory(exif, _FIRST_POINTER)
    if Base.Orientation in entries:
        at, count_at = entries[Base.Orientation], min(entries.values()) - 2
        exif[at : end + 4] = exif[at + _ENTRY_BYTES : end + 4] + bytes(_ENTRY_BYTES)
        struct.pack_into(_order(exif) + "H", exif, count_at, (end - count_at) // _ENTRY_BYTES - 1)
    return bytes(exif)


def _order(exif: bytearray) -> str:
    return "<" if exif.startswith(b"II") else ">"


def _directory(exif: bytearray, pointer: int) -> tuple[dict[int, int], int]:
    """Return where each tag's entry is, and where the pointer to the next directory is."""

    def number(form: str, at: int) -> int:
        return struct.unpack_from(_order(exif) + form, exif, at)[0]

    first = number("I", pointer) + 2
    end = first + _ENTRY_BYTES * number("H", first - 2)
    places = range(first, min(end, len(exif) - _ENTRY_BYTES + 1), _ENTRY_BYTES)
    return {number("H", at): at for at in places}, end
