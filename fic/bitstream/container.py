"""The bytes around the coded stream: header, profile, metadata, alpha and checksum."""

import io
import zlib
from typing import BinaryIO, NamedTuple

from fic.errors import FicError
from fic.limits import LABEL_LIMIT, check_label_size, check_size
from fic.options import MODES

SIGNATURE = b"\x89FIC"
VERSION = 2
CHECKSUM_BYTES = 4
LONGEST_SIZE = 5  # bytes
HEADER_LIMIT = len(SIGNATURE) + 2 + 2 * LONGEST_SIZE
#: The flags byte: the mode in the lowest two bits, and then these.
MODE_MASK, COLOUR, HALF_CHROMA, ALPHA, PROFILE, METADATA = 3, 4, 8, 16, 32, 64


class Header(NamedTuple):
    version: int  # the file's own, which may be older than VERSION
    mode: str
    width: int
    height: int
    colour: bool
    half_chroma: bool
    has_alpha: bool
    has_profile: bool
    has_metadata: bool = False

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
    """A file's parts, each still packed. Those that are absent are empty."""

    header: Header
    profile: bytes
    alpha: bytes
    body: bytes  # the planes' settings, and the coded stream
    metadata: bytes = b""


def join(sections: Sections) -> bytes:
    """Make a file."""
    header = sections.header
    flags = MODES.index(header.mode) | COLOUR * header.colour | HALF_CHROMA * header.half_chroma
    flags |= ALPHA * header.has_alpha | PROFILE * header.has_profile
    flags |= METADATA * header.has_metadata
    data = SIGNATURE + bytes([header.version, flags])
    data += size_bytes(header.width) + size_bytes(header.height)
    if header.has_profile:
        data += section_bytes(sections.profile)
    if header.has_metadata:
        data += section_bytes(sections.metadata)
    if header.has_alpha:
        data += section_bytes(sections.alpha)
    data += sections.body
    return data + zlib.crc32(data).to_bytes(CHECKSUM_BYTES)


def without_alpha(data: bytes) -> bytes:
    """Return a file of the colours alone, for a caller who knows the alpha: it is slow to read."""
    sections = split(data)
    return join(sections._replace(header=sections.header._replace(has_alpha=False)))


def split(data: bytes) -> Sections:
    """Check a file, and take it apart."""
    content = data[:-CHECKSUM_BYTES]
    _read_version(io.BytesIO(data))
    if zlib.crc32(content) != int.from_bytes(data[-CHECKSUM_BYTES:]):
        raise FicError("the file is damaged or cut short: its checksum does not match")
    stream = io.BytesIO(content)
    front = read_front(stream)
    alpha = read_section(stream) if front.header.has_alpha else b""
    return front._replace(alpha=alpha, body=stream.read())


def read_header(prefix: bytes) -> Header:
    """Read the header from a file's first HEADER_LIMIT bytes. The checksum is not checked."""
    return _read_header(io.BytesIO(prefix))


def read_front(stream: BinaryIO) -> Sections:
    """Read a file's header, profile and metadata, and nothing after them."""
    header = _read_header(stream)
    profile = read_section(stream) if header.has_profile else b""
    metadata = read_section(stream) if header.has_metadata else b""
    return Sections(header, profile, b"", b"", metadata)


def deflate(content: bytes, name: str) -> bytes:
    """Pack an ICC profile, EXIF or XMP. `name` is what an error calls it."""
    check_label_size(content, name)
    return zlib.compress(content, 9, wbits=-zlib.MAX_WBITS)


def inflate(packed: bytes, name: str) -> bytes:
    """Undo `deflate`, and unpack no more than the limit."""
    inflater = zlib.decompressobj(wbits=-zlib.MAX_WBITS)
    try:
        content = inflater.decompress(packed, LABEL_LIMIT + 1)
    except zlib.error:
        content = b""
    check_label_size(content, name)
    if not inflater.eof or inflater.unused_data:
        raise FicError(f"the file is damaged: its {name} does not unpack")
    return content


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
    last_flag = PROFILE if version == 1 else METADATA
    if flags & MODE_MASK >= len(MODES) or flags >= 2 * last_flag or half_gray:
        raise FicError("the file is damaged: its header has unknown flags")
    width, height = read_size(stream), read_size(stream)
    check_size(width, height)
    return Header(
        version=version,
        mode=MODES[flags & MODE_MASK],
        width=width,
        height=height,
        colour=bool(flags & COLOUR),
        half_chroma=bool(flags & HALF_CHROMA),
        has_alpha=bool(flags & ALPHA),
        has_profile=bool(flags & PROFILE),
        has_metadata=bool(flags & METADATA),
    )


def section_bytes(content: bytes) -> bytes:
    return size_bytes(len(content)) + content


def read_section(stream: BinaryIO) -> bytes:
    return take(stream, read_size(stream))


def size_bytes(value: int) -> bytes:
    """Write seven bits a byte, lowest first. The top bit says that more follow."""
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + size_bytes(value >> 7)


def read_size(stream: BinaryIO) -> int:
    value = 0
    for index in range(LONGEST_SIZE):
        byte = take(stream, 1)[0]
        value |= (byte & 127) << 7 * index
        if byte < 128:
            return value
    raise FicError("the file is damaged: a size in it is too long")
