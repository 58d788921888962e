"""JPEG. This adds the causes of refusals, extended XMP, and what a file's further pictures are."""

import struct
from typing import IO, Any

from PIL import Image

from fic.errors import FicError
from fic.picture import exif, xmp
from fic.picture.formats import pillow_image
from fic.picture.formats.video import warn_of_video
from fic.picture.metadata import Dpi, dpi_of_density, dpi_of_tags, with_metadata
from fic.picture.notices import DAMAGE, MORE_FRAMES, Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_SEGMENT_ROOM = 65_533  # bytes
XMP_PREFIX = b"http://ns.adobe.com/xap/1.0/\0"
XMP_ROOM = _SEGMENT_ROOM - len(XMP_PREFIX)
_EXTENSION_PREFIX = b"http://ns.adobe.com/xmp/extension/\0"
_EXTENSION_HEAD = struct.Struct(f">{len(_EXTENSION_PREFIX)}s32s2I")  # GUID, length and offset

#: The markers that start a frame.
_HUFFMAN, _ARITHMETIC = (0xC0, 0xC1, 0xC2, 0xC3), (0xC9, 0xCA, 0xCB)
_REFUSED = {0xF7: "JPEG-LS", **dict.fromkeys(b"\xc5\xc6\xc7\xcd\xce\xcf\xde", "hierarchical JPEG")}
_BLOCK_PIXELS = 64
_MP_ENTRIES = 0xB002
#: What Google, Apple and ISO 21496 put in the header of a gain map or a depth map.
_AUXILIARY_MARKS = b"hdrgm:", b"HDRGainMap", b"apdi:AuxiliaryImage", b"urn:iso:std:iso:ts:21496"


def check_header(stream: IO[bytes]) -> None:
    """Refuse a JPEG file that Pillow would fail on without a cause, or fill up with gray."""
    if read_at(stream, 0, 2) != b"\xff\xd8":
        return
    at = 2
    while len(head := read_at(stream, at, 9)) == 9 and head[0] == 0xFF:
        marker, length, bits, height, width = struct.unpack(">xBHB2H", head)
        if marker in _REFUSED:
            raise FicError(f"this is a {_REFUSED[marker]} file, which fic cannot read")
        if marker in _HUFFMAN + _ARITHMETIC:
            if bits != 8:
                raise FicError(f"this is a {bits}-bit JPEG file, and fic reads only 8-bit ones")
            if height == 0:
                raise FicError("the JPEG file gives its height after its pixels, or not at all")
            # A Huffman code takes at least a bit for each block.
            if marker in _HUFFMAN and 8 * stream.seek(0, 2) < width * height // _BLOCK_PIXELS:
                raise FicError(f"the JPEG file is truncated: too short for {width}×{height} pixels")
            return
        at += 1 if marker == 0xFF else 2 + length  # a marker may be padded with 0xFF


def read(image: Any, stream: IO[bytes] | None, warn: Warn) -> Samples:
    has_more = pillow_image.has_more_frames(image)
    if has_more and _has_more_views(image, stream):
        warn(MORE_FRAMES)
    warn_of_video(stream, image.info.get("xmp"), warn)
    samples = pillow_image.read_frame(image, warn)
    segments = [content for _, content in getattr(image, "applist", ())]
    packet = _with_extension(samples.metadata.xmp, segments, warn)
    samples = with_metadata(samples, xmp=packet, dpi=_dpi(image.info, samples))
    if any(mark in segment for segment in segments for mark in _AUXILIARY_MARKS):
        samples = samples._replace(unkept=(*samples.unkept, "a gain map"))
    elif has_more:
        samples = samples._replace(unkept=(*samples.unkept, "a preview, gain map or depth map"))
    return samples._replace(is_lossy=True)


def xmp_segments(packet: bytes, extension: bytes) -> bytes:
    """Return the APP1 segments of an XMP packet, and of the extension that it points at."""
    guid, room = xmp.extension_guid(packet), _SEGMENT_ROOM - _EXTENSION_HEAD.size
    contents = [XMP_PREFIX + packet]
    for at in range(0, len(extension), room):
        head = _EXTENSION_HEAD.pack(_EXTENSION_PREFIX, guid, len(extension), at)
        contents.append(head + extension[at : at + room])
    return b"".join(b"\xff\xe1" + (2 + len(each)).to_bytes(2) + each for each in contents)


def _with_extension(packet: bytes, segments: list[bytes], warn: Warn) -> bytes:
    """Add to an XMP packet what did not fit in its segment. The parts may come in any order."""
    guid = xmp.extension_guid(packet)
    if guid is None:
        return packet
    parts, length = {}, -1
    for segment in segments:
        if segment.startswith(_EXTENSION_PREFIX + guid) and len(segment) >= _EXTENSION_HEAD.size:
            _, _, length, offset = _EXTENSION_HEAD.unpack_from(segment)
            parts[offset] = segment[_EXTENSION_HEAD.size :]
    extension = b"".join(parts[offset] for offset in sorted(parts))
    if len(extension) != length:
        warn("the extended XMP is incomplete, and is dropped")
        extension = b""
    return xmp.merged(packet, extension)


def _dpi(info: Any, samples: Samples) -> Dpi | None:
    if info.get("jfif_unit") in (1, 2):
        return samples.metadata.dpi
    try:  # Pillow reads EXIF's resolution across only, or makes one up
        exif_dpi = dpi_of_tags(exif.parse(samples.metadata.exif))
    except DAMAGE:
        exif_dpi = None
    return dpi_of_density(info.get("jfif_density")) or exif_dpi


def _has_more_views(image: Any, stream: IO[bytes] | None) -> bool:
    """Further pictures may be other views, or only previews and gain maps of the first."""
    try:
        kinds = [entry["Attribute"]["MPType"] for entry in image.mpinfo[_MP_ENTRIES]]
        return any(
            kind.startswith("Multi-Frame")
            or not (kind.startswith("Large Thumbnail") or _is_auxiliary(stream, frame))
            for frame, kind in enumerate(kinds[1:], 1)
        )
    except DAMAGE:  # there is a second picture, and it is damaged
        return True


def _is_auxiliary(stream: IO[bytes] | None, frame: int) -> bool:
    if stream is None:
        return False
    twin: Any = Image.open(stream)
    area, mode = twin.width * twin.height, twin.mode
    twin.seek(frame)
    is_marked = any(mark in segment for _, segment in twin.applist for mark in _AUXILIARY_MARKS)
    return is_marked or twin.width * twin.height < area or twin.mode == "L" != mode
