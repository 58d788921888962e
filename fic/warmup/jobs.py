"""Tiny pieces of work that call the same kernels as real ones.

A request is the name of one of the public functions here, and its arguments. A kernel that no job
of `everything` reaches fails the tests.
"""

import dataclasses
import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from fic import codec
from fic.bitstream.container import VERSION, read_header
from fic.bitstream.describe import describe
from fic.decoder.table import map_table
from fic.kernels.ahead import Request
from fic.kernels.workers import Workers
from fic.options import MODES, TARGETS, DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.warmup.samples import QUALITY, graphic_picture, harsh_picture, sample_files, sample_picture

Job = Callable[[], object]

EFFORTS = (1, 5, 9)


def jobs_for(request: Request) -> list[Job]:
    """Return the jobs of a request."""
    name, *arguments = request
    kinds: dict[str, Callable[..., Iterator[Job]]] = {
        each.__name__: each for each in (encode, decode, everything)
    }
    return list(kinds[name](*arguments))


def encode(options: EncodeOptions, colour: bool, alpha: bool) -> Iterator[Job]:
    """An encode with these options, but for a target that a tiny picture might not meet."""
    settings = dict.fromkeys(TARGETS) | {"mode": options.chosen_mode, "quality": QUALITY}
    tiny = dataclasses.replace(options, **settings, threads=1)  # type: ignore[arg-type]
    yield partial(codec.encode_picture, sample_picture(colour, alpha), tiny)
    yield partial(codec.encode_picture, harsh_picture(), tiny)
    if options.chosen_mode == "hybrid":
        yield partial(codec.compress, graphic_picture(), tiny)
        if options.bpp or options.ratio or options.psnr:
            yield partial(_refine_twice, tiny)
    # The encoder runs the decoder's kernels too, and these jobs reach them without waiting for it.
    for data in sample_files(VERSION, options.chosen_mode):
        yield partial(codec.decode_picture, data, DecodeOptions(threads=1))


def decode(start: bytes, options: DecodeOptions) -> Iterator[Job]:
    """A decode of a file like the one that starts with these bytes."""
    header = read_header(start)
    tiny = DecodeOptions(scale=min(max(options.scale, 1), 2), smooth=options.smooth, threads=1)
    for data in sample_files(header.version, header.mode):
        yield partial(codec.decode_picture, data, tiny)


def everything() -> Iterator[Job]:
    """All that any command or function can call."""
    for effort, mode in itertools.product(EFFORTS, MODES):
        yield from encode(EncodeOptions(mode, effort=effort), colour=True, alpha=True)
    yield from encode(EncodeOptions(tune="eye", bpp=1), colour=True, alpha=False)
    for data in sample_files():
        yield from decode(data, DecodeOptions())
        yield from decode(data, DecodeOptions(scale=2))
        yield partial(_iterate, data)
        yield partial(describe, data)
        yield partial(map_table, data, 0)
    yield _draw_by_chaos_game
    yield _draw_by_copying
    yield _fit_maps


def _refine_twice(options: EncodeOptions) -> None:
    """The second time keeps one of two tiles."""
    from fic.encoder.frame import Tuning
    from fic.encoder.modes import encoder_for

    encoder = encoder_for(Picture(np.tile(graphic_picture().pixels, 2)), options, Workers(1))
    for _ in range(2):
        encoder.refine(Tuning(20, 20), afresh=False)


def _iterate(data: bytes) -> None:
    list(codec.iterate_picture(data))


def _draw_by_chaos_game() -> None:
    from fic.ifs import preset
    from fic.ifs.density import chaos_frames

    preset("fern").chaos_game(100, rng=0)
    list(chaos_frames(preset("fern"), 32, [100]))


def _draw_by_copying() -> None:
    from fic.ifs import preset
    from fic.ifs.deterministic import deterministic_frames

    list(deterministic_frames(preset("fern"), 32, rounds=1))


def _fit_maps() -> None:
    from fic.ifs import fit

    fit([(0, 0), (1, 1)], 1, rng=0)
