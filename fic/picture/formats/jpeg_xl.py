"""JPEG XL, through pillow-jxl-plugin. Its libjxl turns the picture, and gives colours in 8 bits.

The plugin can only decode a whole file, so the header (ISO 18181-1, annex D) is read here.
"""

import io
from typing import IO, NamedTuple

import numpy as np
from PIL import Image

from fic.errors import FicError
from fic.limits import LABEL_LIMIT
from fic.picture import colour_space, exif, icc
from fic.picture.formats import jpeg
from fic.picture.formats.boxes import boxes
from fic.picture.metadata import with_exif, with_metadata
from fic.picture.notices import Warn, missing_extra
from fic.picture.profile import profile_agrees
from fic.picture.samples import Samples, from_channels, unmultiplied
from fic.picture.source import read_at

_SIGNATURE, _HEADER_BYTES = b"\xff\x0a", 4096
_RATIOS = (1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1)  # of width to height
_ALPHA, _SPOT_COLOUR, _BLACK, _COLOUR_FILTER = 0, 2, 4, 5  # kinds of extra channel
_ENUM = (0, 0), (1, 0), (2, 4), (18, 6)
_SIDE = (1, 9), (1, 13), (1, 18), (1, 30)
_PREVIEW_SIDE = (1, 6), (65, 8), (321, 10), (1345, 12)


class _Header(NamedTuple):
    size: tuple[int, int]
    bits: int = 8
    is_animated: bool = False
    is_premultiplied: bool = False
    is_lossy: bool = True
    extra_channels: tuple[int, ...] = ()  # their kinds


class _Bits:
    """Reads the fields of a header, whose lowest bits come first."""

    def __init__(self, content: bytes) -> None:
        self._rest = int.from_bytes(content, "little")

    def take(self, count: int = 1) -> int:
        value, self._rest = self._rest & (1 << count) - 1, self._rest >> count
        return value

    def choice(self, *forms: tuple[int, int]) -> int:
        """Two bits pick one of four forms, each an offset and a count of bits to add to it."""
        offset, count = forms[self.take(2)]
        return offset + self.take(count)


def size(stream: IO[bytes]) -> tuple[int, int]:
    return _read_header(read_at(stream, 0, -1)).size


def read(stream: IO[bytes], warn: Warn) -> Samples:
    try:
        import pillow_jxl
    except ImportError as error:
        raise missing_extra("JPEG XL", "pillow-jxl-plugin") from error
    content = read_at(stream, 0, -1)
    header = _read_header(content)
    if _BLACK in header.extra_channels:
        raise FicError("the JPEG XL file is in CMYK, which fic cannot read")
    is_jpeg, info, data, profile, *_ = pillow_jxl.Decoder()(content)
    if is_jpeg:  # the file was made from a JPEG file, and has given that back
        original = io.BytesIO(data)
        return jpeg.read(Image.open(original), original, warn)
    if header.is_animated:
        warn("only the last of several frames is taken")  # the plugin gives no other
    if len(header.extra_channels) > (_ALPHA in header.extra_channels):
        warn("the channels that are neither colour nor alpha are dropped")
    shape = info.height, info.width, Image.getmodebands(info.mode.partition(";")[0])
    sample_bytes = len(data) // int(np.prod(shape))
    dtype, white = {1: ("u1", 255), 2: ("u2", 65535), 4: ("f4", 1)}[sample_bytes]
    channels = np.frombuffer(data, dtype).reshape(shape)
    samples = from_channels(channels, 16 if dtype == "u2" else header.bits, white)
    if header.is_premultiplied:
        samples = samples._replace(colours=unmultiplied(samples.colours, channels[..., -1], white))
    samples = _with_boxes(_with_profile(samples, bytes(profile), warn), content, warn)
    return samples._replace(is_turned=True, is_lossy=header.is_lossy)


def _with_profile(samples: Samples, profile: bytes, warn: Warn) -> Samples:
    """libjxl makes up a profile for every file. That of sRGB is needless, and HDR needs mapping."""
    code_points = icc.code_points(profile)
    space = colour_space.from_code_points(*code_points, warn) if code_points else None
    if space and space.hdr_name:
        return samples._replace(space=space)
    if profile_agrees(profile, colour_space.SRGB):
        return samples._replace(space=colour_space.SRGB)
    return samples._replace(profile=profile)


