"""Everything that `fic compare` finds out about one picture."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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
from fic.compare.roundtrip import RoundTrip, measure_file, measure_textbook
from fic.compare.scores import Score, scores
from fic.compare.sheet import sheet_rows
from fic.figures.panels import Panel
from fic.files import naming
from fic.lab.options import SearchOptions
from fic.options import MODES, EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.hidden import fill_hidden
from fic.picture.notices import Warn, issue_warning
from fic.picture.read import load_stream


class Request(NamedTuple):
    """What to find out."""

    options: EncodeOptions
    peers: Sequence[Peer]
    with_curves: bool
    with_panels: bool
    textbook: SearchOptions | None = None
    files: Sequence[tuple[str, bytes]] = ()  # the name and the content of each .fic file to add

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
    picture = _load(file, request, warn)
    pixels, alpha = picture.pixels, picture.alpha
    added = [replace(trip, alpha=alpha) for trip in _added_rows(pixels, request, warn)]
    is_open = options == EncodeOptions(effort=options.effort, gray=options.gray)
    other_modes = MODES[1:] if is_open else ()
    steps = (1 + len(other_modes) + len(request.peers)) * (1 + request.with_curves)
    trips = []
    for trip in at_equal_size(pixels, options, other_modes, request.peers, warn):
        trips.append(replace(trip, alpha=alpha))
        progress(len(trips) / steps)
    curves: dict[str, Curve] = {}
    rates: list[Rate] = []
    if request.with_curves:
        curves, rates = _curves(trips, request, lambda done: progress((len(trips) + done) / steps))
        curves |= {trip.label: {0: trip.point(metric)} for trip in added}
    trips += added
    panels = sheet_rows(Path(path).name, trips, metric) if request.with_panels else []
    return Evaluation(path, pixels.shape, metric, scores(trips, metric), curves, rates, panels)


def _load(file: bytes, request: Request, warn: Warn) -> Picture:
    """Read a picture. Under alpha 0, every codec gets the cheap colours that fic would use."""
    picture = load_stream(io.BytesIO(file), request.options.gray, warn)
    if request.textbook and picture.pixels.ndim == 3:
        warn("is compared in gray, as the textbook search has no colour")
        picture = load_stream(io.BytesIO(file), True, lambda _: None)
    if picture.alpha is not None and picture.alpha.min() < 255:
        warn("alpha is left out of the comparison")
    return fill_hidden(picture)


def _added_rows(pixels: Pixels, request: Request, warn: Warn) -> Iterator[RoundTrip]:
    """Yield the rows whose size is given, and is not matched."""
    if request.textbook:
        yield measure_textbook(pixels, request.textbook, warn)
    for name, data in request.files:
        with naming(name):
            trip = measure_file(pixels, name, data)
        yield trip


def _curves(
    trips: Sequence[RoundTrip], request: Request, progress: Callable[[int], None]
) -> tuple[dict[str, Curve], list[Rate]]:
    """Return a curve for each codec that coded the picture, and each mode's BD-rates."""
    pixels, alpha, metric = trips[0].original, trips[0].alpha, request.metric
    peers = [peer for peer in request.peers if any(trip.codec == peer.name for trip in trips)]
    ours, theirs, rates = {}, {}, []
    for peer in peers:
        theirs[peer.label] = peer_curve(pixels, peer, metric, alpha)
        progress(len(theirs))
    for trip in trips:
        if trip.mode is None:
            continue
        options = EncodeOptions(trip.mode, effort=request.options.effort, tune=request.options.tune)
        ladders = {ladder_against(peer, trip.mode) for peer in peers} or {LADDERS[trip.mode]}
        curves = {ladder: fic_curve(pixels, options, ladder, metric, alpha) for ladder in ladders}
        ours[trip.label] = curves[max(ladders, key=lambda ladder: len(ladder.values))]
        for peer in peers:
            pair = curves[ladder_against(peer, trip.mode)].values(), theirs[peer.label].values()
            rates.append(Rate(trip.label, peer, bd_rate(*pair, metric_against(peer, metric))))
        progress(len(ours) + len(theirs))
    return ours | theirs, rates
