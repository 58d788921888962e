"""The alpha plane, stored without loss. `docs/format.md` gives its layout."""

import bz2
import lzma
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fic.errors import FicError
from fic.picture import Pixels


class _Compressor(NamedTuple):
    compress: Callable[[bytes], bytes]
    decompressor: Callable[[], Any]


_LZMA2 = [{"id": lzma.FILTER_LZMA2, "dict_size": 1 << 22, "lc": 2, "pb": 0}]
#: DEFLATE wins on tiny planes, bzip2 on soft edges, and LZMA2 on shapes and on rows that repeat.
_COMPRESSORS = (
    _Compressor(partial(zlib.compress, level=7, wbits=-15), partial(zlib.decompressobj, -15)),
    _Compressor(bz2.compress, bz2.BZ2Decompressor),
    _Compressor(
        partial(lzma.compress, format=lzma.FORMAT_RAW, filters=_LZMA2),
        partial(lzma.LZMADecompressor, lzma.FORMAT_RAW, filters=_LZMA2),
    ),
)
_ALONG, _DOWN, _TWO_LEVELS = 1, 2, 4
_COMPRESSOR_SHIFT = 3
_DIFFERENCES = (0, _ALONG, _DOWN, _ALONG | _DOWN)
_SAMPLE_PIXELS = 1 << 20
_SAMPLE_BAND_ROWS = 16
_DAMAGED = "the alpha plane is damaged"


def pack_alpha(alpha: Pixels) -> bytes:
    """Return the shortest form found for an (H, W) plane."""
    levels = bytes([alpha.min(), alpha.max()])
    if levels[0] == levels[1]:
        return levels[:1]
    sample = _sample(alpha)
    layouts = [_best_differences(sample, 0, levels)]
    if ((alpha == levels[0]) | (alpha == levels[1])).all():
        layouts.append(_best_differences(sample, _TWO_LEVELS, levels))
    trials = (_pack(sample, layout, levels) for layout in layouts)
    best = min(trials, key=len)
    return best if sample is alpha else _pack(alpha, best[0], levels)


def unpack_alpha(data: bytes, width: int, height: int, version: int) -> Pixels:
    """Return the (height, width) plane. No more than its size is ever unpacked."""
    if len(data) == 1:
        return np.full((height, width), data[0], np.uint8)
    if not data or data[0] >> _COMPRESSOR_SHIFT >= (len(_COMPRESSORS) if version == 1 else 1):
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


def _sample(alpha: Pixels) -> Pixels:
    """Return the plane, or evenly spaced bands of one too large to try every method on."""
    stride = -(-alpha.size // _SAMPLE_PIXELS)
    if stride == 1:
        return alpha
    return alpha[np.arange(len(alpha)) // _SAMPLE_BAND_ROWS % stride == 0]


def _best_differences(alpha: Pixels, flags: int, levels: bytes) -> int:
    """Add the differences that suit a plane to `flags`. bzip2 is a quick and a fair judge."""
    methods = (flags | differences for differences in _DIFFERENCES)
    return min(methods, key=lambda method: len(bz2.compress(_residuals(alpha, method, levels))))


def _pack(alpha: Pixels, method: int, levels: bytes) -> bytes:
    stream = _COMPRESSORS[method >> _COMPRESSOR_SHIFT].compress(_residuals(alpha, method, levels))
    return bytes([method]) + (levels if method & _TWO_LEVELS else b"") + stream


def _residuals(alpha: Pixels, method: int, levels: bytes) -> bytes:
    plane = (alpha == levels[1]).view(np.uint8) if method & _TWO_LEVELS else alpha
    if method & _ALONG:
        plane = np.diff(plane, axis=1, prepend=np.uint8(0))
    if method & _DOWN:
        plane = np.diff(plane, axis=0, prepend=np.uint8(0))
    return (np.packbits(plane & 1, axis=1) if method & _TWO_LEVELS else plane).tobytes()


def _expand(stream: bytes, method: int, size: int) -> bytes:
    decompressor = _COMPRESSORS[method >> _COMPRESSOR_SHIFT].decompressor()
    try:
        raw = decompressor.decompress(stream, size + 1)
    except (zlib.error, OSError, lzma.LZMAError) as error:
        raise FicError(_DAMAGED) from error
    if len(raw) != size or not decompressor.eof or decompressor.unused_data:
        raise FicError(_DAMAGED)
    return raw
