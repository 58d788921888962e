"""Whole pictures to bytes and back: what the API, the commands and the plugin all call."""

from collections.abc import Iterator
from typing import NamedTuple

from fic import jobs
from fic.bitstream.container import without_alpha
from fic.decoder.frame import Decoded, Decoder
from fic.kernels.workers import Progress, Workers, unwatched
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.picture.fidelity import psnr, spoilt_share


class Encoded(NamedTuple):
    data: bytes
    mode: str
    psnr: float  # of the file's real decode, over the colour channels of what can be seen
    spoilt_share: float  # see `spoilt_share`


def compress(picture: Picture, options: EncodeOptions, progress: Progress = unwatched) -> bytes:
    """Return a picture's file. `options.gray` is for whoever loads the picture."""
    # Decoding must not pay for importing the encoder.
    from fic.encoder.modes import encoder_for
    from fic.encoder.rate.control import encode_at_quality, encode_to_target
    from fic.encoder.rate.targets import PsnrTarget, SizeTarget
    from fic.picture.hidden import fill_hidden

    picture = fill_hidden(picture)
    if not options.keep_metadata:
        picture = picture._replace(metadata=picture.metadata.essential())
    with jobs.encoding(picture, options), Workers(options.threads) as workers:
        encoder = encoder_for(picture, options, workers)
        if options.psnr:
            target = PsnrTarget(options, encoder.psnr_of)
            return encode_to_target(encoder, options, target, progress)
        if options.bpp or options.ratio:
            return encode_to_target(encoder, options, SizeTarget(picture, options), progress)
        return encode_at_quality(encoder, options, progress)


def encode_picture(
    picture: Picture, options: EncodeOptions, progress: Progress = unwatched
) -> Encoded:
    """Compress a picture, and decode the file to see how good it is."""
    data = compress(picture, options, progress)
    decoded = decode_picture(without_alpha(data), DecodeOptions(threads=options.threads))
    compared = picture.pixels, decoded.picture.pixels, picture.alpha
    encoded = Encoded(data, options.chosen_mode, psnr(*compared), spoilt_share(*compared))
    progress(1)
    return encoded


def decode_picture(
    data: bytes,
    options: DecodeOptions,
    seed: str | Picture = "gray",
    progress: Progress = unwatched,
) -> Decoded:
    """Decode a file from a seed, which is a picture or one of SEEDS."""
    with jobs.decoding(data, options), Workers(options.threads) as workers:
        decoded = Decoder(data, options, seed).decode(workers, progress)
    progress(1)
    return decoded


def iterate_picture(
    data: bytes, scale: float = 1, seed: str | Picture = "gray"
) -> Iterator[Picture]:
    """Check a file at once, and then yield the seed and each round up to convergence."""
    return Decoder(data, DecodeOptions(scale=scale), seed).frames()