def _with_boxes(samples: Samples, content: bytes, warn: Warn) -> Samples:
    for kind, view in () if content.startswith(_SIGNATURE) else boxes(content):
        is_packed = kind == b"brob"
        kind = bytes(view[:4]) if is_packed else kind
        if kind not in (b"Exif", b"xml "):
            continue
        box = _unpacked(bytes(view[4:])) if is_packed else bytes(view)
        if box is None:
            name = "EXIF" if kind == b"Exif" else "XMP"
            warn(f"the {name} is dropped: it is damaged, or the brotli package is not installed")
        elif kind == b"Exif":  # four bytes say where it starts, though some writers omit them
            samples = with_exif(
                samples, exif.to_bytes(box) or box[4 + int.from_bytes(box[:4]) :], warn
            )
        else:
            samples = with_metadata(samples, xmp=box)
    return samples


def _unpacked(box: bytes) -> bytes | None:
    try:
        import brotli
    except ImportError:
        return None
    unpacker = brotli.Decompressor()
    try:
        content = unpacker.process(box, output_buffer_limit=LABEL_LIMIT)
    except brotli.error:
        return None
    return content if unpacker.is_finished() else None


def _read_header(content: bytes) -> _Header:
    if not content.startswith(_SIGNATURE):  # the code is in one box, or in several numbered ones
        starts = {b"jxlc": 0, b"jxlp": 4}
        parts = (
            box[starts[kind] :][:_HEADER_BYTES] for kind, box in boxes(content) if kind in starts
        )
        content = b"".join(parts)
    if not content.startswith(_SIGNATURE):
        raise FicError("the JPEG XL file is damaged or cut short")
    bits = _Bits(content[len(_SIGNATURE) : _HEADER_BYTES])
    dimensions = _size(bits)
    if bits.take():  # all the rest has its default
        return _Header(dimensions)
    is_animated = _has_animation(bits) if bits.take() else False
    depth = _depth(bits)
    bits.take()  # whether 16 bits are enough to decode it
    count = bits.choice((0, 0), (1, 0), (2, 4), (1, 12))
    extras = [_extra_channel(bits) for _ in range(count)]
    kinds = tuple(kind for kind, _ in extras)
    is_xyb = bool(bits.take())  # the colour space of lossy files
    return _Header(dimensions, depth, is_animated, any(flag for _, flag in extras), is_xyb, kinds)


def _size(bits: _Bits) -> tuple[int, int]:
    is_small = bits.take()

    def side() -> int:
        return 8 * (1 + bits.take(5)) if is_small else bits.choice(*_SIDE)

    height, ratio = side(), bits.take(3)
    return height * _RATIOS[ratio - 1][0] // _RATIOS[ratio - 1][1] if ratio else side(), height


def _has_animation(bits: _Bits) -> bool:
    """Pass over the optional fields, of which an animation's is the last."""
    bits.take(3)  # the orientation
    if bits.take():  # a size to show it at
        _size(bits)
    if bits.take():  # a preview, with its size
        in_eighths = bits.take()
        forms = ((16, 0), (32, 0), (1, 5), (33, 9)) if in_eighths else _PREVIEW_SIDE
        bits.choice(*forms)
        if not bits.take(3):
            bits.choice(*forms)
    if not bits.take():
        return False
    bits.choice((100, 0), (1000, 0), (1, 10), (1, 30))  # ticks a second, as a fraction
    bits.choice((1, 0), (1001, 0), (1, 8), (1, 10))
    bits.choice((0, 0), (0, 3), (0, 16), (0, 32))  # loops
    bits.take()  # whether frames have time codes
    return True


def _depth(bits: _Bits) -> int:
    if not bits.take():
        return bits.choice((8, 0), (10, 0), (12, 0), (1, 6))
    depth = bits.choice((32, 0), (16, 0), (24, 0), (1, 6))
    bits.take(4)  # of the floats' exponent
    return depth


def _extra_channel(bits: _Bits) -> tuple[int, bool]:
    """Return a channel's kind, and whether the colours have been multiplied by it."""
    if bits.take():
        return _ALPHA, False
    kind = bits.choice(*_ENUM)
    _depth(bits)
    bits.choice((0, 0), (3, 0), (4, 0), (1, 3))  # its subsampling
    bits.take(8 * bits.choice((0, 0), (0, 4), (16, 5), (48, 10)))  # its name
    if kind == _SPOT_COLOUR:
        bits.take(4 * 16)
    elif kind == _COLOUR_FILTER:
        bits.choice((1, 0), (0, 2), (3, 4), (19, 8))
    return kind, kind == _ALPHA and bool(bits.take())
