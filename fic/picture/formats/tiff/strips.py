"""The samples of a TIFF page, exactly as they are stored."""

import contextlib
import io
import itertools
import math
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, TiffImagePlugin
from tifffile import COMPRESSION, PREDICTOR

from fic.errors import FicError
from fic.limits import check_size, pixel_limit
from fic.picture.source import read_at

#: These pack bytes, whatever the bytes mean.
LOSSLESS_COMPRESSIONS = (
    *(COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.ADOBE_DEFLATE, COMPRESSION.DEFLATE),
    *(COMPRESSION.PACKBITS, COMPRESSION.LZMA, COMPRESSION.ZSTD),
)
_SAMPLES_A_PIXEL = 5  # of a picture at the pixel limit: CMYK and alpha
#: The most bytes that one byte of each compression can stand for.
_BEST_RATIOS = {
    COMPRESSION.NONE: 1,
    COMPRESSION.PACKBITS: 64,
    COMPRESSION.JPEG: 1024,
    COMPRESSION.ADOBE_DEFLATE: 1032,
    COMPRESSION.DEFLATE: 1032,
    COMPRESSION.LZW: 4096,
    COMPRESSION.LZMA: 8192,
    COMPRESSION.ZSTD: 32768,
}
_FAXES = 2, 3, 4  # CCITT's compressions, which take at least a bit a row
_LONG = 4  # TIFF's number for the type
_ZSTANDARD_BYTE = b"\x28\xb5\x2f\xfd\x20\x01\x09\0\0\0"  # a whole frame that holds one byte
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class Strip(NamedTuple):
    """A strip or a tile: where it goes, and its bytes as they are in the file."""

    plane: int
    top: int
    left: int
    rows: int
    columns: int  # a tile has all its rows and columns, even past the picture's edge
    packed: bytes


def tag_name(value: object) -> str:
    return str(getattr(value, "name", value))


def read_samples(page: Any) -> NDArray[Any]:
    """Return (H, W, samples a pixel), or the first slice of a volume."""
    samples = None
    # Without the imagecodecs package, tifffile lacks LZW, Zstandard, the floating-point predictor
    # and depths such as 12 bits. It then raises one of these.
    with contextlib.suppress(ValueError, KeyError, NotImplementedError, ImportError):
        samples = page.asarray(squeeze=False, maxworkers=1)
    if samples is None:
        samples = _read_with_libtiff(page)
    planes = samples[:, 0]  # of (planes, depth, H, W, samples a plane)
    return planes[0] if len(planes) == 1 else np.moveaxis(planes[..., 0], 0, 2)


def check_strips(page: Any) -> None:
    """Refuse a page whose samples are of no known kind, too many, or not all in the file."""
    if page.dtype is None or page.dtype.kind not in "buif":
        kind = "complex" if page.dtype else f"{page.bitspersample}-bit"
        raise FicError(f"the TIFF file has {kind} samples of a kind that fic cannot read")
    if page.is_tiled:
        check_size(page.tilewidth, page.tilelength)
    if max(math.prod(page.shaped), math.prod(page.chunks)) > _SAMPLES_A_PIXEL * pixel_limit():
        raise FicError("the TIFF file's bands or slices together are past the limit of pixels")
    pieces = list(zip(page.dataoffsets, page.databytecounts, strict=False))
    size = page.parent.filehandle.size
    if page.compression == COMPRESSION.OJPEG:  # whose strips are often wrong, and not needed
        return
    # Some writers overstate the last strip. The decoders notice if it lacks what they need.
    if len(pieces) < math.prod(page.chunked) or any(at >= size for at, count in pieces if count):
        raise FicError("the TIFF file is cut short")
    if not any(count for _, count in pieces):
        raise FicError("the TIFF file holds no pixels")
    if size < _least_bytes(page) * sum(count > 0 for _, count in pieces) // len(pieces):
        raise FicError("the TIFF file is cut short: it holds fewer pixels than its header claims")


def _least_bytes(page: Any) -> float:
    """Return what a page takes at the very best. Decoders allocate before they find out."""
    if page.compression in _FAXES:
        return page.imagelength / 8
    plane_bytes = page.imagelength * page.imagewidth * int(np.min(page.bitspersample)) / 8
    return plane_bytes / _BEST_RATIOS.get(page.compression, math.inf)


def each_strip(page: Any) -> Iterator[Strip]:
    """Yield the strips or tiles of a page with a lossless compression."""
    if page.compression not in LOSSLESS_COMPRESSIONS or page.imagedepth > 1:
        raise FicError(
            f"the TIFF file has {page.bitspersample}-bit samples under compression "
            f"{tag_name(page.compression)}, which fic cannot read"
        )
    planes, _, height, width, _ = page.shaped
    rows, columns = page.tile or (min(page.rowsperstrip, height), width)
    places = itertools.product(range(planes), range(0, height, rows), range(0, width, columns))
    file = page.parent.filehandle
    for place, offset, count in zip(places, page.dataoffsets, page.databytecounts, strict=False):
        if count:  # a sparse file leaves out what has no data
            packed = read_at(file, offset, min(count, file.size))
            packed = packed if page.fillorder == 1 else packed.translate(_REVERSED_BITS)
            yield Strip(
                *place, rows if page.tile else min(rows, height - place[1]), columns, packed
            )


