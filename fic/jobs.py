"""Which kernels an encode or a decode needs, so that a first run can compile them together."""

from contextlib import AbstractContextManager

from fic.bitstream.container import HEADER_LIMIT
from fic.kernels.ahead import expecting
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture


def encoding(picture: Picture, options: EncodeOptions) -> AbstractContextManager[None]:
    """Expect the jobs of an encode, and of the decode that checks it."""
    return expecting("encode", options, picture.pixels.ndim == 3, picture.alpha is not None)


def decoding(data: bytes, options: DecodeOptions) -> AbstractContextManager[None]:
    """Expect the jobs of a file's decode."""
    return expecting("decode", data[:HEADER_LIMIT], options)
