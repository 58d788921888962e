"""BMP. This adds the colour space in headers of versions 4 and 5."""

import struct
from typing import IO

from PIL import Image

from fic.limits import LABEL_LIMIT
from fic.picture import colour_space
from fic.picture.formats import pillow_image
from fic.picture.notices import Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_FILE_HEADER_BYTES = 14  # which a DIB lacks
_V4_BYTES, _V5_BYTES = 108, 124
#: The header's size, the kind of colour space, the XYZ of three primaries, their gammas, and where
#: the profile is and how long.
_HEADER = struct.Struct("<I52x4s9i3I4x2I4x")
_CALIBRATED, _LINKED, _EMBEDDED = bytes(4), b"KNIL", b"DEBM"


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    start = _FILE_HEADER_BYTES if image.format == "BMP" else 0
    header = read_at(stream, start, _V5_BYTES) if stream else b""
    size, kind, *numbers, offset, length = _HEADER.unpack(header.ljust(_V5_BYTES, b"\0"))
    profile, space = None, None
    if stream and size == _V5_BYTES and kind == _EMBEDDED:
        profile = read_at(stream, start + offset, min(length, LABEL_LIMIT + 1))
    elif size == _V5_BYTES and kind == _LINKED:
        warn("the BMP file only links to its ICC profile, so the colours are taken as sRGB's")
    elif size in (_V4_BYTES, _V5_BYTES) and kind == _CALIBRATED and any(numbers):
        space = _calibrated_space(numbers[:9], numbers[9:], warn)
    samples = pillow_image.read(image, stream, warn)
    return samples._replace(profile=samples.profile or profile, space=space)


def _calibrated_space(ends: list[int], gammas: list[int], warn: Warn) -> colour_space.ColourSpace:
    corners = ends[0:3], ends[3:6], ends[6:9]
    points = [each / (sum(xyz) or 1) for xyz in corners for each in xyz[:2]]
    if len(set(gammas)) > 1:
        warn("the BMP file has a gamma for each channel, and green's is used for all")
    gamma = gammas[1] / 65536
    gamma = 1 / gamma if gamma > 1 else gamma  # writers differ on whether it is 2.2 or 1 / 2.2
    return colour_space.from_gamma(gamma, [*colour_space.D65, *points] if any(ends) else None, warn)
