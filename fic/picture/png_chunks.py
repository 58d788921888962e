"""Walking a PNG file's chunks, for what Pillow neither reads nor checks."""

import struct
import zlib
from collections.abc import Iterator
from typing import IO

from fic.errors import FicError
from fic.picture.source import read_at

_SIGNATURE_BYTES, _HEAD_BYTES, _CRC_BYTES = 8, 8, 4
_PIECE = 1 << 20  # bytes that are read at a time


def chunks(stream: IO[bytes]) -> Iterator[tuple[bytes, int]]:
    """Yield each whole chunk's kind and length, with the stream at the start of its content."""
    size, at, kind = stream.seek(0, 2), _SIGNATURE_BYTES, b""
    while at + _HEAD_BYTES <= size and kind != b"IEND":
        length, kind = struct.unpack(">I4s", read_at(stream, at, _HEAD_BYTES))
        at += _HEAD_BYTES + length + _CRC_BYTES
        if at <= size:
            yield kind, length


def check_pixel_chunks(stream: IO[bytes]) -> None:
    """Refuse pixel data with a wrong checksum, which Pillow would turn into wrong pixels."""
    for kind, length in chunks(stream):
        if kind == b"IDAT":
            crc = zlib.crc32(kind)
            for done in range(0, length, _PIECE):
                crc = zlib.crc32(stream.read(min(_PIECE, length - done)), crc)
            if stream.read(_CRC_BYTES) != crc.to_bytes(_CRC_BYTES):
                raise FicError("the PNG file is damaged: its pixels do not match their checksum")
