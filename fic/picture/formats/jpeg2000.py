"""JPEG 2000. Pillow decodes the bare codestream, and the boxes around it are applied here."""

import io
import math
import struct
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.picture import colour_space, icc
from fic.picture.formats.boxes import boxes, first_boxes
from fic.picture.metadata import checked_dpi, with_exif, with_metadata
from fic.picture.notices import Warn
from fic.picture.samples import Samples, to_bytes, unmultiplied
from fic.picture.source import read_at

_CODESTREAM_START, _TILE_START, _CODING_STYLE = b"\xff\x4f\xff\x51", b"\xff\x90\0\x0a", 0xFF52
_SIZE_MARKER = struct.Struct(">8x8IH")  # three bytes for each component follow it
_BILEVEL, _CMYK, _SRGB, _GRAY, _SYCC, _ROMM = 0, 12, 16, 17, 18, 21  # the numbered colour spaces
_COLOUR_COUNTS = {_BILEVEL: 1, 15: 1, _CMYK: 4, _SRGB: 3, _GRAY: 1, _SYCC: 3, _ROMM: 3}
_ROMM_PRIMARIES = 0.3457, 0.3585, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001
_NUMBERED = 1  # the method of a colr box that holds no profile
_COLOUR, _OPACITY, _PREMULTIPLIED = 0, 1, 2  # the kinds of channel
_XMP_UUID, _EXIF_UUID = bytes.fromhex("be7acfcb97a942e89c71999491e3afac"), b"JpgTiffExif->JP2"
_METRES_AN_INCH = 0.0254


class _Codestream(NamedTuple):
    content: memoryview
    size: tuple[int, int]
    depths: list[int]  # of each component
    is_subsampled: bool


class _Channel(NamedTuple):
    values: NDArray[Any]  # (H, W)
    top: int  # the highest value that they may have
    bits: int  # in the file


def size(stream: IO[bytes]) -> tuple[int, int]:
    return _codestream(read_at(stream, 0, -1)).size


def read(stream: IO[bytes], warn: Warn) -> Samples:
    content = read_at(stream, 0, -1)
    code, is_bare = _codestream(content), content.startswith(_CODESTREAM_START)
    header = {} if is_bare else first_boxes(first_boxes(content)[b"jp2h"])
    if b"ihdr" in header and struct.unpack_from(">2I", header[b"ihdr"])[::-1] != code.size:
        raise FicError("the JPEG 2000 file is damaged: its two headers give different sizes")
    number, profile = _colour_specification(header.get(b"colr"), code)
    channels = _components(code)
    if b"pclr" in header:
        channels = _through_palette(channels, header[b"pclr"], header[b"cmap"])
    count = _COLOUR_COUNTS.get(number) or (1 if len(channels) < 3 else 3)
    count = 4 if profile and profile[16:20] == b"CMYK" else count
    samples = _assigned(channels, min(count, len(channels)), header.get(b"cdef"), warn)
    if number == _SYCC and not code.is_subsampled:  # else Pillow has converted it
        middle = (samples.white + 1) / 2
        rgb = colour_space.from_ycbcr(
            (samples.colours - np.array([0, middle, middle])) / samples.white
        )
        samples = samples._replace(colours=to_bytes(rgb, 1), white=255)
    samples = samples._replace(
        profile=icc.build("ROMM RGB", _ROMM_PRIMARIES, 1.8) if number == _ROMM else profile,
        is_negative=number == _BILEVEL,
        is_lossy=_is_lossy(code.content),
    )
    return samples if is_bare else _with_labels(samples, content, header, warn)


def _codestream(content: bytes) -> _Codestream:
    is_bare = content.startswith(_CODESTREAM_START)
    code = memoryview(content) if is_bare else first_boxes(content)[b"jp2c"]
    right, bottom, left, top, *tiling, count = _SIZE_MARKER.unpack_from(code)
    tile_width, tile_height, tiles_left, tiles_top = tiling
    tiles = math.ceil((right - tiles_left) / tile_width) * math.ceil(
        (bottom - tiles_top) / tile_height
    )
    if content.count(_TILE_START) < tiles:
        raise FicError("the JPEG 2000 file is truncated: some of its tiles are missing")
    if not 1 <= count <= 4:
        raise FicError(f"the JPEG 2000 file has {count} components, and fic reads at most 4")
    components = list(struct.iter_unpack("3B", code[_SIZE_MARKER.size :][: 3 * count]))
    depths = [_depth(each) for each, _, _ in components]
    is_subsampled = any(along * down > 1 for _, along, down in components)
    return _Codestream(code, (right - left, bottom - top), depths, is_subsampled)


def _depth(field: int) -> int:
    return (field & 0x7F) + 1  # the highest bit says that the samples are signed


def _is_lossy(code: memoryview) -> bool:
    """Whether the wavelet is the irreversible one."""
    at = 2
    while (segment := struct.unpack_from(">2H", code, at))[0] != _CODING_STYLE:
        at += 2 + segment[1]
    return code[at + 13] == 0


