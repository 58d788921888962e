"""TGA. This adds what the header and the extension area say of alpha, gamma and pixels' shape."""

import struct
from typing import IO, NamedTuple

from PIL import Image

from fic.picture.formats import pillow_image
from fic.picture.metadata import dpi_of_density, with_metadata
from fic.picture.notices import Warn
from fic.picture.samples import Samples, unmultiplied
from fic.picture.source import read_at

_DESCRIPTOR_BYTE, _ALPHA_BITS = 17, 0x0F
_FOOTER_BYTES, _FOOTER_END = 26, b"TRUEVISION-XFILE.\0"
_EXTENSION = struct.Struct("<474x4HI8xB")
_STRAIGHT, _PREMULTIPLIED = 3, 4  # any lower kind is a channel that is not alpha
_PLAIN_GAMMAS = 1, 2.2  # writers put either on an ordinary picture


class _Extension(NamedTuple):
    pixel_width: int = 0
    pixel_height: int = 0
    gamma_numerator: int = 0
    gamma_denominator: int = 0
    correction_table: int = 0  # its offset
    alpha_kind: int = _STRAIGHT


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    if stream is None:
        return pillow_image.read(image, stream, warn)
    has_alpha_bits = read_at(stream, _DESCRIPTOR_BYTE, 1)[0] & _ALPHA_BITS
    extension = _read_extension(stream)
    samples = pillow_image.read(image, stream, warn)
    if (alpha := samples.alpha) is not None:
        # Many writers leave out the count of alpha bits, so only an empty channel is padding.
        if extension.alpha_kind < _STRAIGHT or not (has_alpha_bits or alpha.any()):
            samples = samples._replace(alpha=None)
        elif extension.alpha_kind == _PREMULTIPLIED:
            samples = samples._replace(colours=unmultiplied(samples.colours, alpha, 255))
    if extension.gamma_numerator and extension.gamma_denominator:
        gamma = round(extension.gamma_numerator / extension.gamma_denominator, 1)
        if gamma not in _PLAIN_GAMMAS:
            warn(f"the TGA file's gamma of {gamma} is not applied")
    if extension.correction_table:
        warn("the TGA file's colour correction table is not applied")
    dpi = dpi_of_density((extension.pixel_height, extension.pixel_width))
    return with_metadata(samples, dpi=dpi)


def _read_extension(stream: IO[bytes]) -> _Extension:
    footer = read_at(stream, max(0, stream.seek(0, 2) - _FOOTER_BYTES), _FOOTER_BYTES)
    offset = int.from_bytes(footer[:4], "little") if footer.endswith(_FOOTER_END) else 0
    area = read_at(stream, offset, _EXTENSION.size) if offset else b""
    return _Extension(*_EXTENSION.unpack(area)) if len(area) == _EXTENSION.size else _Extension()
