"""Everything that `fic compare` finds out about one picture."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fic.compare.bdrate import bd_rate
from fic.compare.curves import (
    LADDERS,
    Curve,
    fic_curve,
    ladder_against,
    metric_against,
    peer_curve,
)
from fic.compare.matching import at_equal_size
from fic.compare.metrics import METRICS, Metric
from fic.compare.peers import Peer
from fic.compare.roundtrip import RoundTrip
from fic.compare.scores import Score, scores
from fic.compare.sheet import sheet_rows
from fic.figures.panels import Panel
from fic.options import MODES, EncodeOptions
from fic.picture.notices import issue_warning
from fic.picture.read import load_stream


class Request(NamedTuple):
    """What to find out."""

    options: EncodeOptions
    peers: Sequence[Peer]
    with_curves: bool
    with_panels: bool

    @property
    def metric(self) -> Metric:
        return METRICS[self.options.tune]


class Rate(NamedTuple):
    """The BD-rate of one of fic's modes against a peer, on one picture."""

    label: str
    against: Peer
    percent: float | None


class Evaluation(NamedTuple):
    """Holds no whole picture, so a folder's evaluations fit in memory."""

    path: str
    shape: tuple[int, ...]
    metric: Metric
    scores: list[Score]
    curves: dict[str, Curve]  # by label
    rates: list[Rate]
    panels: list[list[Panel]]


def evaluate(
    path: str, file: bytes, request: Request, progress: Callable[[float], None]
) -> Evaluation:
    """Compare on the colour channels alone: the peers differ in what else they can hold."""

    def warn(message: str) -> None:
        issue_warning(f"{path}: {message}")

    options, metric = request.options, request.metric
    picture = load_stream(io.BytesIO(file), options.gray, warn)
    if picture.alpha is not None and picture.alpha.min() < 255:
        warn("alpha is left out of the comparison")
    other_modes = MODES[1:] if options == EncodeOptions(gray=options.gray) else ()
    steps = (1 + len(other_modes) + len(request.peers)) * (1 + request.with_curves)
    trips = []
    for trip in at_equal_size(picture.pixels, options, other_modes, request.peers, warn):
        trips.append(trip)
        progress(len(trips) / steps)
    curves: dict[str, Curve] = {}
    rates: list[Rate] = []
    if request.with_curves:
        curves, rates = _curves(trips, request, lambda done: progress((len(trips) + done) / steps))
    panels = sheet_rows(Path(path).name, trips, metric) if request.with_panels else []
    shape = picture.pixels.shape
    return Evaluation(path, shape, metric, scores(trips, metric), curves, rates, panels)


def _curves(
    trips: Sequence[RoundTrip], request: Request, progress: Callable[[int], None]
) -> tuple[dict[str, Curve], list[Rate]]:
    """Return a curve for each codec that coded the picture, and each mode's BD-rates."""
    pixels, metric = trips[0].original, request.metric
    peers = [peer for peer in request.peers if any(trip.codec == peer.name for trip in trips)]
    ours, theirs, rates = {}, {}, []
    for peer in peers:
        theirs[peer.label] = peer_curve(pixels, peer, metric)
        progress(len(theirs))
    for trip in trips:
        if trip.mode is None:
            continue
        options = EncodeOptions(trip.mode, tune=request.options.tune)
        ladders = {ladder_against(peer, trip.mode) for peer in peers} or {LADDERS[trip.mode]}
        curves = {ladder: fic_curve(pixels, options, ladder, metric) for ladder in ladders}
        ours[trip.label] = curves[max(ladders, key=lambda ladder: len(ladder.values))]
        for peer in peers:
            pair = curves[ladder_against(peer, trip.mode)].values(), theirs[peer.label].values()
            rates.append(Rate(trip.label, peer, bd_rate(*pair, metric_against(peer, metric))))
        progress(len(ours) + len(theirs))
    return ours | theirs, rates