def _colour_specification(box: memoryview | None, code: _Codestream) -> tuple[int, bytes | None]:
    """Return the number of the colour space, or else -1 and a profile if there is one."""
    number = int.from_bytes(box[3:7]) if box and box[0] == _NUMBERED else -1
    if number not in (-1, *_COLOUR_COUNTS):
        raise FicError(f"the JPEG 2000 file is in colour space {number}, which fic cannot read")
    if box and code.is_subsampled and number != _SYCC:  # Pillow would take it for YCbCr
        raise FicError("the JPEG 2000 file has subsampled RGB or gray, which fic cannot read")
    return number, bytes(box[3:]) if box and box[0] in (2, 3) else None


def _components(code: _Codestream) -> list[_Channel]:
    """Decode the components. Pillow shifts them to 8 bits, or a single deep one to 16."""
    decoded = _decoded(code.content)
    held = 8 * decoded.itemsize
    if max(code.depths) > held and not decoded.all():
        # Pillow rounds the very highest samples up to 256, which becomes 0. With a header that
        # claims fewer bits the decoder clips them, and so tells them from those that are black.
        shallow = bytearray(code.content)
        for at in range(_SIZE_MARKER.size, _SIZE_MARKER.size + 3 * len(code.depths), 3):
            shallow[at] = shallow[at] & 0x80 | min(_depth(shallow[at]), held) - 1
        top = (1 << held) - 1
        decoded = np.where((decoded == 0) & (_decoded(shallow) > top // 2), top, decoded)
    return [
        _Channel(decoded[..., index] >> max(0, held - bits), (1 << min(bits, held)) - 1, bits)
        for index, bits in enumerate(code.depths)
    ]


def _decoded(code: memoryview | bytearray) -> NDArray[Any]:
    return np.atleast_3d(np.asarray(Image.open(io.BytesIO(code), formats=["JPEG2000"])))


def _through_palette(
    components: list[_Channel], box: memoryview, uses: memoryview
) -> list[_Channel]:
    """Return the channels that the cmap box makes of the components and the palette's columns."""
    entries, count = struct.unpack_from(">HB", box)
    depths = [_depth(field) for field in box[3 : 3 + count]]
    if max(depths) > 16:
        raise FicError("the JPEG 2000 file's palette has over 16 bits, which fic cannot read")
    row = np.dtype([("", "u1" if bits <= 8 else ">u2") for bits in depths])
    table = np.frombuffer(box, row, entries, 3 + count)
    channels = []
    for index, is_indexed, column in struct.iter_unpack(">H2B", uses):
        channel, bits = components[index], depths[column]
        if is_indexed:
            values = table[f"f{column}"].take(channel.values, mode="clip")
            channel = _Channel(values, (1 << bits) - 1, bits)
        channels.append(channel)
    return channels


def _assigned(channels: list[_Channel], count: int, box: memoryview | None, warn: Warn) -> Samples:
    """Sort channels into `count` colours and alpha, as a cdef box says or else in their order."""
    roles = [
        (index, _COLOUR if index < count else _OPACITY, index) for index in range(len(channels))
    ]
    roles = list(struct.iter_unpack(">3H", box[2:])) if box else roles
    by_place = sorted((place, index) for index, kind, place in roles if kind == _COLOUR)
    colours = [channels[index] for _, index in by_place]
    opacities = [(kind, channels[i]) for i, kind, _ in roles if kind in (_OPACITY, _PREMULTIPLIED)]
    if len(colours) not in (1, 3, 4):
        raise FicError(f"the JPEG 2000 file has {len(colours)} colours, which fic cannot read")
    if len(channels) > len(colours) + bool(opacities):
        warn("the channels that are neither colour nor alpha are dropped")
    white = max(each.top for each in colours)
    planes = [each.values if each.top == white else _scaled(each, white) for each in colours]
    samples = Samples(np.dstack(planes), bits=max(each.bits for each in colours), white=white)
    if not opacities:
        return samples
    kind, opacity = opacities[0]
    if kind == _PREMULTIPLIED:
        straight = unmultiplied(samples.colours, _scaled(opacity, white), white)
        samples = samples._replace(colours=straight)
    return samples._replace(alpha=to_bytes(opacity.values, opacity.top))


def _scaled(channel: _Channel, top: int) -> NDArray[Any]:
    return np.rint(channel.values * np.float32(top / channel.top)).astype(np.min_scalar_type(top))


def _with_labels(
    samples: Samples, content: bytes, header: dict[bytes, memoryview], warn: Warn
) -> Samples:
    """Add the resolution, for display or else of capture, and the EXIF and XMP."""
    resolutions = first_boxes(header.get(b"res ", b""))
    if box := resolutions.get(b"resd") or resolutions.get(b"resc"):
        down, per_down, across, per_across, down_power, across_power = struct.unpack(">4H2b", box)
        if per_down and per_across:
            pair = across / per_across * 10**across_power, down / per_down * 10**down_power
            samples = with_metadata(samples, dpi=checked_dpi(pair, _METRES_AN_INCH))
    for kind, box in boxes(content):
        if kind == b"uuid" and box[:16] == _XMP_UUID:
            samples = with_metadata(samples, xmp=bytes(box[16:]))
        elif kind == b"uuid" and box[:16] == _EXIF_UUID:
            samples = with_exif(samples, bytes(box[16:]), warn)
    return samples
