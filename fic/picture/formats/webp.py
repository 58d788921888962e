"""WebP. This adds whether it is lossy, and a check of its size."""

import struct
from typing import IO

from PIL import Image

from fic.errors import FicError
from fic.picture.formats import pillow_image
from fic.picture.notices import Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_FIRST_CHUNK, _HEAD_BYTES = 12, 8
_LOSSY, _LOSSLESS = b"VP8 ", b"VP8L"
_MOST_PIXELS_A_BYTE = 8 * 16 * 16  # a lossy block of 16×16 takes at least a bit


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    lengths = _chunk_lengths(stream) if stream else {}
    if _LOSSY in lengths and lengths[_LOSSY] * _MOST_PIXELS_A_BYTE < image.width * image.height:
        raise FicError("the WebP file holds fewer pixels than its header claims")
    return pillow_image.read(image, stream, warn)._replace(is_lossy=_LOSSLESS not in lengths)


def _chunk_lengths(stream: IO[bytes]) -> dict[bytes, int]:
    at, lengths = _FIRST_CHUNK, {}
    while len(head := read_at(stream, at, _HEAD_BYTES)) == _HEAD_BYTES:
        kind, length = struct.unpack("<4sI", head)
        lengths[kind] = length
        at += _HEAD_BYTES + length + length % 2
    return lengths
