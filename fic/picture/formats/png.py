"""PNG. This adds the checksums, all 16 bits, the colour chunks and ImageMagick's text chunks.

sBIT needs nothing, as the format scales samples of fewer significant bits to the full range.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.picture import colour_space, exif
from fic.picture.formats import pillow_image
from fic.picture.formats.jpeg import XMP_PREFIX
from fic.picture.metadata import with_exif, with_metadata
from fic.picture.notices import MORE_FRAMES, Warn
from fic.picture.profile import profile_agrees
from fic.picture.samples import Samples, from_channels
from fic.picture.source import read_at

_SIGNATURE_BYTES, _HEAD_BYTES, _CRC_BYTES = 8, 8, 4
_PIECE = 1 << 16  # bytes that are unpacked at a time
_GRAY, _RGB, _PALETTE, _GRAY_ALPHA, _RGB_ALPHA = 0, 2, 3, 4, 6  # the colour types
_CHANNELS = {_GRAY: 1, _RGB: 3, _PALETTE: 1, _GRAY_ALPHA: 2, _RGB_ALPHA: 4}
#: Pillow keeps the high byte of 16-bit colours. Told of these layouts, it gives the low one.
_LOW_BYTE_LAYOUTS = {_RGB: "RGB;16L", _RGB_ALPHA: "RGBA;16L", _GRAY_ALPHA: "RGBA"}
#: Adam7's passes: the first column and row, and the steps along and down.
_PASSES = (
    *((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4)),
    *((0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)),
)
_RAW_PROFILE = "Raw profile type "
#: Text that is read, or in which ImageMagick only repeats the file's times and its EXIF.
_ACCOUNTED_FOR = "XML:com.adobe.xmp", _RAW_PROFILE, "date:", "exif:"


class _Header(NamedTuple):
    width: int = 0
    height: int = 0
    bits: int = 8
    colour_type: int = _RGB
    is_interlaced: bool = False
    code_points: bytes = b""  # cICP: primaries, transfer, matrix and full range


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    header = _read_header(stream) if stream else _Header()
    if pillow_image.has_more_frames(image):
        warn(MORE_FRAMES)
    is_first = stream is not None and image.tell() == 0
    is_fresh = is_first and not pillow_image.is_loaded(image)
    packed = _checked_pixel_chunks(stream) if stream and is_fresh else None
    is_deep = is_first and header.bits == 16 and header.colour_type in _LOW_BYTE_LAYOUTS
    low_bytes = _low_bytes(image, stream, header) if stream and is_deep else None
    image.load()  # which reads the chunks after the pixels too, and may close the stream
    if packed is not None:
        _check_rows(image, packed, header)
    file_exif = image.info.get("exif") or _raw_profile(image.info.get(_RAW_PROFILE + "exif", ""))
    samples = pillow_image.read_frame(image, warn, file_exif)
    key: Any = image.info.get("transparency")
    if low_bytes is not None:
        whole = from_channels(_all_16_bits(image, low_bytes, header), 16, 65535)
        alpha = whole.alpha if key is None else pillow_image.keyed_alpha(whole.colours, key)
        samples = samples._replace(colours=whole.colours, alpha=alpha, bits=16, white=65535)
    elif image.mode == "L" and header.bits in (2, 4) and key in range(1 << header.bits):
        key *= 255 // ((1 << header.bits) - 1)  # Pillow scales the samples, but not the key
        samples = samples._replace(alpha=pillow_image.keyed_alpha(samples.colours, key))
    return _with_colour_chunks(_with_text(samples, image, warn), image.info, header, warn)


def _chunks(stream: IO[bytes]) -> Iterator[tuple[bytes, int]]:
    """Yield each whole chunk's kind and length, with the stream at the start of its content."""
    size, at, kind = stream.seek(0, 2), _SIGNATURE_BYTES, b""
    while at + _HEAD_BYTES <= size and kind != b"IEND":
        length, kind = struct.unpack(">I4s", read_at(stream, at, _HEAD_BYTES))
        at += _HEAD_BYTES + length + _CRC_BYTES
        if at <= size:
            yield kind, length


def _read_header(stream: IO[bytes]) -> _Header:
    header = _Header()
    for kind, length in _chunks(stream):
        if kind == b"IDAT":
            break
        if kind == b"IHDR":
            header = _Header(*struct.unpack(">2I2B2x?", stream.read(13)))
        elif kind == b"cICP" and length == 4:
            header = header._replace(code_points=stream.read(4))
    return header


