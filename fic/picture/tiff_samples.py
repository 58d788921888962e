"""The samples of a TIFF page, exactly as they are stored."""

import contextlib
import io
import math
import struct
from typing import Any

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
_LONG = 4  # TIFF's number for the type


def tag_name(value: object) -> str:
    return str(getattr(value, "name", value))


def read_samples(page: Any) -> NDArray[Any]:
    """Return (H, W, samples a pixel), or the first slice of a volume."""
    _check_page(page)
    samples = None
    # Without the imagecodecs package, tifffile lacks LZW, Zstandard, the floating-point predictor
    # and depths such as 12 bits. It then raises one of these.
    with contextlib.suppress(ValueError, KeyError, NotImplementedError, ImportError):
        samples = page.asarray(squeeze=False, maxworkers=1)
    if samples is None:
        samples = _read_with_libtiff(page)
    planes = samples[:, 0]  # of (planes, depth, H, W, samples a plane)
    return planes[0] if len(planes) == 1 else np.moveaxis(planes[..., 0], 0, 2)


def _check_page(page: Any) -> None:
    if page.dtype is None or page.dtype.kind not in "buif":
        kind = "complex" if page.dtype else f"{page.bitspersample}-bit"
        raise FicError(f"the TIFF file has {kind} samples of a kind that fic cannot read")
    if page.is_tiled:
        check_size(page.tilewidth, page.tilelength)
    if max(math.prod(page.shaped), math.prod(page.chunks)) > _SAMPLES_A_PIXEL * pixel_limit():
        raise FicError("the TIFF file's bands or slices together are past the limit of pixels")
    pieces = list(zip(page.dataoffsets, page.databytecounts, strict=False))
    size = page.parent.filehandle.size
    if len(pieces) < math.prod(page.chunked) or any(at + count > size for at, count in pieces):
        raise FicError("the TIFF file is cut short")


def _read_with_libtiff(page: Any) -> NDArray[Any]:
    """Unpack strip by strip, or tile by tile, with the libtiff that is in Pillow."""
    if page.compression not in LOSSLESS_COMPRESSIONS or page.imagedepth > 1 or page.fillorder != 1:
        raise FicError(
            f"the TIFF file has {page.bitspersample}-bit samples under compression "
            f"{tag_name(page.compression)}, which fic cannot read"
        )
    planes, _, height, width, channels = page.shaped
    rows, columns = page.tile or (min(page.rowsperstrip, height), width)
    row_bytes = -(-columns * channels * page.bitspersample // 8)
    samples = np.full(page.shaped, page.nodata, page.dtype)
    places = np.ndindex(planes, -(-height // rows), -(-width // columns))
    pieces = zip(places, page.dataoffsets, page.databytecounts, strict=False)
    for (plane, down, along), offset, count in pieces:
        if count:  # a sparse file leaves out what has no data
            top, left = down * rows, along * columns
            target = samples[plane, 0, top : top + rows, left : left + columns]
            packed = read_at(page.parent.filehandle, offset, count)
            raw = _unpack(packed, page.compression, row_bytes, rows if page.tile else len(target))
            target[:] = _values(raw, page, columns, channels)[: len(target), : target.shape[1]]
    return samples


def _unpack(packed: bytes, compression: int, row_bytes: int, rows: int) -> NDArray[np.uint8]:
    """Dress a strip as a TIFF file of 8-bit gray, which Pillow unpacks and leaves as it is."""
    tags = {256: row_bytes, 257: rows, 258: 8, 259: compression, 262: 1, 273: 8, 279: len(packed)}
    entries = b"".join(struct.pack("<HHII", tag, _LONG, 1, value) for tag, value in tags.items())
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    file = b"II*\0" + struct.pack("<I", 8 + len(packed)) + packed + directory
    strip = TiffImagePlugin.TiffImageFile(io.BytesIO(file))
    strip.im = Image.new("L", strip.size).im  # or Pillow would hold bytes to its limit of pixels
    return np.asarray(strip)


def _values(raw: NDArray[np.uint8], page: Any, columns: int, channels: int) -> NDArray[Any]:
    """Turn rows of bytes into (rows, columns, channels) samples, and undo the predictor."""
    shape, size, bits = (len(raw), columns, channels), page.dtype.itemsize, page.bitspersample
    is_packed = bits != 8 * size
    if page.predictor == PREDICTOR.FLOATINGPOINT and not is_packed:
        # Differences of bytes, of which a row has all the highest first.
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
