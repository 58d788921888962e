"""FITS, the astronomers' format. A sample stands for BZERO + BSCALE × what is stored."""

import gzip
import io
import itertools
import math
import re
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.errors import FicError
from fic.picture.depth import usual_range
from fic.picture.notices import MORE_FRAMES, Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_BLOCK_BYTES, _CARD_BYTES = 2880, 80
_CARD = re.compile(r"(.{8})=\s*(?:'([^']*)'|([^/]*))")  # a keyword, and text or another value
_TYPES = {8: "u1", 16: ">i2", 32: ">i4", 64: ">i8", -32: ">f4", -64: ">f8"}  # by BITPIX
_CUT_SHORT = "the FITS file is truncated: it holds fewer pixels than its header claims"


class _Unit(NamedTuple):
    """A header and its data. A compressed picture is a table, whose keywords start with Z."""

    cards: dict[str, str]
    start: int  # of the data

    def number(self, keyword: str, default: float) -> float:
        return float(self.cards.get(keyword, str(default)).upper().replace("D", "E"))

    def axes(self, prefix: str = "") -> list[int]:
        count = int(self.cards[f"{prefix}NAXIS"])
        return [int(self.cards[f"{prefix}NAXIS{axis + 1}"]) for axis in range(count)]

    @property
    def prefix(self) -> str:
        return "Z" if self.cards.get("ZIMAGE") == "T" else ""

    @property
    def shape(self) -> tuple[int, int, int]:
        """The planes, the height and the width."""
        width, height, *planes = *(self.axes(self.prefix) or [0]), 1
        return math.prod(planes), height, width


def size(stream: IO[bytes]) -> tuple[int, int]:
    _, height, width = _pictures(stream)[0].shape
    return width, height


def read(stream: IO[bytes], warn: Warn) -> Samples:
    """Read the first picture. Three planes are red, green and blue."""
    unit, *others = _pictures(stream)
    planes, height, width = unit.shape
    shape = 3 if planes == 3 else 1, height, width
    if others or planes > shape[0]:
        warn(MORE_FRAMES)
    if "BAYERPAT" in unit.cards:
        warn("the FITS file holds a sensor's colour mosaic (BAYERPAT), which is taken as gray")
    stored = np.moveaxis(_stored(stream, unit, math.prod(shape)).reshape(shape), 0, 2)
    stored = stored if unit.cards.get("ROWORDER") == "TOP-DOWN" else stored[::-1]
    blank = unit.cards.get("BLANK", unit.cards.get("ZBLANK"))
    holes = stored == int(blank) if blank and stored.dtype.kind != "f" else None
    values = _physical(stored, unit.number("BZERO", 0), unit.number("BSCALE", 1))
    bits = 8 * stored.itemsize
    black, white = usual_range(values if holes is None else values[~holes], bits)
    return Samples(values, None, bits, black, white, holes=holes)


def _physical(stored: NDArray[Any], zero: float, scale: float) -> NDArray[Any]:
    kind, size = stored.dtype.kind, stored.itemsize
    if (zero, scale) == (0, 1):
        return stored
    # FITS has only unsigned bytes and signed words. Half the range as BZERO gives the other kind.
    half = 1 << 8 * size - 1
    if kind != "f" and (zero, scale) == (half if kind == "i" else -half, 1):
        flipped = stored.astype(f"u{size}") ^ np.array(half, f"u{size}")
        return flipped if kind == "i" else flipped.view(np.int8)
    with np.errstate(invalid="ignore", over="ignore"):
        return zero + scale * stored.astype(np.float64)


def _stored(stream: IO[bytes], unit: _Unit, count: int) -> NDArray[Any]:
    """Return the first `count` samples."""
    dtype = np.dtype(_TYPES[int(unit.cards[unit.prefix + "BITPIX"])])
    if unit.prefix:
        return _unpacked(stream, unit, dtype)[:count]
    if unit.start + count * dtype.itemsize > stream.seek(0, 2):
        raise FicError(_CUT_SHORT)
    return np.frombuffer(read_at(stream, unit.start, count * dtype.itemsize), dtype)


def _unpacked(stream: IO[bytes], unit: _Unit, dtype: np.dtype[Any]) -> NDArray[Any]:
    """Unpack tiles of whole rows, which follow their table as one gzip stream each."""
    method, (planes, height, width) = unit.cards["ZCMPTYPE"], unit.shape
    is_in_rows = unit.number("ZTILE1", width) == width and planes in (1, 3)
    if method != "GZIP_1" or dtype.kind == "f" or not is_in_rows:
        raise FicError(f"the FITS file is compressed ({method}): unpack it first, with funpack")
    heap = unit.start + int(unit.number("THEAP", math.prod(unit.axes())))
    packed = read_at(stream, heap, int(unit.cards["PCOUNT"]))
    count = planes * height * width
    with gzip.open(io.BytesIO(packed)) as tiles:
        content = tiles.read(count * max(4, dtype.itemsize))
    if len(content) not in (4 * count, dtype.itemsize * count):
        raise FicError(_CUT_SHORT)
    # Some writers widen every sample to 4 bytes.
    return np.frombuffer(content, ">i4" if len(content) == 4 * count else dtype).astype(dtype)


def _pictures(stream: IO[bytes]) -> list[_Unit]:
    """Return the first unit that holds a picture, and a second if there is one."""
    pictures = (
        unit
        for unit in _units(stream)
        if (unit.prefix or unit.cards.get("XTENSION", "IMAGE") == "IMAGE") and all(unit.shape)
    )
    found = list(itertools.islice(pictures, 2))
    if not found:
        raise FicError("the FITS file holds no picture, or its header is cut short")
    return found


def _units(stream: IO[bytes]) -> Iterator[_Unit]:
    at, end = 0, stream.seek(0, 2)
    cards: dict[str, str] = {}
    while at < end:
        card = read_at(stream, at, _CARD_BYTES).decode("latin-1")
        at += _CARD_BYTES
        if not cards and not card.startswith(("SIMPLE", "XTENSION")):
            return
        if found := _CARD.match(card):
            cards[found[1].strip()] = (found[2] or found[3] or "").strip()
        elif card[:8].strip() == "END":
            unit, cards = _Unit(cards, at + -at % _BLOCK_BYTES), {}
            yield unit
            values = math.prod(unit.axes() or [0]) + int(unit.number("PCOUNT", 0))
            length = abs(values * int(unit.cards["BITPIX"])) // 8
            at = unit.start + length + -length % _BLOCK_BYTES
