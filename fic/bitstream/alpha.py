"""The alpha section, which is lossless. `docs/format.md` gives its layout.

The coders are imported late, so that a picture without alpha pays for neither.
"""

import numpy as np

from fic.errors import FicError
from fic.picture import Pixels

_LEVELS_BYTES = 2


def pack_alpha(alpha: Pixels) -> bytes:
    """Return an (H, W) plane as one value, as a coded stream, or raw if that is no longer."""
    low, high = int(alpha.min()), int(alpha.max())
    if low == high:
        return bytes([low])
    from fic.bitstream.alpha_coder import write_plane

    stream = write_plane(alpha, low, high, room=max(alpha.size - _LEVELS_BYTES - 1, 0))
    return alpha.tobytes() if stream is None else bytes([low, high]) + stream


def unpack_alpha(data: bytes, width: int, height: int, version: int) -> Pixels:
    """Return the (height, width) plane of a file of this format version."""
    plane: Pixels | None = None
    if len(data) == 1:
        plane = np.full((height, width), data[0], np.uint8)
    elif version == 1:
        from fic.bitstream.alpha_version1 import read_version1

        plane = read_version1(data, width, height)
    elif len(data) == width * height:
        plane = np.frombuffer(data, np.uint8).reshape(height, width).copy()
    elif len(data) > _LEVELS_BYTES and data[0] < data[1]:
        from fic.bitstream.alpha_coder import read_plane

        plane = read_plane(data[_LEVELS_BYTES:], data[0], data[1], (height, width))
    if plane is None:
        raise FicError("the alpha plane is damaged")
    return plane
