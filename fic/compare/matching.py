"""Rate matching: bring several codecs to one file size."""

import bisect
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from fic.compare.peers import Peer
from fic.compare.roundtrip import RoundTrip, measure_fic, measure_peer, pixel_count
from fic.errors import FicError
from fic.options import EncodeOptions
from fic.picture import Pixels
from fic.picture.notices import Warn


def at_equal_size(
    pixels: Pixels,
    options: EncodeOptions,
    other_modes: Sequence[str],
    peers: Sequence[Peer],
    warn: Warn,
) -> Iterator[RoundTrip]:
    """Try fic with `options`, then its other modes and the peers at the size that it reached."""
    first = measure_fic(pixels, options)
    yield first
    bpp = 8 * (first.size + 0.5) / pixel_count(pixels)  # so that rounding costs no byte
    for mode in other_modes:
        try:
            yield measure_fic(pixels, replace(options, mode=mode, bpp=bpp))
        except FicError as error:
            warn(f"fic {mode} is left out: {error}")
    for peer in peers:
        try:
            yield match_peer(pixels, peer, first.size)
        except FicError as error:
            warn(f"{peer.label} is left out: {error}")


def match_peer(pixels: Pixels, peer: Peer, size: float) -> RoundTrip:
    """Try a peer at the setting whose file is nearest to `size` bytes."""
    setting = nearest_setting(peer.settings, lambda s: len(peer.encode(pixels, s)), size)
    return measure_peer(pixels, peer, setting)


def nearest_setting(
    settings: Sequence[float], size_at: Callable[[float], float], size: float
) -> float:
    """Bisect settings, along which `size_at` rises, for the one that comes nearest to `size`."""
    size_at = functools.cache(size_at)
    above = bisect.bisect_left(settings, size, key=size_at)
    return min(settings[max(above - 1, 0) : above + 1], key=lambda s: abs(size_at(s) - size))
