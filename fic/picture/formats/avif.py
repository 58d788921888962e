"""AVIF. This adds the crop, the colour tag, the depth and the shape of the pixels.

Pillow's decoder undoes the matrix and the range, gives 8 bits, and reports `irot` and `imir` as an
EXIF orientation. The format crops first and turns afterwards, as `render` does.
"""

import re
import struct
from fractions import Fraction
from typing import IO, Any

from fic.errors import FicError
from fic.picture import colour_space
from fic.picture.formats import pillow_image
from fic.picture.formats.boxes import boxes, first_boxes
from fic.picture.formats.video import warn_of_video
from fic.picture.metadata import dpi_of_density, with_metadata
from fic.picture.notices import MORE_FRAMES, Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_VERSION_BYTES = 4  # with which some boxes start
_HIGH_DEPTH, _TWELVE_BITS = 0x40, 0x20  # flags in the third byte of av1C
_UNSPECIFIED = 2, 2  # primaries and transfer
_INFO_EXIF = 4  # in what Pillow's decoder says of a file
_SEQUENCE_HEADER = re.compile(rb"\x12\0\x0a.(.{7})", re.DOTALL)  # AV1's, after a delimiter
_SUSPECT_PIXELS_A_BYTE = 10_000


def read(image: Any, stream: IO[bytes] | None, warn: Warn) -> Samples:
    content = read_at(stream, 0, -1) if stream else b""
    _check_coded_size(content, image.size)
    if pillow_image.has_more_frames(image):
        warn(MORE_FRAMES)
    warn_of_video(stream, image.info.get("xmp"), warn)
    # Pillow writes the EXIF of a turned picture anew, which spoils all text outside ASCII.
    file_exif = image._decoder.get_info()[_INFO_EXIF] if hasattr(image, "_decoder") else None
    samples = pillow_image.read_frame(image, warn, file_exif)._replace(is_lossy=True)
    is_whole = True
    for kind, box in _primary_properties(content):
        if kind == b"colr" and bytes(box[:4]) == b"nclx" and not samples.profile:
            primaries, transfer = struct.unpack_from(">2H", box, 4)
            if (primaries, transfer) != _UNSPECIFIED:
                space = colour_space.from_code_points(primaries, transfer, warn)
                samples = samples._replace(space=space)
        elif kind == b"pasp":
            samples = with_metadata(samples, dpi=dpi_of_density(struct.unpack(">2I", box)[::-1]))
        elif kind == b"av1C" and box[2] & _HIGH_DEPTH:
            samples = samples._replace(bits=12 if box[2] & _TWELVE_BITS else 10)
        elif kind == b"ispe":  # the caller may have resized the image in place
            is_whole = struct.unpack_from(">2I", box, _VERSION_BYTES) == image.size
        elif kind == b"clap" and is_whole:
            samples = _cropped(samples, struct.unpack(">4IiIiI", box), warn)
    return samples


def _check_coded_size(content: bytes, size: tuple[int, int]) -> None:
    """Refuse a tiny picture that claims to be huge, which the decoder would enlarge to fit."""
    if b"grid" in content or size[0] * size[1] < _SUSPECT_PIXELS_A_BYTE * len(content):
        return
    coded = [_coded_size(header) for header in _SEQUENCE_HEADER.findall(content)]
    if coded and None not in coded and size not in coded:
        raise FicError("the AVIF file holds fewer pixels than its header claims")


def _coded_size(header: bytes) -> tuple[int, int] | None:
    """Return the size in the short sequence header of a still picture, or None for a long one."""
    digits = f"{int.from_bytes(header):056b}"
    # After the profile, two flags and the level come the lengths of the two sides, each less 1.
    width_end = 18 + int(digits[10:14], 2) + 1
    height_end = width_end + int(digits[14:18], 2) + 1
    size = int(digits[18:width_end], 2) + 1, int(digits[width_end:height_end], 2) + 1
    return size if digits[4] == "1" else None


def _cropped(samples: Samples, terms: tuple[int, ...], warn: Warn) -> Samples:
    """Apply a clean aperture: four fractions, for its size and for how far it is off centre."""
    height, width = samples.colours.shape[:2]
    if all(terms[1::2]):
        across, down, right, lower = map(Fraction, terms[::2], terms[1::2])
        left, top = int(right + (width - across) / 2), int(lower + (height - down) / 2)
        columns, rows = slice(left, left + round(across)), slice(top, top + round(down))
        if 0 <= left < columns.stop <= width and 0 <= top < rows.stop <= height:
            alpha = None if samples.alpha is None else samples.alpha[rows, columns]
            return samples._replace(colours=samples.colours[rows, columns], alpha=alpha)
    warn("the crop in the clap box is impossible, so the whole picture is taken")
    return samples


def _primary_properties(content: bytes) -> list[tuple[bytes, memoryview]]:
    """Return the properties of the picture itself. Its alpha and its gain map have their own."""
    try:
        parts = first_boxes(first_boxes(content)[b"meta"][_VERSION_BYTES:])
        parts |= first_boxes(parts[b"iprp"])
        properties, table = list(boxes(parts[b"ipco"])), parts[b"ipma"]
        primary = int.from_bytes(parts[b"pitm"][_VERSION_BYTES:])
    except KeyError:  # an animation need not have a still picture
        return []
    id_bytes, index_bytes = 4 if table[0] else 2, 2 if table[3] & 1 else 1
    at = _VERSION_BYTES + 4  # past the count of items
    while at < len(table):
        item, count = int.from_bytes(table[at : at + id_bytes]), table[at + id_bytes]
        at += id_bytes + 1
        if item == primary:
            entries = struct.unpack_from(f">{count}{'BH'[index_bytes - 1]}", table, at)
            indices = (entry % (1 << 8 * index_bytes - 1) for entry in entries)  # less a flag
            return [properties[index - 1] for index in indices if index]
        at += count * index_bytes
    return []
