"""The alpha plane, stored without loss.

One byte alone is a constant plane of that value. Anything longer is:

    method      1 byte     bit 0: differences along the rows      bit 2: two levels
                           bit 1: differences down the columns    bit 3: LZMA2, else DEFLATE
                           The other bits are zero.
    levels      2 bytes    only with bit 2: the alpha values that samples 0 and 1 stand for
    stream      the rest   raw DEFLATE (RFC 1951), or raw LZMA2 with a dictionary of 4 MiB

The stream ends where the data ends, and unpacks to exactly `height` rows of `width` bytes. With
bit 2 a row is instead ceil(width / 8) bytes of one-bit samples, the leftmost in the top bit; spare
bits are ignored. To rebuild the plane:

1. With bit 0, replace each row by its running sum from the left, modulo 256.
2. With bit 1, replace each column by its running sum from the top, modulo 256.
3. With bit 2, replace each sample by `levels[sample & 1]`.
"""

import lzma
import zlib

import numpy as np

from fic.errors import FicError
from fic.picture import Pixels

_ALONG, _DOWN, _TWO_LEVELS, _LZMA = 1, 2, 4, 8
_DIFFERENCES = (0, _ALONG, _DOWN, _ALONG | _DOWN)
_LZMA2 = {"id": lzma.FILTER_LZMA2, "dict_size": 1 << 22}
_RAW_DEFLATE = -15
_DAMAGED = "the alpha plane is damaged"


def pack_alpha(alpha: Pixels) -> bytes:
    """Return the shortest form found for an (H, W) plane."""
    low, high = int(alpha.min()), int(alpha.max())
    if low == high:
        return bytes([low])
    methods = list(_DIFFERENCES)
    if ((alpha == low) | (alpha == high)).all():
        methods += [method | _TWO_LEVELS for method in _DIFFERENCES]
    methods.sort(key=lambda method: len(zlib.compress(_residuals(alpha, method), 3)))
    packed = []
    for method in methods[:2]:
        levels = bytes([low, high]) if method & _TWO_LEVELS else b""
        residuals = _residuals(alpha, method)
        filters = [{**_LZMA2, "preset": 6, "lc": 2, "pb": 0, "nice_len": 273}]
        stream = lzma.compress(residuals, lzma.FORMAT_RAW, filters=filters)
        packed.append(bytes([method | _LZMA]) + levels + stream)
        packed.append(bytes([method]) + levels + zlib.compress(residuals, 9, _RAW_DEFLATE))
    return min(packed, key=len)


def unpack_alpha(data: bytes, width: int, height: int) -> Pixels:
    """Return the (height, width) plane. No more than its size is ever unpacked."""
    if len(data) == 1:
        return np.full((height, width), data[0], np.uint8)
    if not data or data[0] > _ALONG | _DOWN | _TWO_LEVELS | _LZMA:
        raise FicError(_DAMAGED)
    method = data[0]
    two_levels = method & _TWO_LEVELS
    row_bytes = -(-width // 8) if two_levels else width
    raw = _expand(data[3 if two_levels else 1 :], method, height * row_bytes)
    rows = np.frombuffer(raw, np.uint8).reshape(height, row_bytes)
    plane = np.unpackbits(rows, axis=1, count=width) if two_levels else rows.copy()
    if method & _ALONG:
        np.cumsum(plane, axis=1, dtype=np.uint8, out=plane)
    if method & _DOWN:
        np.cumsum(plane, axis=0, dtype=np.uint8, out=plane)
    return np.where(plane & 1, np.uint8(data[2]), np.uint8(data[1])) if two_levels else plane


def _residuals(alpha: Pixels, method: int) -> bytes:
    plane = (alpha == alpha.max()).view(np.uint8) if method & _TWO_LEVELS else alpha
    if method & _ALONG:
        plane = np.diff(plane, axis=1, prepend=np.uint8(0))
    if method & _DOWN:
        plane = np.diff(plane, axis=0, prepend=np.uint8(0))
    return (np.packbits(plane & 1, axis=1) if method & _TWO_LEVELS else plane).tobytes()


def _expand(stream: bytes, method: int, size: int) -> bytes:
    unpacker = (
        lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[_LZMA2])
        if method & _LZMA
        else zlib.decompressobj(_RAW_DEFLATE)
    )
    try:
        raw = unpacker.decompress(stream, size + 1)
    except (lzma.LZMAError, zlib.error) as error:
        raise FicError(_DAMAGED) from error
    if len(raw) != size or not unpacker.eof or unpacker.unused_data:
        raise FicError(_DAMAGED)
    return raw
