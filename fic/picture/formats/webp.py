"""WebP, of which Pillow tells all but whether it is lossy."""

import struct
from typing import IO

from PIL import Image

from fic.picture.formats import pillow_image
from fic.picture.notices import Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_FIRST_CHUNK, _HEAD_BYTES = 12, 8


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    is_lossless = stream is not None and _has_lossless_chunk(stream)
    return pillow_image.read(image, stream, warn)._replace(is_lossy=not is_lossless)


def _has_lossless_chunk(stream: IO[bytes]) -> bool:
    at = _FIRST_CHUNK
    while len(head := read_at(stream, at, _HEAD_BYTES)) == _HEAD_BYTES:
        kind, length = struct.unpack("<4sI", head)
        if kind == b"VP8L":
            return True
        at += _HEAD_BYTES + length + length % 2
    return False
