"""Whole pictures to bytes and back: what the API, the commands and the plugin all call."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fic.bitstream.container import HEADER_LIMIT
from fic.decoder.frame import Decoded, Decoder
from fic.kernels.ahead import expecting
from fic.kernels.workers import Progress, Workers
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture, Pixels

PEAK = 255
PSNR_ROWS = 64  # rows compared at a time, to keep the differences small in memory


class Encoded(NamedTuple):
    data: bytes
    mode: str
    psnr: float  # of the file's real decode, over the colour channels


def compress(picture: Picture, options: EncodeOptions, progress: Progress | None = None) -> bytes:
    """Return a picture's file. `options.gray` is for whoever loads the picture."""
    # Decoding must not pay for importing the encoder.
    from fic.encoder.modes import encoder_for
    from fic.encoder.rate.control import encode_at_quality, encode_to_target
    from fic.encoder.rate.targets import PsnrTarget, SizeTarget

    progress = progress or _ignore
    kind = picture.pixels.ndim == 3, picture.alpha is not None
    with expecting("encode", options, *kind), Workers(options.threads) as workers:
        encoder = encoder_for(picture, options, workers)
        if options.psnr:
            target = PsnrTarget(options, partial(_decoded_psnr, picture, options))
            return encode_to_target(encoder, options, target, progress)
        if options.bpp or options.ratio:
            return encode_to_target(encoder, options, SizeTarget(picture, options), progress)
        return encode_at_quality(encoder, options, progress)


def encode_picture(
    picture: Picture, options: EncodeOptions, progress: Progress | None = None
) -> Encoded:
    """Compress a picture, and decode the file to see how good it is."""
    data = compress(picture, options, progress)
    encoded = Encoded(data, options.chosen_mode, _decoded_psnr(picture, options, data))
    (progress or _ignore)(1)
    return encoded


def decode_picture(
    data: bytes,
    options: DecodeOptions,
    seed: str | Picture = "gray",
    progress: Progress | None = None,
) -> Decoded:
    """Decode a file from a seed, which is a picture or one of SEEDS."""
    progress = progress or _ignore
    with expecting("decode", data[:HEADER_LIMIT], options), Workers(options.threads) as workers:
        decoded = Decoder(data, options.scale, seed).decode(options, workers, progress)
    progress(1)
    return decoded


def iterate_picture(
    data: bytes, scale: float = 1, seed: str | Picture = "gray"
) -> Iterator[Picture]:
    """Check a file at once, and then yield the seed and each round up to convergence."""
    return Decoder(data, DecodeOptions(scale=scale).scale, seed).frames()


def psnr(original: Pixels, decoded: Pixels) -> float:
    """Return the PSNR in dB, from one mean squared error over all channels."""
    squares = 0
    for top in range(0, len(original), PSNR_ROWS):
        rows = slice(top, top + PSNR_ROWS)
        squares += int(
            np.square(original[rows].astype(np.int32) - decoded[rows]).sum(dtype=np.int64)
        )
    return 10 * math.log10(PEAK**2 * original.size / squares) if squares else math.inf


def _decoded_psnr(picture: Picture, options: EncodeOptions, data: bytes) -> float:
    decoded = decode_picture(data, DecodeOptions(threads=options.threads))
    return psnr(picture.pixels, decoded.picture.pixels)


def _ignore(_: float) -> None:
    pass
