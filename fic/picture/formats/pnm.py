"""PGM, PPM, PAM and PFM, with any `maxval`. Pillow would round colours to 8 bits, and slowly."""

import math
import re
from typing import IO, NamedTuple

import numpy as np

from fic.errors import FicError
from fic.picture.notices import MORE_FRAMES, Warn
from fic.picture.samples import Samples, from_channels, to_bytes
from fic.picture.source import read_at

_HEADER_LIMIT = 1 << 20  # bytes, with the comments
_COMMENT = rb"#[^\r\n]*+"
_FIELD = rb"(?:\s|" + _COMMENT + rb")++([-+.\w]++)"
_HEADER = re.compile(rb"P." + 3 * _FIELD + rb"(?:" + _COMMENT + rb")?\s")
_PAM_HEADER = re.compile(rb"P7\s.*?^ENDHDR\r?\n", re.DOTALL | re.MULTILINE)
_PAM_FIELDS = b"HEIGHT", b"WIDTH", b"DEPTH", b"MAXVAL"


class _Header(NamedTuple):
    kind: bytes  # the character after the "P"
    shape: tuple[int, int, int]  # height, width and channels
    top: float  # `maxval`, or PFM's scale
    length: int
    is_cmyk: bool = False


def size(stream: IO[bytes]) -> tuple[int, int]:
    height, width, _ = _read_header(stream).shape
    return width, height


def read(stream: IO[bytes], warn: Warn) -> Samples:
    kind, shape, top, start, is_cmyk = _read_header(stream)
    body, count = read_at(stream, start, -1), math.prod(shape)
    is_float = kind in b"Ff"
    dtype = np.dtype(("<f4" if top < 0 else ">f4") if is_float else ">u2" if top > 255 else "u1")
    if kind in b"23":  # in decimals
        text, *more = re.sub(_COMMENT, b"", body).split(b"P", 1)
        values = np.fromstring(text, np.int32, sep=" ")[:count]
        if values.size and not 0 <= values.min() <= values.max() <= top:
            raise FicError("the PNM file is damaged: it has samples past its maxval")
    else:
        values = np.frombuffer(body, dtype, min(count, len(body) // dtype.itemsize))
        more = re.findall(rb"\A\s*P[1-7Ff]\s", body[values.nbytes :])
    if values.size < count:
        raise FicError("the PNM file is truncated: it holds fewer pixels than its header claims")
    if more:
        warn(MORE_FRAMES)
    channels = values.astype(dtype, copy=False).reshape(shape)
    if is_float:  # whose rows go upwards
        return from_channels(channels[::-1], 32, 1)
    bits = int(top).bit_length()
    if is_cmyk:
        alpha = to_bytes(channels[..., 4], top) if shape[2] > 4 else None
        return Samples(channels[..., :4], alpha, bits, white=top)
    return from_channels(channels, bits, top)


def _read_header(stream: IO[bytes]) -> _Header:
    start = read_at(stream, 0, _HEADER_LIMIT)
    kind = start[1:2]
    found = (_PAM_HEADER if kind == b"7" else _HEADER).match(start)
    if not found:
        raise FicError("the PNM file's header is damaged or cut short")
    if kind == b"7":
        fields = dict(re.findall(rb"^\s*(\w+)[ \t]+(\w+)", found[0], re.MULTILINE))
        height, width, depth, top = (int(fields[name]) for name in _PAM_FIELDS)
        is_cmyk = fields.get(b"TUPLTYPE", b"").startswith(b"CMYK")
        if depth not in ((4, 5) if is_cmyk else (1, 2, 3, 4)):
            raise FicError(f"the PAM file has {depth} channels, which fic cannot read")
        header = _Header(kind, (height, width, depth), top, found.end(), is_cmyk)
    else:
        shape = int(found[2]), int(found[1]), 3 if kind in b"36F" else 1
        header = _Header(kind, shape, float(found[3]), found.end())
    if kind not in b"Ff" and not 1 <= header.top <= 65535:
        raise FicError(f"the PNM file's maxval must be from 1 to 65535, not {header.top:g}")
    return header
