"""Rate–distortion curves: a codec at each of a fixed list of settings."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from fic.compare.bdrate import Point, bd_rate
from fic.compare.peers import PEERS, Peer
from fic.compare.roundtrip import RoundTrip, measure_fic, measure_peer
from fic.errors import FicError
from fic.options import EncodeOptions
from fic.picture import Pixels

Curve = dict[float, Point]  # by setting

#: The sizes that `classic` can reach depend on the picture, so its curve follows `quality`.
CLASSIC_QUALITIES = (5, 20, 40, 60, 80, 100)
CURVE_BPP = {
    "adaptive": (0.01875, 0.0375, 0.075, 0.15, 0.3, 0.6),
    "hybrid": (0.125, 0.25, 0.5, 1, 2),
}


class Rate(NamedTuple):
    """The BD-rate of one of fic's modes against a peer, on one picture."""

    label: str
    against: str
    percent: float | None


def fic_round_trips(pixels: Pixels, options: EncodeOptions) -> dict[float, RoundTrip]:
    """Try each setting of a mode's curve. `options` name the mode, and no target."""
    mode = options.chosen_mode
    if mode == "classic":
        targets = {float(q): replace(options, quality=q) for q in CLASSIC_QUALITIES}
    else:
        targets = {bpp: replace(options, bpp=bpp) for bpp in CURVE_BPP[mode]}
    trips = {}
    for setting, target in targets.items():
        with contextlib.suppress(FicError):  # a size below this picture's smallest file
            trips[setting] = measure_fic(pixels, target)
    return trips


def peer_curve(pixels: Pixels, peer: Peer) -> Curve:
    return {setting: measure_peer(pixels, peer, setting).point for setting in peer.curve}


def curve_like(trip: RoundTrip) -> Curve:
    """Return the curve of a round trip's codec, on its picture."""
    if trip.mode is None:
        return peer_curve(trip.original, PEERS[trip.codec])
    trips = fic_round_trips(trip.original, EncodeOptions(trip.mode))
    return {setting: each.point for setting, each in trips.items()}


def rates(curves: Mapping[str, Curve]) -> list[Rate]:
    """Hold each of fic's curves against each peer's. The keys are labels."""
    peers = [peer.label for peer in PEERS.values() if peer.label in curves]
    return [
        Rate(label, peer, bd_rate(curve.values(), curves[peer].values()))
        for label, curve in curves.items()
        if label not in peers
        for peer in peers
    ]


def mean_curves(pictures: Sequence[Mapping[str, Curve]]) -> dict[str, list[Point]]:
    """Average the pictures' curves, at each label and setting that all of them have."""
    means: dict[str, list[Point]] = {}
    for label, first in pictures[0].items():
        curves = [picture.get(label, {}) for picture in pictures]
        for setting in first:
            if all(setting in curve for curve in curves):
                bpp, psnr = zip(*(curve[setting] for curve in curves), strict=True)
                means.setdefault(label, []).append(Point(fmean(bpp), fmean(psnr)))
    return means
