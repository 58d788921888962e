"""One timed round trip of a picture through a codec."""

import functools
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fic.bitstream.container import read_header
from fic.codec import compress, decode_picture
from fic.compare.bdrate import Point
from fic.compare.metrics import Metric, ssimulacra2
from fic.compare.peers import Peer
from fic.compare.ssim import ssim
from fic.errors import FicError
from fic.kernels.workers import unwatched
from fic.lab.options import SearchOptions
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.fidelity import psnr
from fic.picture.notices import Warn


@dataclass(frozen=True, eq=False)
class RoundTrip:
    codec: str  # "fic", or the name of a peer
    label: str  # such as "fic hybrid" or "JPEG 2000"
    original: Pixels
    data: bytes
    decoded: Pixels
    encode_seconds: float
    decode_seconds: float
    mode: str | None = None  # fic's
    alpha: Pixels | None = None  # the original's: what lies under 0 is not scored

    @property
    def size(self) -> int:
        return len(self.data)

    @property
    def bpp(self) -> float:
        return 8 * self.size / pixel_count(self.original)

    @property
    def ratio(self) -> float:
        return self.original.size / self.size

    def point(self, metric: Metric) -> Point:
        return Point(self.bpp, metric.of(self))

    @functools.cached_property
    def psnr(self) -> float:
        return psnr(self.original, self.decoded, self.alpha)

    @functools.cached_property
    def ssim(self) -> float:
        return ssim(self.original, self._scored(), self.alpha)

    @functools.cached_property
    def ssimulacra2(self) -> float:
        return ssimulacra2(self.original, self._scored())

    def _scored(self) -> Pixels:
        """Return the decode with no errors under alpha 0, which a metric's windows would see."""
        if self.alpha is None:
            return self.decoded
        scored, hidden = self.decoded.copy(), self.alpha == 0
        scored[hidden] = self.original[hidden]
        return scored


def pixel_count(pixels: Pixels) -> int:
    return pixels.shape[0] * pixels.shape[1]


def measure_fic(pixels: Pixels, options: EncodeOptions) -> RoundTrip:
    mode = options.chosen_mode
    _load_kernels(EncodeOptions(mode, effort=options.effort, tune=options.tune), pixels.shape[2:])
    decoding = DecodeOptions(threads=options.threads)
    trip = _round_trip(
        "fic",
        f"fic {mode}",
        pixels,
        lambda: compress(Picture(pixels), options),
        lambda data: decode_picture(data, decoding).picture.pixels,
    )
    return replace(trip, mode=mode)


def measure_peer(pixels: Pixels, peer: Peer, setting: float) -> RoundTrip:
    return _round_trip(
        peer.name,
        peer.label,
        pixels,
        lambda: peer.encode(pixels, setting),
        lambda data: peer.decode(data, colour=pixels.ndim == 3),
    )


def measure_textbook(pixels: Pixels, options: SearchOptions, warn: Warn) -> RoundTrip:
    """Try the textbook search on a gray picture."""
    from fic.lab.textbook import textbook_file

    textbook_file(_ramp(()), SearchOptions(), lambda _: None, unwatched)  # as `_load_kernels`
    encode = functools.partial(textbook_file, pixels, options, warn, unwatched)
    trip = _round_trip("fic", "textbook", pixels, encode, _decoded)
    return replace(trip, mode=read_header(trip.data).mode)


def measure_file(pixels: Pixels, name: str, data: bytes) -> RoundTrip:
    """Score a .fic file that was made elsewhere, and so has no time for its encode."""
    header, (height, width) = read_header(data), pixels.shape[:2]
    if (header.width, header.height) != (width, height):
        raise FicError(f"is {header.width}×{header.height}, but the picture is {width}×{height}")
    if header.colour and pixels.ndim == 2:
        raise FicError("is in colour, but the comparison is in gray")
    if not header.colour and pixels.ndim == 3:
        raise FicError("is gray, but the picture is in colour: add --gray")
    _decoded(data)  # which loads the kernels
    trip = _round_trip("fic", name, pixels, lambda: data, _decoded)
    return replace(trip, mode=header.mode, encode_seconds=math.nan)


def _decoded(data: bytes) -> Pixels:
    return decode_picture(data, DecodeOptions()).picture.pixels


def _round_trip(
    codec: str,
    label: str,
    pixels: Pixels,
    encode: Callable[[], bytes],
    decode: Callable[[bytes], Pixels],
) -> RoundTrip:
    start = time.perf_counter()
    data = encode()
    middle = time.perf_counter()
    decoded = decode(data)
    return RoundTrip(
        codec, label, pixels, data, decoded, middle - start, time.perf_counter() - middle
    )


@functools.cache
def _load_kernels(options: EncodeOptions, channel_axis: tuple[int, ...]) -> None:
    """Code a small picture, so that no round trip is timed with numba's compiling or loading."""
    _decoded(compress(Picture(_ramp(channel_axis)), options))


def _ramp(channel_axis: tuple[int, ...]) -> Pixels:
    return np.indices((64, 64, *channel_axis)).prod(axis=0).astype(np.uint8)