def unpack_strip(page: Any, packed: bytes, shape: tuple[int, int, int]) -> NDArray[Any]:
    """Return the (rows, columns, channels) samples of a strip."""
    rows, columns, channels = shape
    row_bytes = -(-columns * channels * page.bitspersample // 8)
    if page.compression == COMPRESSION.NONE and len(packed) < rows * row_bytes:
        raise FicError("the TIFF file is cut short")
    with naming_compression(page):
        raw = _unpack(packed, page.compression, row_bytes, rows)
    return _values(raw, page, columns, channels)


@contextlib.contextmanager
def naming_compression(page: Any) -> Iterator[None]:
    """Name the compression when libtiff fails, as it says no more than that."""
    try:
        yield
    except OSError as error:
        if page.compression == COMPRESSION.NONE:
            raise FicError("the TIFF file is cut short") from error
        if page.compression == COMPRESSION.ZSTD and not _has_zstandard():
            raise FicError(
                "the TIFF file is compressed with Zstandard (ZSTD), which this Pillow lacks:"
                " install Pillow 12 or later, or imagecodecs"
            ) from error
        raise FicError(
            f"the TIFF file's {tag_name(page.compression)} data is damaged or cut short,"
            " or of a kind that this Pillow cannot unpack"
        ) from error


def _has_zstandard() -> bool:
    try:
        _unpack(_ZSTANDARD_BYTE, COMPRESSION.ZSTD, 1, 1)
    except OSError:
        return False
    return True


def _read_with_libtiff(page: Any) -> NDArray[Any]:
    """Unpack strip by strip, with the libtiff that is in Pillow."""
    samples = np.zeros(page.shaped, page.dtype)  # which takes memory only as it is filled
    if page.nodata and not all(page.databytecounts):
        samples[:] = page.nodata
    for plane, top, left, rows, columns, packed in each_strip(page):
        values = unpack_strip(page, packed, (rows, columns, page.shaped[-1]))
        target = samples[plane, 0, top : top + rows, left : left + columns]
        target[:] = values[: len(target), : target.shape[1]]
    return samples


def _unpack(packed: bytes, compression: int, row_bytes: int, rows: int) -> NDArray[np.uint8]:
    """Wrap a strip in a TIFF file of 8-bit gray, which Pillow unpacks and leaves as it is."""
    tags = {256: row_bytes, 257: rows, 258: 8, 259: compression, 262: 1, 273: 8, 279: len(packed)}
    entries = b"".join(struct.pack("<HHII", tag, _LONG, 1, value) for tag, value in tags.items())
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    file = b"II*\0" + struct.pack("<I", 8 + len(packed)) + packed + directory
    strip = TiffImagePlugin.TiffImageFile(io.BytesIO(file))
    # Left to allocate this itself, Pillow would count each byte against its limit of pixels.
    strip.im = Image.new("L", strip.size, None).im
    return np.asarray(strip)


def _values(raw: NDArray[np.uint8], page: Any, columns: int, channels: int) -> NDArray[Any]:
    """Turn rows of bytes into (rows, columns, channels) samples, and undo the predictor."""
    shape, size, bits = (len(raw), columns, channels), page.dtype.itemsize, page.bitspersample
    is_packed = bits != 8 * size
    if page.predictor == PREDICTOR.FLOATINGPOINT and not is_packed:
        # A row holds differences of bytes: first every sample's highest byte, then the next.
        summed = raw.reshape(len(raw), -1, channels).cumsum(axis=1, dtype=np.uint8)
        by_value = summed.reshape(len(raw), size, -1).swapaxes(1, 2).copy()
        return by_value.view(page.dtype.newbyteorder(">")).reshape(shape)
    if is_packed and page.predictor == PREDICTOR.NONE and page.dtype.kind in "bu":
        digits = np.unpackbits(raw, axis=1, count=columns * channels * bits).reshape(*shape, bits)
        values = np.zeros(shape, f"u{size}")
        for place in range(bits):
            values = values << 1 | digits[..., place]
        return values
    if is_packed or page.predictor not in (PREDICTOR.NONE, PREDICTOR.HORIZONTAL):
        raise FicError(
            f"the TIFF file has {bits}-bit samples with predictor {tag_name(page.predictor)}, "
            "of a kind that fic cannot read"
        )
    values = raw.view(f"{page.parent.byteorder}u{size}").reshape(shape).astype(f"u{size}")
    if page.predictor == PREDICTOR.HORIZONTAL:
        values = values.cumsum(axis=1, dtype=values.dtype)
    return values.view(page.dtype)
