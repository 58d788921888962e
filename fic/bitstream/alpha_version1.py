"""Reading the alpha of format version 1: differences, under a general-purpose compressor."""

import bz2
import lzma
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from fic.picture import Pixels

_LZMA2 = [{"id": lzma.FILTER_LZMA2, "dict_size": 1 << 22}]
_DECOMPRESSORS: tuple[Callable[[], Any], ...] = (
    partial(zlib.decompressobj, -zlib.MAX_WBITS),
    bz2.BZ2Decompressor,
    partial(lzma.LZMADecompressor, lzma.FORMAT_RAW, filters=_LZMA2),
)
_ALONG, _DOWN, _TWO_LEVELS = 1, 2, 4
_COMPRESSOR_SHIFT = 3
_PIECE = 1 << 20  # bytes


def read_version1(data: bytes, width: int, height: int) -> Pixels | None:
    """Return the (height, width) plane, or None if it is damaged. No more is ever unpacked."""
    if not data or data[0] >> _COMPRESSOR_SHIFT >= len(_DECOMPRESSORS):
        return None
    method = data[0]
    two_levels = method & _TWO_LEVELS
    row_bytes = -(-width // 8) if two_levels else width
    decompressor = _DECOMPRESSORS[method >> _COMPRESSOR_SHIFT]()
    rows = np.empty((height, row_bytes), np.uint8)
    try:
        is_whole = _unpack_into(rows.reshape(-1), decompressor, data[3 if two_levels else 1 :])
    except (zlib.error, OSError, lzma.LZMAError):
        return None
    if not is_whole:
        return None
    plane = np.unpackbits(rows, axis=1, count=width) if two_levels else rows
    if method & _ALONG:
        np.cumsum(plane, axis=1, dtype=np.uint8, out=plane)
    if method & _DOWN:
        np.cumsum(plane, axis=0, dtype=np.uint8, out=plane)
    return np.where(plane & 1, np.uint8(data[2]), np.uint8(data[1])) if two_levels else plane


def _unpack_into(out: Pixels, decompressor: Any, packed: bytes) -> bool:
    """Fill a flat array piece by piece, and say whether the stream ends exactly there."""
    filled = 0
    while not decompressor.eof:
        piece = decompressor.decompress(packed, _PIECE)
        packed = getattr(decompressor, "unconsumed_tail", b"")  # the others keep it themselves
        if not (piece or decompressor.eof) or filled + len(piece) > len(out):
            return False
        out[filled : filled + len(piece)] = np.frombuffer(piece, np.uint8)
        filled += len(piece)
    return filled == len(out) and not decompressor.unused_data