def _checked_pixel_chunks(stream: IO[bytes]) -> list[bytes]:
    """Return the packed pixels. Refuse a wrong checksum, which Pillow does not look at."""
    contents = []
    for kind, length in _chunks(stream):
        if kind == b"IDAT":
            contents.append(stream.read(length))
            crc = zlib.crc32(contents[-1], zlib.crc32(kind))
            if stream.read(_CRC_BYTES) != crc.to_bytes(_CRC_BYTES):
                raise FicError("the PNG file is damaged: its pixels do not match their checksum")
    return contents


def _check_rows(image: Image.Image, packed: list[bytes], header: _Header) -> None:
    """Refuse a file with too few rows. Pillow leaves the rest as zeros, and says nothing."""
    last_row = image.crop((0, image.height - 1, image.width, image.height))
    if any(last_row.tobytes()) and not header.is_interlaced:
        return
    inflater, missing = zlib.decompressobj(), _filtered_bytes(header)
    for chunk in packed:
        for at in range(0, len(chunk), _PIECE):
            missing -= len(inflater.decompress(chunk[at : at + _PIECE], missing)) if missing else 0
    if missing:
        raise FicError("the PNG file is truncated: it holds fewer pixels than its header claims")


def _filtered_bytes(header: _Header) -> int:
    """Count the bytes of the rows, each of which starts with one for its filter."""
    pixel_bits, total = header.bits * _CHANNELS[header.colour_type], 0
    for left, top, along, down in _PASSES if header.is_interlaced else [(0, 0, 1, 1)]:
        if columns := len(range(left, header.width, along)):
            total += len(range(top, header.height, down)) * (1 + (columns * pixel_bits + 7) // 8)
    return total


def _low_bytes(image: Image.Image, stream: IO[bytes], header: _Header) -> Image.Image | None:
    """Return the bytes that Pillow drops, unless the caller has changed the pixels."""
    if pillow_image.is_loaded(image) and not pillow_image.unchanged_twin(image, stream):
        return None
    twin: Any = Image.open(stream)
    twin.tile = [tile._replace(args=_LOW_BYTE_LAYOUTS[header.colour_type]) for tile in twin.tile]
    twin.load()
    return twin


def _all_16_bits(high: Image.Image, low: Image.Image, header: _Header) -> NDArray[Any]:
    if header.colour_type == _GRAY_ALPHA:  # its four bytes have come as the four channels
        return np.asarray(low).view(">u2")
    return np.asarray(high).astype(np.uint16) << 8 | np.asarray(low)


def _raw_profile(text: str) -> bytes:
    """Unpack ImageMagick's text: a line with a name, one with the length, and then hexadecimal."""
    try:
        return bytes.fromhex("".join(text.split("\n")[3:]))
    except ValueError:
        return b""


def _with_text(samples: Samples, image: Image.Image, warn: Warn) -> Samples:
    """Take what ImageMagick keeps in text chunks, and list the text that has no place."""
    texts = {str(key): text for key, text in image.info.items() if isinstance(text, str)}
    unkept = [f"the text {key!r}" for key in texts if not key.startswith(_ACCOUNTED_FOR)]
    for key in (key for key in texts if key.startswith(_RAW_PROFILE)):
        kind = key.removeprefix(_RAW_PROFILE).lower()
        content = _raw_profile(texts[key])
        if not content:
            warn(f"the chunk {key!r} is damaged, and is dropped")
        elif kind == "xmp" or content.startswith(XMP_PREFIX):
            packet = samples.metadata.xmp or content.removeprefix(XMP_PREFIX)
            samples = with_metadata(samples, xmp=packet)
        elif kind in ("exif", "app1") and exif.to_bytes(content):
            samples = samples if samples.metadata.exif else with_exif(samples, content, warn)
        elif kind in ("icc", "icm"):
            samples = samples._replace(profile=samples.profile or content)
        else:
            unkept.append("IPTC" if kind in ("iptc", "8bim") else f"the text {key!r}")
    return samples._replace(unkept=tuple(dict.fromkeys(unkept)))


def _with_colour_chunks(samples: Samples, info: Any, header: _Header, warn: Warn) -> Samples:
    """cICP outranks a profile, which outranks sRGB, and that in turn gAMA and cHRM."""
    if header.code_points:
        primaries, transfer, _, is_full_range = header.code_points
        space = colour_space.from_code_points(primaries, transfer, warn)
        space = space if is_full_range else space._replace(video_bits=max(8, samples.bits))
        if samples.profile and profile_agrees(samples.profile, space):
            return samples  # keeping the profile clips no colour
        return samples._replace(profile=None, space=space)
    if "srgb" in info:
        return samples._replace(space=colour_space.SRGB)
    if samples.profile or not {"gamma", "chromaticity"} & info.keys():
        return samples
    space = colour_space.from_gamma(info.get("gamma"), info.get("chromaticity"), warn)
    return samples._replace(space=space)
