"""The tags of PNG, AVIF and GIF that change how a picture looks, and that Pillow passes over."""

import contextlib
import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from fic.picture.png_chunks import chunks
from fic.picture.source import read_at

_LONGEST_PROPERTY = 1 << 16  # bytes that are read of any one box


class Tags(NamedTuple):
    code_points: tuple[int, int, bool] | None = None  # primaries, transfer, and full range
    yields_to_profile: bool = False  # whether an ICC profile outranks the code points
    density: tuple[int, int] | None = None  # pixels across and down in one length
    gray_bits: int | None = None  # of the samples of a gray PNG


class _Box(NamedTuple):
    kind: bytes
    start: int  # of its content
    end: int


def read_tags(stream: IO[bytes] | None, format_name: str | None) -> Tags:
    """Return what a file's header adds to Pillow's account. Pillow is the judge of damage."""
    reader = {"PNG": _png_tags, "AVIF": _avif_tags, "GIF": _gif_tags}.get(format_name or "")
    if stream is not None and reader is not None:
        with contextlib.suppress(struct.error, LookupError):
            return reader(stream)
    return Tags()


def _png_tags(stream: IO[bytes]) -> Tags:
    tags = Tags()
    for kind, length in chunks(stream):
        if kind == b"IDAT":
            break
        if kind == b"IHDR":
            bits, colour_type = struct.unpack("8x2B", stream.read(10))
            tags = tags._replace(gray_bits=None if colour_type else bits)
        elif kind == b"cICP" and length == 4:
            primaries, transfer, _, full_range = stream.read(4)
            tags = tags._replace(code_points=(primaries, transfer, bool(full_range)))
    return tags


def _gif_tags(stream: IO[bytes]) -> Tags:
    (aspect,) = struct.unpack("B", read_at(stream, 12, 1))  # width ÷ height = (this + 15) ÷ 64
    return Tags(density=(64, aspect + 15) if aspect else None)


def _avif_tags(stream: IO[bytes]) -> Tags:
    tags = Tags(yields_to_profile=True)
    for box in _primary_properties(stream):
        content = _content(stream, box)
        if box.kind == b"colr" and content.startswith(b"nclx"):
            # The decoder has already undone the matrix and the range.
            primaries, transfer = struct.unpack_from(">2H", content, 4)
            tags = tags._replace(code_points=(primaries, transfer, True))
        elif box.kind == b"pasp":
            width, height = struct.unpack_from(">2I", content)
            tags = tags._replace(density=(height, width))
    return tags


def _primary_properties(stream: IO[bytes]) -> list[_Box]:
    """Return the properties of the picture itself. Its alpha and its gain map have their own."""
    whole = _Box(b"", 0, stream.seek(0, 2))
    meta = next((box for box in _children(stream, whole) if box.kind == b"meta"), whole)
    parts = {box.kind: box for box in _children(stream, meta._replace(start=meta.start + 4))}
    parts |= {box.kind: box for box in _children(stream, parts[b"iprp"])}
    properties = list(_children(stream, parts[b"ipco"]))
    primary = int.from_bytes(_content(stream, parts[b"pitm"])[4:])

    table = _content(stream, parts[b"ipma"])
    id_bytes, index_bytes = 4 if table[0] else 2, 2 if table[3] & 1 else 1
    at = 8
    while True:
        item, count = int.from_bytes(table[at : at + id_bytes]), table[at + id_bytes]
        at += id_bytes + 1
        if item == primary:
            entries = struct.unpack_from(f">{count}{'BH'[index_bytes - 1]}", table, at)
            indices = (entry % (1 << 8 * index_bytes - 1) for entry in entries)  # less a flag
            return [properties[index - 1] for index in indices if index]
        at += count * index_bytes


def _children(stream: IO[bytes], parent: _Box) -> Iterator[_Box]:
    at = parent.start
    while at + 8 <= parent.end:
        size, kind = struct.unpack(">I4s", read_at(stream, at, 8))
        start = at + 8
        if size == 1:
            size, start = int.from_bytes(stream.read(8)), start + 8
        end = at + size if size else parent.end
        if not start <= end <= parent.end:
            return
        yield _Box(kind, start, end)
        at = end


def _content(stream: IO[bytes], box: _Box) -> bytes:
    return read_at(stream, box.start, min(box.end - box.start, _LONGEST_PROPERTY))
