"""The public functions: `encode`, `decode`, `iterate`, `info` and `maps`."""

import contextlib
import os
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.describe import Info, describe
from fic.codec import compress, decode_picture, iterate_picture
from fic.decoder.table import map_table
from fic.errors import FicError
from fic.files import naming, read_bytes
from fic.options import DEFAULT_EFFORT, SEEDS, DecodeOptions, EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.read import ImageLike, load

Data: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str]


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
        image: A path, a Pillow image, or an array of shape (H, W) or (H, W, 1 to 4) that holds
            `uint8`, `uint16`, `bool`, or floats from 0 to 1.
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
    with _naming(image):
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
        data: The file's bytes, or its path.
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
    with _naming(data):
        return decode_picture(content, options, start).picture.to_array()


def iterate(data: Data, *, seed: ImageLike = "gray", scale: float = 1) -> Iterator[Pixels]:
    """Yield the seed and then each iteration, unsmoothed, up to convergence. See `decode`."""
    content, start = _content(data), _seed(seed)
    with _naming(data):
        return (frame.to_array() for frame in iterate_picture(content, scale, start))


def info(data: Data) -> Info:
    """Describe a file, given as bytes or as a path: its size, mode, blocks and bytes."""
    content = _content(data)
    with _naming(data):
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
    with _naming(data):
        return map_table(content, plane)


def _content(data: Data) -> bytes:
    if isinstance(data, str | os.PathLike):
        return read_bytes(data)
    try:
        return memoryview(data).tobytes()
    except TypeError:
        raise FicError(f"data must be bytes or a path, not {type(data).__name__}") from None


def _seed(seed: ImageLike) -> str | Picture:
    if isinstance(seed, str) and seed in SEEDS:
        return seed
    try:
        return load(seed)
    except FicError as error:
        raise FicError(f"the seed is neither {', '.join(SEEDS)} nor a picture: {error}") from None


def _naming(source: object) -> contextlib.AbstractContextManager[None]:
    """Put a path, if that is what was given, before any error about its content."""
    return naming(source) if isinstance(source, str | os.PathLike) else contextlib.nullcontext()
