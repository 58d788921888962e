"""The public functions: `encode`, `decode`, `iterate`, `info` and `maps`."""

import os
from collections.abc import Iterator
from typing import IO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.describe import Info, describe
from fic.codec import compress, decode_picture, iterate_picture
from fic.decoder.table import map_table
from fic.errors import FicError
from fic.files import read_bytes
from fic.options import DEFAULT_EFFORT, SEEDS, DecodeOptions, EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.read import ImageLike, load
from fic.picture.source import naming_source, read_file_object

Data: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str] | IO[bytes]


def encode(
    image: ImageLike,
    *,
    mode: str | None = None,
    quality: float | None = None,
    bpp: float | None = None,
    ratio: float | None = None,
    psnr: float | None = None,
    effort: int = DEFAULT_EFFORT,
    gray: bool = False,
    threads: int | None = None,
    tune: str = "psnr",
    keep_metadata: bool = False,
) -> bytes:
    """Compress a picture, and return the bytes of a `.fic` file.

    Args:
        image: A path, a binary file, a Pillow image, or an array of shape (H, W) or (H, W, 1 to 4)
            that holds `uint8`, `uint16`, `bool`, or floats from 0 to 1.
        mode: "classic", "adaptive" or "hybrid". The default is "hybrid" if there is a target
            or `tune` is "eye", and "classic" if not.
        quality: A target from 1 to 100, much as in JPEG. Give at most one of the four targets.
        bpp: A target in bits per pixel of the whole file, which is never exceeded.
        ratio: The same, as width × height × channels ÷ bytes.
        psnr: A target in dB, which is always reached.
        effort: From 1 (fast) to 9 (small).
        gray: Drop the colour.
        threads: The default is every core that the process may use. The bytes do not depend on it.
        tune: "psnr" for the least squared error, or "eye" for the best look, in "hybrid" only.
        keep_metadata: Store the picture's EXIF, XMP and resolution.

    Raises:
        FicError: The picture or an option is bad, or the mode cannot meet the target.
    """
    options = EncodeOptions(
        mode,
        quality,
        bpp,
        ratio,
        psnr,
        effort,
        gray,
        threads,
        tune=tune,
        keep_metadata=keep_metadata,
    )
    picture = load(image, gray)
    with naming_source(image):
        return compress(picture, options)


def decode(
    data: Data,
    *,
    iters: int | None = None,
    seed: ImageLike = "gray",
    scale: float = 1,
    smooth: bool = True,
    threads: int | None = None,
) -> Pixels:
    """Decompress a file to `uint8` pixels: (H, W) for gray, else (H, W, 2, 3 or 4).

    Args:
        data: The file's bytes, its path, or a binary file object.
        iters: How often to apply the maps. The default is until the picture has converged.
        seed: What to start from: "gray", "black", "white", "noise" or any image.
        scale: The size of the result against the original's. The maps draw the finer pixels.
        smooth: Hide the block edges.
        threads: As in `encode`.

    Raises:
        FicError: The file or an option is bad.
    """
    options = DecodeOptions(iters, scale, smooth, threads)
    content, start = _content(data), _seed(seed)
    with naming_source(data):
        return decode_picture(content, options, start).picture.to_array()


def iterate(data: Data, *, seed: ImageLike = "gray", scale: float = 1) -> Iterator[Pixels]:
    """Yield the seed and then each iteration, unsmoothed, up to convergence. See `decode`."""
    content, start = _content(data), _seed(seed)
    with naming_source(data):
        return (frame.to_array() for frame in iterate_picture(content, scale, start))


def info(data: Data) -> Info:
    """Describe a file, given as in `decode`: its size, mode, blocks and bytes."""
    content = _content(data)
    with naming_source(data):
        return describe(content)


def maps(data: Data, plane: int = 0) -> NDArray[np.void]:
    """Return a plane's code as a structured array, with a row for each range block.

    Its fields are `x`, `y`, `width` and `height`, the same four after `domain_`, `domain_plane`,
    `isometry`, `contrast` (0 without a map), `brightness` and `detail`.

    Args:
        data: As in `decode`.
        plane: 0 for luma, or 1 or 2 for chroma.

    Raises:
        FicError: The file is bad, or has no such plane.
    """
    content = _content(data)
    with naming_source(data):
        return map_table(content, plane)


def _content(data: Data) -> bytes:
    if isinstance(data, str | os.PathLike):
        return read_bytes(data)
    if hasattr(data, "read"):
        with naming_source(data):
            return read_file_object(data)
    try:
        return memoryview(data).tobytes()
    except TypeError:
        raise FicError(f"data must be bytes, a path or a file, not {type(data).__name__}") from None


def _seed(seed: ImageLike) -> str | Picture:
    if isinstance(seed, str) and seed in SEEDS:
        return seed
    try:
        return load(seed)
    except FicError as error:
        raise FicError(f"the seed is neither {', '.join(SEEDS)} nor a picture: {error}") from None
