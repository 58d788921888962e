"""From a path, a file or its bytes, a Pillow image or an array to the `Picture` that a viewer would show."""

import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.limits import check_size
from fic.picture import Picture, camera_raw
from fic.picture.arrays import from_array
from fic.picture.frames import MORE_FRAMES, has_more_frames
from fic.picture.images import Stored, from_image, open_image
from fic.picture.notices import Warn, issue_warning
from fic.picture.orientation import upright
from fic.picture.png_chunks import check_pixel_chunks
from fic.picture.profile import to_gray
from fic.picture.source import file_of, name_of, naming_source, read_at, read_file_object

ImageLike = (
    str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | Image.Image | NDArray[Any]
)

_TIFF_SIGNATURES = b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"
_MOST_ASPECT = 64  # of a pixel's longer side to its shorter


def load(image: ImageLike, gray: bool = False, stretch: bool = False) -> Picture:
    """Read a picture, in gray if asked. Errors and warnings about a file start with its name."""
    if isinstance(image, Image.Image):
        return finish(read_image(image, {}, issue_warning), gray, issue_warning, stretch=stretch)
    if isinstance(image, np.ndarray):
        return finish(Stored(from_array(np.asarray(image))), gray, issue_warning, stretch=stretch)
    if isinstance(image, bytes | bytearray | memoryview):
        image = io.BytesIO(image)
    name = name_of(image)

    def warn(message: str) -> None:
        issue_warning(f"{name}: {message}" if name else message)

    with naming_source(image):
        if isinstance(image, str | os.PathLike):
            with Path(image).open("rb") as file:
                stream = file if file.seekable() else io.BytesIO(file.read())
                return load_stream(stream, gray, warn, name, stretch=stretch)
        if hasattr(image, "read"):
            return load_stream(
                io.BytesIO(read_file_object(image)), gray, warn, name, stretch=stretch
            )
    kind = type(image).__name__
    raise FicError(f"a picture is a path, a file, a Pillow image or a NumPy array, not {kind}")


def load_stream(
    stream: IO[bytes], gray: bool, warn: Warn, name: str = "", *, stretch: bool = False
) -> Picture:
    """Read a picture file of any known format. Its name serves only to tell a camera's raw file."""
    return finish(_read_file(stream, name, warn), gray, warn, stretch=stretch)


def measure_stream(stream: IO[bytes]) -> tuple[int, int]:
    """Return a picture file's size by its header, or refuse it as `load_stream` would."""
    if _is_tiff(stream, name_of(stream)):
        from fic.picture.tiff import tiff_size

        return tiff_size(stream)
    return _open(stream, name_of(stream)).size


def is_tiff_or_raw(path: Path) -> bool:
    """Whether a file is one of the pictures that Pillow may not know."""
    with path.open("rb") as stream:
        prefix = stream.read(camera_raw.PREFIX_BYTES)
    return prefix.startswith(_TIFF_SIGNATURES) or camera_raw.has_raw_signature(prefix)


def read_image(image: Image.Image, overrides: Mapping[str, Any], warn: Warn) -> Stored:
    """Read the caller's image, with `overrides` over its `info`.

    Where Pillow has lost something, this goes back to the file, unless the pixels have changed.
    """
    check_size(*image.size)
    with file_of(image) as stream:
        if stream and image.format == "TIFF" and _is_tiff(stream, _filename(image)):
            return _read_tiff_image(image, stream, overrides, warn)
        if has_more_frames(image, stream):
            warn(MORE_FRAMES)
        if stream and image.format == "PNG" and not getattr(image, "tile", None):
            image = _unloaded_if_deep(image, stream)
        return from_image(image, stream, overrides, warn)


def finish(stored: Stored, gray: bool, warn: Warn, *, stretch: bool = False) -> Picture:
    """Turn a picture upright, and give its arrays the one layout for which kernels are compiled."""
    picture = upright(*stored)
    if stretch and (spread := int(np.ptp(picture.pixels))):
        levels = np.rint((np.arange(256.0) - picture.pixels.min()) * 255 / spread).clip(0, 255)
        picture = picture._replace(pixels=levels.astype(np.uint8)[picture.pixels])
    if not 1 / _MOST_ASPECT <= picture.metadata.pixel_aspect <= _MOST_ASPECT:
        warn("the resolution is impossible, so the pixels are taken as square")
        picture = picture._replace(metadata=picture.metadata._replace(dpi=None))
    picture = to_gray(picture, warn) if gray else picture
    alpha = None if picture.alpha is None else np.require(picture.alpha, requirements=["C", "W"])
    return picture._replace(pixels=np.require(picture.pixels, requirements=["C", "W"]), alpha=alpha)


def _read_file(stream: IO[bytes], name: str, warn: Warn) -> Stored:
    if _is_tiff(stream, name):
        from fic.picture.tiff import read_tiff  # tifffile is slow to import

        return read_tiff(stream, warn)
    image = _open(stream, name)
    if image.format == "PNG":
        check_pixel_chunks(stream)
    if has_more_frames(image, stream):
        warn(MORE_FRAMES)
    return from_image(image, stream, {}, warn)


def _is_tiff(stream: IO[bytes], name: str) -> bool:
    """Tell a TIFF file by its start, and refuse a raw file that shows itself there or by name."""
    prefix = read_at(stream, 0, camera_raw.PREFIX_BYTES)
    is_tiff = prefix.startswith(_TIFF_SIGNATURES)
    if camera_raw.has_raw_signature(prefix) or (is_tiff and camera_raw.has_raw_suffix(name)):
        raise camera_raw.raw_refusal()
    return is_tiff


def _open(stream: IO[bytes], name: str) -> Image.Image:
    try:
        return open_image(stream)
    except FicError:
        if camera_raw.has_raw_suffix(name):
            raise camera_raw.raw_refusal() from None
        raise


def _filename(image: Image.Image) -> str:
    return os.fsdecode(getattr(image, "filename", None) or "")


def _read_tiff_image(
    image: Image.Image, stream: IO[bytes], overrides: Mapping[str, Any], warn: Warn
) -> Stored:
    from fic.picture.tiff import read_misread_tiff

    overrides = {"icc_profile": image.info.get("icc_profile"), **overrides}
    stored = read_misread_tiff(stream, image.tell(), overrides, warn)
    if stored is not None and (getattr(image, "tile", None) or _is_as_in_file(image, stream)):
        return stored
    return from_image(image, stream, overrides, warn)


def _unloaded_if_deep(image: Image.Image, stream: IO[bytes]) -> Image.Image:
    """Swap a loaded 16-bit PNG for a fresh one, which still knows of its low bytes."""
    if read_at(stream, 24, 1) != bytes([16]) or not _is_as_in_file(image, stream):
        return image
    fresh = Image.open(stream)
    fresh.seek(image.tell())
    fresh.info = image.info
    return fresh


def _is_as_in_file(image: Image.Image, stream: IO[bytes]) -> bool:
    """Whether a loaded image still has the pixels that Pillow reads from its file."""
    try:
        with Image.open(_filename(image) or stream) as twin:
            twin.seek(image.tell())
            twin.load()
            return twin.size == image.size and twin.tobytes() == image.tobytes()
    except Exception:
        return False
