"""The boxes of ISO's container, which AVIF, HEIF, JPEG 2000 and JPEG XL all use."""

import struct
from collections.abc import Iterator

_HEAD_BYTES = 8  # the size and the kind


def boxes(content: bytes | memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """Yield the kind and the content of each box in a row. The last may be cut short."""
    rest = memoryview(content)
    while len(rest) >= _HEAD_BYTES:
        size, kind = struct.unpack_from(">I4s", rest)
        start = _HEAD_BYTES
        if size == 1:  # the real size follows
            size, start = int.from_bytes(rest[start : start + 8]), start + 8
        size = size or len(rest)
        if size < start:
            return
        yield kind, rest[start:size]
        rest = rest[size:]


def first_boxes(content: bytes | memoryview) -> dict[bytes, memoryview]:
    """Return the content of the first box of each kind."""
    return dict(reversed(list(boxes(content))))


def brands(prefix: bytes) -> set[bytes]:
    """Return the kinds of file that a file's first box says it is."""
    kind, content = next(boxes(prefix), (b"", b""))
    names = {bytes(content[at : at + 4]) for at in range(0, len(content), 4)}
    return names if kind == b"ftyp" else set()
