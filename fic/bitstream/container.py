"""The bytes around the coded stream: header, profile, alpha and checksum."""

import io
import zlib
from typing import BinaryIO, NamedTuple

from fic.errors import FicError
from fic.limits import PROFILE_LIMIT, check_profile_size, check_size
from fic.options import MODES

SIGNATURE = b"\x89FIC"
VERSION = 1
CHECKSUM_BYTES = 4
LONGEST_NUMBER = 5  # bytes
HEADER_LIMIT = len(SIGNATURE) + 2 + 2 * LONGEST_NUMBER
#: The flags byte: the mode in the lowest two bits, and then these.
MODE_MASK, COLOUR, HALF_CHROMA, ALPHA, PROFILE = 3, 4, 8, 16, 32


class Header(NamedTuple):
    version: int
    mode: str
    width: int
    height: int
    colour: bool
    half_chroma: bool
    has_alpha: bool
    has_profile: bool

    @property
    def planes(self) -> int:
        return 3 if self.colour else 1

    @property
    def channels(self) -> int:
        return self.planes + self.has_alpha

    def reduction(self, plane: int) -> int:
        """Return how many times coarser than the picture a plane is."""
        return 2 if plane and self.half_chroma else 1


class Sections(NamedTuple):
    """A file's parts, each still packed. The profile and the alpha are empty when absent."""

    header: Header
    profile: bytes
    alpha: bytes
    body: bytes  # the planes' settings, and the coded stream


def join(sections: Sections) -> bytes:
    """Make a file."""
    header = sections.header
    flags = MODES.index(header.mode) | COLOUR * header.colour | HALF_CHROMA * header.half_chroma
    flags |= ALPHA * header.has_alpha | PROFILE * header.has_profile
    data = (
        SIGNATURE + bytes([header.version, flags]) + _number(header.width) + _number(header.height)
    )
    if header.has_profile:
        data += _number(len(sections.profile)) + sections.profile
    if header.has_alpha:
        data += _number(len(sections.alpha)) + sections.alpha
    data += sections.body
    return data + zlib.crc32(data).to_bytes(CHECKSUM_BYTES)


def split(data: bytes) -> Sections:
    """Check a file, and take it apart."""
    content = data[:-CHECKSUM_BYTES]
    _read_version(io.BytesIO(data))
    if zlib.crc32(content) != int.from_bytes(data[-CHECKSUM_BYTES:]):
        raise FicError("the file is damaged or cut short: its checksum does not match")
    stream = io.BytesIO(content)
    header = _read_header(stream)
    profile = _read_section(stream) if header.has_profile else b""
    alpha = _read_section(stream) if header.has_alpha else b""
    return Sections(header, profile, alpha, stream.read())


def read_header(prefix: bytes) -> Header:
    """Read the header from a file's first HEADER_LIMIT bytes. The checksum is not checked."""
    return _read_header(io.BytesIO(prefix))


def read_profile(stream: BinaryIO) -> bytes | None:
    """Read the ICC profile from the start of a file, and nothing after it."""
    return unpack_profile(_read_section(stream)) if _read_header(stream).has_profile else None


def pack_profile(profile: bytes) -> bytes:
    check_profile_size(profile)
    return zlib.compress(profile, 9, wbits=-zlib.MAX_WBITS)


def unpack_profile(packed: bytes) -> bytes:
    inflater = zlib.decompressobj(wbits=-zlib.MAX_WBITS)
    try:
        profile = inflater.decompress(packed, PROFILE_LIMIT + 1)
    except zlib.error:
        profile = b""
    check_profile_size(profile)
    if not inflater.eof or inflater.unused_data:
        raise FicError("the file is damaged: its ICC profile does not unpack")
    return profile


def take(stream: BinaryIO, count: int) -> bytes:
    """Read exactly so many bytes. A false count allocates no more than the file holds."""
    pieces = []
    while count:
        piece = stream.read(min(count, 1 << 20))
        if not piece:
            raise FicError("the file is cut short")
        pieces.append(piece)
        count -= len(piece)
    return b"".join(pieces)


def _read_version(stream: BinaryIO) -> int:
    start = stream.read(len(SIGNATURE))
    if not start:
        raise FicError("the file is empty")
    if not SIGNATURE.startswith(start):
        raise FicError("not a fic file")
    version = take(stream, 1)[0]
    if version > VERSION:
        raise FicError(f"format version {version} is newer than this fic reads: upgrade fic")
    if version < 1:
        raise FicError("the file is damaged: its format version is 0")
    return version


def _read_header(stream: BinaryIO) -> Header:
    version = _read_version(stream)
    flags = take(stream, 1)[0]
    half_gray = flags & (COLOUR | HALF_CHROMA) == HALF_CHROMA
    if flags & MODE_MASK >= len(MODES) or flags >= 2 * PROFILE or half_gray:
        raise FicError("the file is damaged: its header has unknown flags")
    width, height = _read_number(stream), _read_number(stream)
    check_size(width, height)
    switches = (bool(flags & flag) for flag in (COLOUR, HALF_CHROMA, ALPHA, PROFILE))
    return Header(version, MODES[flags & MODE_MASK], width, height, *switches)


def _read_section(stream: BinaryIO) -> bytes:
    return take(stream, _read_number(stream))


def _number(value: int) -> bytes:
    """Write seven bits a byte, lowest first. The top bit says that more follow."""
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _number(value >> 7)


def _read_number(stream: BinaryIO) -> int:
    value = 0
    for index in range(LONGEST_NUMBER):
        byte = take(stream, 1)[0]
        value |= (byte & 127) << 7 * index
        if byte < 128:
            return value
    raise FicError("the file is damaged: a size in it is too long")
