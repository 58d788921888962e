"""The public functions of the codec and the laboratory."""

import contextlib
import os
import sys
from collections.abc import Iterator
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.container import split
from fic.bitstream.describe import Info, describe
from fic.codec import compress, decode_picture, iterate_picture
from fic.decoder.table import check_plane, map_table
from fic.errors import FicError
from fic.files import read_bytes
from fic.kernels.workers import Progress
from fic.lab.options import DEFAULT_STEP, BuildOptions, SearchOptions
from fic.options import DEFAULT_EFFORT, SEEDS, DecodeOptions, EncodeOptions, Region
from fic.picture import Picture, Pixels
from fic.picture.fidelity import warn_if_spoilt
from fic.picture.notices import issue_warning
from fic.picture.read import ImageLike, load
from fic.picture.source import name_of, naming_source, read_file_object

Data: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str] | IO[bytes]

#: A search of less work is over in a moment, and shows no progress.
_BRIEF_WORK = 4 * 10**9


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
    stretch: bool = False,
) -> bytes:
    """Compress a picture, and return the bytes of a `.fic` file.

    Args:
        image: A picture file as a path, bytes or a binary file; a Pillow image; or an array of
            shape (H, W) or (H, W, 1 to 4) of `uint8`, `uint16`, `bool`, or floats from 0 to 1.
        mode: "classic" or "adaptive", the fractal codes, or "hybrid", a block transform codec.
            The default is "hybrid" if there is a target or `tune` is "eye", and else "classic".
        quality: A target from 1 to 100, much as in JPEG. Give at most one of the four targets.
        bpp: A target in bits per pixel of the whole file, which is never exceeded.
        ratio: The same, as width × height × channels ÷ bytes.
        psnr: A target in dB, which is always reached.
        effort: From 1 (fast) to 9 (small).
        gray: Drop the colour.
        threads: The default is every core that the process may use. The bytes do not depend on it.
        tune: "psnr" for the least squared error, or "eye" for the best look, but not in "classic".
        keep_metadata: Store the picture's EXIF, XMP and resolution.
        stretch: Make the picture's lowest sample black and its highest white.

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
        stretch=stretch,
    )
    picture, name = load(image, gray, stretch, keep_metadata=keep_metadata), name_of(image)
    with naming_source(image):
        data = compress(picture, options)
    warn_if_spoilt(
        picture,
        options,
        lambda: decode(data, threads=threads),
        lambda message: issue_warning(f"{name}: {message}" if name else message),
    )
    return data


def decode(
    data: Data,
    *,
    iters: int | None = None,
    seed: ImageLike = "gray",
    scale: float = 1,
    smooth: bool = True,
    threads: int | None = None,
    region: Region | None = None,
) -> Pixels:
    """Decompress a file to `uint8` pixels: (H, W) for gray, else (H, W, 2, 3 or 4).

    Args:
        data: The file's bytes, its path, or a binary file object.
        iters: How often to apply the maps. The default is until the picture has converged.
            In "hybrid", which seldom needs a second round, early rounds are a demonstration.
        seed: What to start from: "gray", "black", "white", "noise" or any image.
        scale: The size of the result against the original's. The maps draw the finer pixels.
        smooth: Hide the block edges.
        threads: As in `encode`.
        region: Draw only this (x, y, width, height) of the picture, at a scale of up to 2²⁰.
            The finer detail is the code's own, and not the scene's.

    Raises:
        FicError: The file or an option is bad.
    """
    options = DecodeOptions(iters, scale, smooth, threads, region)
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


def maps(data: Data, plane: int = 0, *, extended: bool = False) -> NDArray[np.void]:
    """Return a plane's code as a structured array, with a row for each range block.

    Its fields are `x`, `y`, `width` and `height`, the same four after `domain_`, `domain_plane`,
    `isometry`, `contrast` (0 without a map), `brightness` and `detail`.

    Args:
        data: As in `decode`.
        plane: 0 for luma, or 1 or 2 for chroma.
        extended: Add each block's `kind`, and the `bits` that it takes in the file.

    Raises:
        FicError: The file is bad, or has no such plane.
    """
    content = _content(data)
    with naming_source(data):
        if not extended:
            return map_table(content, plane)
        from fic.lab.extended import extended_tables

        check_plane(split(content).header, plane)
        return extended_tables(content)[plane]


def search(
    image: ImageLike,
    *,
    block: int = 8,
    domain_step: int = 8,
    isometries: int = 8,
    max_contrast: float = 1.0,
    radius: float | None = None,
    threads: int | None = None,
) -> NDArray[np.void]:
    """Run the textbook's exhaustive search on a picture in gray, and return a table as `maps` does.

    Each range gets the map with the least squared collage error, and its mean as brightness.
    A long search shows its progress, if standard error is a terminal.

    Args:
        image: As in `encode`. It is padded to whole blocks by repeating its edge.
        block: The side of a range: 4, 8, 16 or 32. A domain's is twice that.
        domain_step: The corners of the domains are the multiples of this even number.
        isometries: 8, 4 (the flips) or 1.
        max_contrast: Contrasts are whole quarters of up to this size, which is at most 2.
        radius: Use only domains whose centre is this near the range's, along each axis.
        threads: As in `encode`.

    Raises:
        FicError: The picture or an option is bad, or pixels × domains is past 10¹².
    """
    from fic.lab import search as lab

    options = SearchOptions(block, domain_step, isometries, max_contrast, radius, threads)
    pixels = load(image, gray=True).pixels
    with naming_source(image):
        work = lab.checked_work(pixels.shape, options)
    with _search_progress(work) as progress:
        return lab.search(pixels, options, progress)


def build(
    maps: Any,
    *,
    size: tuple[int, int] | None = None,
    step: float = DEFAULT_STEP,
    like: Data | None = None,
) -> bytes:
    """Write a pure fractal code as the bytes of a `.fic` file, with the maps as given.

    Args:
        maps: A table with the fields of `fic.maps`, or a list of three for colour. A table is a
            structured array, a `DataFrame` or a dict of columns, with its rows in any order.
        size: The picture's (width, height). The default is all that the blocks cover.
        step: The spacing of an 8×8 block's brightness, in gray levels.
        like: A "classic" or "adaptive" file, as in `decode`, which supplies all but the maps. If it
            is in colour and there is one table, it supplies the chroma planes too.

    Raises:
        FicError: The file cannot hold the table. The message names the first bad row, from 0.
    """
    from fic.lab import build as lab
    from fic.lab.columns import tables_of
    from fic.lab.template import template_like

    options, template = BuildOptions(size, step), None
    if like is not None:
        if step != DEFAULT_STEP:
            raise FicError("like supplies the step, so give only one of the two")
        content = _content(like)
        with naming_source(like):
            template = template_like(content)
    return lab.build(tables_of(maps), options, template, issue_warning)


@contextlib.contextmanager
def _search_progress(work: int) -> Iterator[Progress]:
    if work < _BRIEF_WORK or not (sys.stderr and sys.stderr.isatty()):
        yield lambda fraction: None
        return
    from rich.console import Console
    from rich.progress import Progress as Bars

    with Bars(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        task = bars.add_task("searching", total=1)
        yield lambda fraction: bars.update(task, completed=fraction)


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
