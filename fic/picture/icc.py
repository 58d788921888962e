"""Reading and writing the ICC profiles that are a matrix and curves (ICC.1, section 8.4.3).

Pillow's littlecms takes only 8 bits a sample, so deeper samples are converted with these.
"""

import struct

import numpy as np
from PIL import Image

from fic.errors import FicError
from fic.picture.colour_space import (
    Chromaticities,
    ColourSpace,
    Curve,
    is_gamut,
    per_channel,
    power,
    tabulated,
    to_xyz,
)
from fic.picture.profile import is_gray_profile, to_srgb

_HEADER_BYTES, _ENTRY_BYTES = 128, 12
_TYPE_BYTES = 8  # each tag starts with the name of its type and four zeros
_ONE = 65536  # in the fixed-point numbers
_D50, _D50_XYZ = (0.3457, 0.3585), (0.9642, 1, 0.8249)  # the white of every profile
_PRIMARY_TAGS, _CURVE_TAGS = (b"rXYZ", b"gXYZ", b"bXYZ"), (b"rTRC", b"gTRC", b"bTRC")
_PARAMETER_COUNTS = 1, 3, 4, 5, 7  # of each type of parametric curve
_DATE = 2000, 1, 1, 0, 0, 0  # fixed, so that the same picture always gives the same file
_LINEAR_GRAY = 160  # a gamma below 1.5 shows level 128 as brighter than this


def is_linear(profile: bytes) -> bool:
    """Whether a profile's samples are proportional to light, or nearly so."""
    gray = Image.new("L", (1, 1), 128).convert("L" if is_gray_profile(profile) else "RGB")
    try:
        return bool(np.asarray(to_srgb(gray, profile, lambda _: None)).mean() > _LINEAR_GRAY)
    except FicError:  # no littlecms
        return False


def colour_space(profile: bytes) -> ColourSpace | None:
    """Return the space of a profile, or None if it is not made of a matrix and curves."""
    try:
        tags = _tags(profile)
        if is_gray_profile(profile):
            return ColourSpace(curve=_curve(tags[b"kTRC"]))
        curves = [_curve(tags[name]) for name in _CURVE_TAGS]
        corners = [_numbers(tags[name], _TYPE_BYTES, 3) for name in _PRIMARY_TAGS]
        white = [sum(each) for each in zip(*corners, strict=True)]
        primaries = tuple(each / sum(xyz) for xyz in (white, *corners) for each in xyz[:2])
    except (LookupError, struct.error, ZeroDivisionError):
        return None
    return ColourSpace(primaries, per_channel(curves)) if is_gamut(primaries) else None


def code_points(profile: bytes) -> tuple[int, int] | None:
    """Return the primaries and the transfer in a profile's cicp tag, if it has one."""
    try:
        return struct.unpack_from("2B", _tags(profile)[b"cicp"], _TYPE_BYTES)
    except (KeyError, struct.error):
        return None


def build(name: str, primaries: Chromaticities, gamma: float) -> bytes:
    """Return a version 2 profile of an RGB display."""
    text = name.encode() + b"\0"
    tags = {
        b"desc": b"desc" + struct.pack(">4xI", len(text)) + text + bytes(78),  # no translations
        b"cprt": b"text" + bytes(4) + b"No copyright\0",
        b"wtpt": b"XYZ " + bytes(4) + _fixed(*_D50_XYZ),
        **dict.fromkeys(_CURVE_TAGS, b"curv" + struct.pack(">4xIH", 1, round(256 * gamma))),
    }
    for tag, xyz in zip(_PRIMARY_TAGS, to_xyz(primaries, _D50).T, strict=True):
        tags[tag] = b"XYZ " + bytes(4) + _fixed(*xyz)
    start = _HEADER_BYTES + 4 + _ENTRY_BYTES * len(tags)
    table, body = len(tags).to_bytes(4), b""
    for tag, content in tags.items():
        table += struct.pack(">4s2I", tag, start + len(body), len(content))
        body += content + bytes(-len(content) % 4)
    header = struct.pack(
        ">I4x2B2x12s6H4s28x", start + len(body), 2, 0x10, b"mntrRGB XYZ ", *_DATE, b"acsp"
    )
    return (header + _fixed(*_D50_XYZ)).ljust(_HEADER_BYTES, b"\0") + table + body


def _tags(profile: bytes) -> dict[bytes, memoryview]:
    (count,) = struct.unpack_from(">I", profile, _HEADER_BYTES)
    table = profile[_HEADER_BYTES + 4 :][: _ENTRY_BYTES * count]
    entries = struct.iter_unpack(">4s2I", table)
    return {name: memoryview(profile)[at : at + size] for name, at, size in entries}


def _curve(tag: memoryview) -> Curve:
    if bytes(tag[:4]) == b"curv":
        (count,) = struct.unpack_from(">I", tag, _TYPE_BYTES)
        table = struct.unpack_from(f">{count}H", tag, _TYPE_BYTES + 4)
        return power(table[0] / 256 if table else 1) if count < 2 else tabulated(table)
    (kind,) = struct.unpack_from(">H", tag, _TYPE_BYTES)
    given = _numbers(tag, _TYPE_BYTES + 4, _PARAMETER_COUNTS[kind])
    # The specification's letters: (a x + b) ^ g + e from d upwards, and c x + f below d.
    g, a, b, c, d, e, f = given + [1, 1, 0, 0, 0, 0, 0][len(given) :]
    if kind == 2:
        c, e = 0, c
    return lambda x: np.where(x >= d, np.maximum(a * x + b, 0) ** g + e, c * x + f)


def _numbers(tag: memoryview, at: int, count: int) -> list[float]:
    return [each / _ONE for each in struct.unpack_from(f">{count}i", tag, at)]


def _fixed(*numbers: float) -> bytes:
    return struct.pack(f">{len(numbers)}i", *(round(each * _ONE) for each in numbers))
