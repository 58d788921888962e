"""Rate–distortion curves: a codec at each of a fixed list of settings."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any, NamedTuple

from fic.compare.bdrate import Point
from fic.compare.metrics import PSNR, Metric
from fic.compare.peers import AVIF, JXL, Peer
from fic.compare.roundtrip import RoundTrip, measure_fic, measure_peer
from fic.errors import FicError
from fic.options import EncodeOptions
from fic.picture import Pixels

Curve = dict[float, Point]  # by setting


class Ladder(NamedTuple):
    """The settings of one of fic's curves."""

    target: str  # "quality" or "bpp"
    values: tuple[float, ...]


LADDERS = {
    # The sizes that `classic` can reach depend on the picture.
    "classic": Ladder("quality", (5, 20, 40, 60, 80, 100)),
    "adaptive": Ladder("bpp", (0.01875, 0.0375, 0.075, 0.15, 0.3, 0.6)),
    "hybrid": Ladder("bpp", (0.125, 0.25, 0.5, 1, 2)),
}
#: These peers' curves span the same qualities on every picture, whatever that takes in bytes.
#: fic's do so too against them, up to a PSNR beyond which errors are only rounding.
QUALITY_PEERS = AVIF.name, JXL.name
QUALITY_LADDERS = LADDERS | {
    "adaptive": Ladder("quality", (5, 15, 40, 70, 90)),
    "hybrid": Ladder("quality", (12, 30, 55, 78, 89, 95)),
}
QUALITY_PSNR = PSNR._replace(high=55, hull=False)


def ladder_against(peer: Peer, mode: str) -> Ladder:
    """Return the settings at which a mode is held against a peer."""
    return (QUALITY_LADDERS if peer.name in QUALITY_PEERS else LADDERS)[mode]


def metric_against(peer: Peer, metric: Metric) -> Metric:
    """Return the metric, with the range of scores that counts against a peer."""
    return QUALITY_PSNR if metric == PSNR and peer.name in QUALITY_PEERS else metric


def fic_round_trips(
    pixels: Pixels, options: EncodeOptions, ladder: Ladder
) -> Iterator[tuple[float, RoundTrip]]:
    """Yield each setting that the picture can reach, and its result. `options` have no target."""
    for value in ladder.values:
        target: dict[str, Any] = {ladder.target: value}
        with contextlib.suppress(FicError):  # a size below this picture's smallest file
            yield value, measure_fic(pixels, replace(options, **target))


def fic_curve(
    pixels: Pixels,
    options: EncodeOptions,
    ladder: Ladder,
    metric: Metric,
    alpha: Pixels | None = None,
) -> Curve:
    trips = fic_round_trips(pixels, options, ladder)
    return {value: replace(trip, alpha=alpha).point(metric) for value, trip in trips}


def peer_curve(pixels: Pixels, peer: Peer, metric: Metric, alpha: Pixels | None = None) -> Curve:
    trips = ((setting, measure_peer(pixels, peer, setting)) for setting in peer.curve)
    return {setting: replace(trip, alpha=alpha).point(metric) for setting, trip in trips}


def mean_curves(pictures: Sequence[Mapping[str, Curve]]) -> dict[str, list[Point]]:
    """Average the pictures' curves, at each label and setting that all of them have."""
    means: dict[str, list[Point]] = {}
    for label, first in pictures[0].items():
        curves = [picture.get(label, {}) for picture in pictures]
        for setting in first:
            if all(setting in curve for curve in curves):
                bpp, scores = zip(*(curve[setting] for curve in curves), strict=True)
                means.setdefault(label, []).append(Point(fmean(bpp), fmean(scores)))
    return means
