"""One timed round trip of a picture through a codec."""

import functools
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fic.codec import compress, decode_picture
from fic.compare.bdrate import Point
from fic.compare.metrics import Metric, ssimulacra2
from fic.compare.peers import Peer
from fic.compare.ssim import ssim
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.fidelity import psnr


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
        return psnr(self.original, self.decoded)

    @functools.cached_property
    def ssim(self) -> float:
        return ssim(self.original, self.decoded)

    @functools.cached_property
    def ssimulacra2(self) -> float:
        return ssimulacra2(self.original, self.decoded)


def pixel_count(pixels: Pixels) -> int:
    return pixels.shape[0] * pixels.shape[1]


def measure_fic(pixels: Pixels, options: EncodeOptions) -> RoundTrip:
    mode = options.chosen_mode
    _load_kernels(EncodeOptions(mode, tune=options.tune), pixels.shape[2:])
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
    ramp = np.indices((64, 64, *channel_axis)).prod(axis=0).astype(np.uint8)
    decode_picture(compress(Picture(ramp), options), DecodeOptions())
