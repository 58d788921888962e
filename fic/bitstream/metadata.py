"""The metadata section: the resolution, EXIF and XMP. `docs/format.md` gives its layout."""

import io
import math
from fractions import Fraction
from typing import BinaryIO

from fic.bitstream.container import (
    deflate,
    inflate,
    read_section,
    read_size,
    section_bytes,
    size_bytes,
    take,
)
from fic.errors import FicError
from fic.picture import Metadata

#: The section's first byte says which of these follow.
RESOLUTION, EXIF, XMP = 1, 2, 4
_TOP_TERM = (1 << 32) - 1  # of a fraction
_TOP_DENOMINATOR = 10_000  # whole pixels per metre are then exact
_DAMAGED = "the file is damaged: its metadata does not unpack"


def pack_metadata(metadata: Metadata) -> bytes:
    """Return the section, which is empty if there is nothing to store."""
    flags, fields = 0, b""
    if metadata.dpi:
        flags, fields = RESOLUTION, b"".join(map(_fraction_bytes, metadata.dpi))
    for flag, name, content in (EXIF, "EXIF", metadata.exif), (XMP, "XMP", metadata.xmp):
        if content:
            flags |= flag
            fields += section_bytes(deflate(content, f"{name} data"))
    return bytes([flags]) + fields if flags else b""


def unpack_metadata(section: bytes) -> Metadata:
    stream = io.BytesIO(section)
    flags = take(stream, 1)[0]
    dpi = (_read_fraction(stream), _read_fraction(stream)) if flags & RESOLUTION else None
    exif = inflate(read_section(stream), "EXIF data") if flags & EXIF else b""
    xmp = inflate(read_section(stream), "XMP data") if flags & XMP else b""
    if not 0 < flags < 2 * XMP or stream.read(1):
        raise FicError(_DAMAGED)
    return Metadata(exif, xmp, dpi)


def _fraction_bytes(value: float) -> bytes:
    largest = min(_TOP_DENOMINATOR, _TOP_TERM // math.ceil(value))
    fraction = Fraction(value).limit_denominator(largest)
    return size_bytes(fraction.numerator) + size_bytes(fraction.denominator)


def _read_fraction(stream: BinaryIO) -> float:
    numerator, denominator = read_size(stream), read_size(stream)
    if not (0 < numerator <= _TOP_TERM and 0 < denominator <= _TOP_TERM):
        raise FicError(_DAMAGED)
    return numerator / denominator
